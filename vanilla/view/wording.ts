import type { Labels } from 'heddle';
import { DEFAULT_LABELS, isShallowEqual } from '#binding';
import { fillLabel, type LabelKey, type LabelValues } from '../behaviour/labels.js';
import { h, part, set, write } from '../dom.js';
import { icon, type Icon } from './icons.js';

export type { LabelKey };

/** Puts labels on elements, and keeps those in a shadow root up to date when the labels change. */
export class Wording {
  labels: Labels = DEFAULT_LABELS;
  readonly #writers = new WeakMap<Element, () => void>();

  constructor(private readonly root: ShadowRoot) {}

  use(labels: Labels): void {
    if (labels === this.labels || isShallowEqual(labels, this.labels)) return;
    this.labels = labels;
    for (const element of this.root.querySelectorAll('*')) this.#writers.get(element)?.();
  }

  get(key: LabelKey, values?: LabelValues): string {
    return fillLabel(this.labels[key], values);
  }

  /** Runs `writer` now, and again with new labels. It replaces the element's last one. */
  bind<T extends Element>(element: T, writer: () => void): T {
    this.#writers.set(element, writer);
    writer();
    return element;
  }

  text<T extends Element>(element: T, key: LabelKey, values?: LabelValues): T {
    return this.bind(element, () => write(element, this.get(key, values)));
  }

  /** Names an element for assistive technology and, if it is a button, in a tooltip. */
  name<T extends Element>(element: T, key: LabelKey, values?: LabelValues): T {
    return this.bind(element, () => {
      const name = this.get(key, values);
      set(element, { 'aria-label': name, title: element.localName === 'button' ? name : undefined });
    });
  }

  /** Text for screen readers only. */
  aside(key: LabelKey): HTMLElement {
    return this.text(h('span', 'unseen'), key);
  }

  iconButton(key: LabelKey, glyph: Icon, action?: () => unknown, names = ''): HTMLButtonElement {
    return this.name(button(`icon-button ${names}`, action, icon(glyph)), key);
  }

  textButton(key: LabelKey, action?: () => unknown, names = '', glyph?: Icon): HTMLButtonElement {
    return button(`button ${names}`, action, ...(glyph ? [icon(glyph)] : []), this.text(h('span'), key));
  }
}

export function button(
  names: string,
  action?: () => unknown,
  ...children: (Node | string)[]
): HTMLButtonElement {
  const element = set(part('button', names.trim(), ...children), { type: 'button' });
  if (action) element.addEventListener('click', () => action());
  return element;
}
