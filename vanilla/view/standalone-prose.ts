import type { Labels, MessageSource } from 'heddle';
import { h, shadowOf } from '../dom.js';
import { createMarkdown } from '../markdown/markdown.js';
import BASE_STYLES from '../styles/base.css?raw';
import type { Outlets } from '../behaviour/outlets.js';
import PROSE_STYLES from '../styles/prose.css?raw';
import { createProse, type ProseOptions } from './prose.js';
import { Wording } from './wording.js';

export interface StandaloneProse extends ProseOptions {
  readonly text: string;
  readonly done: boolean;
  readonly sources: readonly MessageSource[] | undefined;
  readonly labels: Labels;
}

/** Draws Markdown in a shadow root of `host`, in its font and colour, and returns the function that updates it. */
export function mountProse<View>(
  host: HTMLElement,
  outlets: Outlets<View>,
): (props: StandaloneProse) => void {
  const root = shadowOf(host, [BASE_STYLES, PROSE_STYLES]);
  const wording = new Wording(root);
  const prose = createProse({ wording, outlets: outlets as Outlets }, createMarkdown);
  root.append(h('div', 'themed', prose.element));
  return (props) => {
    wording.use(props.labels);
    prose.update(props.text, props.done, props, props.sources);
  };
}
