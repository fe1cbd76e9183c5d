import { arrange, h, part, set, write } from '../../../dom.js';
import { icon } from '../../icons.js';
import type { LabelKey, Wording } from '../../wording.js';

export interface Foldable {
  readonly element: HTMLElement;
  fill(items: readonly HTMLElement[]): void;
}

/** A list under a title and a count, which the reader can fold away. */
export function foldable(wording: Wording, name: string, title: LabelKey, isOpen: boolean): Foldable {
  const count = h('span', 'count');
  // Safari takes a list with no markers for none, unless it is told.
  const list = set(h('ol'), { role: 'list' });
  const summary = h('summary', '', wording.text(h('span'), title), ' ', count, icon('next'));
  const element = part('details', name, summary, list);
  element.open = isOpen;
  return {
    element,
    fill(items) {
      write(count, `(${items.length})`);
      arrange(list, items);
    },
  };
}
