// A dialog's focus trap, such as Radix's, looks for the first and the last thing to focus, and not in shadow roots.
import { h, set } from '../dom.js';

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';

const stopsIn = (root: ParentNode): HTMLElement[] =>
  [...root.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (each) => each.tabIndex >= 0 && !each.matches(':disabled') && each.checkVisibility(),
  );

/** Gives a view a stop at each end, which a trap can see. Each passes the focus on, inwards or outwards. */
export function showToFocusTrap(host: HTMLElement, dialog: Element, signal: AbortSignal): void {
  const shadow = host.shadowRoot!;

  function createEdge(isStart: boolean): HTMLElement[] {
    const name = `heddle-${isStart ? 'start' : 'end'}`;
    const edge = set(h('span'), { slot: name, tabindex: 0 });
    edge.style.cssText = 'position: absolute; outline: none';
    edge.addEventListener('focus', ({ relatedTarget }) => {
      const isLeaving = host.contains(relatedTarget as Node | null);
      if (!isLeaving)
        return stopsIn(shadow)
          .at(isStart ? 0 : -1)
          ?.focus();
      // The trap takes the focus round if this is its edge.
      const tab = new KeyboardEvent('keydown', {
        key: 'Tab',
        shiftKey: isStart,
        bubbles: true,
        cancelable: true,
      });
      if (!edge.dispatchEvent(tab)) return;
      const stops = stopsIn(dialog);
      stops.at((stops.indexOf(edge) + (isStart ? -1 : 1)) % stops.length)?.focus();
    });
    const slot = set(h('slot'), { name });
    host[isStart ? 'prepend' : 'append'](edge);
    shadow[isStart ? 'prepend' : 'append'](slot);
    return [edge, slot];
  }

  const added = [true, false].flatMap(createEdge);
  // The app's own components join the host's children, and must stay between the two.
  const [, , end] = added;
  const observer = new MutationObserver(() => host.lastChild !== end && host.append(end!));
  observer.observe(host, { childList: true });
  signal.addEventListener('abort', () => {
    observer.disconnect();
    for (const each of added) each.remove();
  });
}
