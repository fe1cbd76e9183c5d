import type { Labels } from 'heddle';
import { h, shadowOf } from '../dom.js';
import { createMarkdown } from '../markdown/markdown.js';
import BASE_STYLES from './base.css?raw';
import PROSE_STYLES from './prose.css?raw';
import { createProse, type ProseOptions } from './prose.js';
import { Wording } from './wording.js';

/** Draws Markdown in a shadow root of `host`, in its font and colour, and returns the function that updates it. */
export function mountProse(
  host: HTMLElement,
): (text: string, done: boolean, options: ProseOptions, labels: Labels) => void {
  const root = shadowOf(host, [BASE_STYLES, PROSE_STYLES]);
  const wording = new Wording(root);
  const prose = createProse(wording, createMarkdown);
  root.append(h('div', 'themed', prose.element));
  return (text, done, options, labels) => {
    wording.use(labels);
    prose.update(text, done, options);
  };
}
