import { connectTextBox } from '../behaviour/keys.js';
import { h, part, set } from '../dom.js';

export interface Field {
  readonly element: HTMLElement;
  readonly input: HTMLTextAreaElement;
  setValue(value: string): void;
}

/** More than fills the box at its tallest, so the rest of a long text need not be laid out twice. */
const SIZING_LENGTH = 4000;

/** A text box that submits on Enter, except on a touch screen. An unseen copy of its text sizes it, so nothing is ever measured. */
export function createField(submit: () => void, onInput?: (value: string) => void): Field {
  const input = set(part('textarea', 'input'), { rows: 1 });
  const element = h('div', 'field', input);
  function resize(): void {
    set(element, { 'data-value': input.value.slice(0, SIZING_LENGTH) });
    // An empty box keeps the page's direction, for its placeholder.
    set(input, { dir: input.value ? 'auto' : undefined });
  }
  input.addEventListener('input', () => {
    resize();
    onInput?.(input.value);
  });
  connectTextBox(input, submit);
  return {
    element,
    input,
    setValue(value) {
      if (value === input.value) return;
      input.value = value;
      resize();
    },
  };
}
