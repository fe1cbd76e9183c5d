import { h } from '../dom.js';
import { icon } from './icons.js';

const COPIED_MS = 2000;

/** A page on plain HTTP has no clipboard API, and a frame may be denied it. */
function copyBySelection(text: string, from: HTMLElement): boolean {
  const field = Object.assign(h('textarea', 'unseen'), { value: text, readOnly: true });
  from.after(field);
  field.select();
  const isCopied = document.execCommand('copy');
  field.remove();
  from.focus();
  return isCopied;
}

/** Makes a button with a copy icon copy. `relabel` is told when it should say that it has. */
export function copyOnClick(
  button: HTMLButtonElement,
  text: () => string,
  relabel: (isCopied: boolean) => void,
): HTMLButtonElement {
  let timer: ReturnType<typeof setTimeout>;
  function mark(isCopied: boolean): void {
    button.firstChild!.replaceWith(icon(isCopied ? 'check' : 'copy'));
    relabel(isCopied);
  }
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(text());
    } catch {
      if (!copyBySelection(text(), button)) return;
    }
    mark(true);
    clearTimeout(timer);
    timer = setTimeout(mark, COPIED_MS, false);
  });
  return button;
}
