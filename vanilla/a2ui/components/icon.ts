import { own } from '#basics';
import { changes, set } from '../../dom.js';
import { piece } from '../elements.js';
import type { Basic } from '../types.js';
import { DOT, FILLS, STROKES } from './glyphs.js';

const SVG = 'http://www.w3.org/2000/svg';
/** Path data that a browser can read. */
const PATH_DATA = /^\s*m[\s\d.,+\-emlhvcsqtaz]*$/i;

function svgOf(stroke?: string, fill?: string): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  if (stroke) svg.append(set(document.createElementNS(SVG, 'path'), { d: stroke }));
  if (fill) svg.append(set(document.createElementNS(SVG, 'path'), { d: fill, class: 'filled' }));
  return set(svg, { viewBox: '0 0 24 24', class: 'icon', 'aria-hidden': true });
}

/** Models also write Material's own names, such as `location_on`. */
export function drawIcon(given: string): SVGElement {
  const name = given.replace(/[_-](\w)/g, (_, letter: string) => letter.toUpperCase());
  return set(svgOf(own(STROKES, name) ?? DOT, own(FILLS, name)), { 'data-name': name });
}

export const Icon: Basic<'Icon'> = () => {
  const element = piece('span', 'icon');
  const hasChanged = changes();
  return {
    element,
    namesItself: true,
    update({ props: { name }, accessibility: { label, description } = {} }) {
      set(element, {
        role: label ? 'img' : undefined,
        'aria-label': label || undefined,
        'aria-description': description || undefined,
      });
      if (!hasChanged(name)) return;
      if (typeof name !== 'string')
        element.replaceChildren(PATH_DATA.test(name.svgPath) ? svgOf(undefined, name.svgPath) : svgOf(DOT));
      else element.replaceChildren(/^[\w -]+$/.test(name) ? drawIcon(name) : [...name].slice(0, 8).join(''));
    },
  };
};
