import { h, part, set, write } from '../dom.js';
import type { Drawing, Stage } from './types.js';

/** What a page can style with `::part`, each after `a2ui-`. */
export const PARTS = [
  ...['surface', 'text', 'image', 'icon', 'media', 'row', 'column', 'list', 'card', 'tabs', 'tab'],
  ...['dialog', 'divider', 'button', 'field', 'input', 'error', 'problem'],
];

export const piece = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  name: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] => part(tag, `a2ui-${name}`, ...children);

let lastId = 0;

export const newId = (): string => `a2ui-${++lastId}`;

/** Says in the user's words that something is missing, and in the developer's why. */
export function createProblem(
  stage: Pick<Stage, 'labels'>,
): Drawing & { show(reason: string, text?: string): void } {
  const [words, detail] = [h('span'), set(h('code'), { dir: 'ltr' })];
  function show(reason: string, text = stage.labels.a2uiErrorText): void {
    write(words, text);
    write(detail, reason);
  }
  return {
    element: piece('p', 'problem', words, ' ', detail),
    show,
    update: ({ problem = '' }) => show(problem),
  };
}
