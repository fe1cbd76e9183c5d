import type { MessageSource } from 'heddle';
import { changes, h, part, set } from '../../../dom.js';
import type { Wording } from '../../wording.js';
import { foldable, type Foldable } from './foldable.js';
import { caption, hostOf, leadTo, webUrlOf } from '../../../behaviour/links.js';

/** A longer list starts folded, so that it does not push its reply out of sight. */
const LONGEST_OPEN = 6;

function drawSource(
  wording: Wording,
  { url: href, title, filename }: MessageSource,
  index: number,
): HTMLElement {
  const url = webUrlOf(href);
  const place = url ? hostOf(url) : (filename ?? href);
  const name = title?.trim() || place || wording.get('attachmentUnnamedLabel');
  const content = [h('span', 'number', String(index + 1)), ' ', caption(name, name === place ? '' : place)];
  const entry = url ? leadTo(part('a', 'source', ...content), url) : part('span', 'source', ...content);
  return h('li', '', set(entry, { title: name }));
}

/** Returns the function that draws a reply's sources. They keep their order, since `[1]` in its text is the first. */
export function createSourceList(
  wording: Wording,
): (sources?: readonly MessageSource[]) => HTMLElement | undefined {
  const hasChanged = changes();
  let view: Foldable | undefined;
  return (sources) => {
    if (!sources) return undefined;
    view ??= foldable(wording, 'sources', 'assistantMessageSourcesLabel', sources.length <= LONGEST_OPEN);
    if (hasChanged(sources)) view.fill(sources.map((source, index) => drawSource(wording, source, index)));
    return view.element;
  };
}
