import { COPIED_MS, copy } from '../behaviour/copy.js';
import { icon } from './icons.js';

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
    if (!(await copy(text(), button))) return;
    mark(true);
    clearTimeout(timer);
    timer = setTimeout(mark, COPIED_MS, false);
  });
  return button;
}
