import { isSubmitKey } from '../behaviour/keys.js';
import { h, part, set } from '../dom.js';

export interface Field {
  readonly element: HTMLElement;
  readonly input: HTMLTextAreaElement;
  setValue(value: string): void;
}

/** A text box that submits on Enter. An unseen copy of its text sizes it, so nothing is ever measured. */
export function createField(submit: () => void, onInput?: () => void): Field {
  const input = set(part('textarea', 'input'), { rows: 1, enterkeyhint: 'send' });
  const element = h('div', 'field', input);
  function resize(): void {
    element.dataset.value = input.value;
    // An empty box keeps the page's direction, for its placeholder.
    set(input, { dir: input.value ? 'auto' : undefined });
    onInput?.();
  }
  input.addEventListener('input', resize);
  input.addEventListener('keydown', (event) => {
    if (!isSubmitKey(event)) return;
    event.preventDefault();
    submit();
  });
  return {
    element,
    input,
    setValue(value) {
      input.value = value;
      resize();
    },
  };
}
