import { listen, set } from '../dom.js';

/** Safari ends a composition before its last key, and marks that key only by its code. */
export const isComposing = (event: KeyboardEvent): boolean => event.isComposing || event.keyCode === 229;

export const isSubmitKey = (event: KeyboardEvent): boolean =>
  event.key === 'Enter' && !event.shiftKey && !isComposing(event);

/** Whether the user types on a screen, whose keyboard has no Shift+Enter. */
export const isTouchScreen = (): boolean => !!globalThis.matchMedia?.('(pointer: coarse)').matches;

/** Where a message may have several lines. On a touch screen, Enter alone breaks the line. */
const isSendKey = (event: KeyboardEvent): boolean =>
  isSubmitKey(event) && (!isTouchScreen() || event.ctrlKey || event.metaKey);

/** Makes a text box call `send` on the key that sends. */
export function connectTextBox(input: HTMLElement, send: () => void, signal?: AbortSignal): void {
  set(input, { enterkeyhint: isTouchScreen() ? 'enter' : 'send' });
  listen(input, 'keydown', (event) => isSendKey(event) && (event.preventDefault(), send()), signal);
}

export const isEscape = (event: KeyboardEvent): boolean =>
  event.key === 'Escape' && !event.defaultPrevented && !isComposing(event);

const closers = /* @__PURE__ */ new WeakMap<EventTarget, () => unknown>();

function closeInnermost(event: KeyboardEvent): void {
  if (!isEscape(event)) return;
  const closes = (node: EventTarget): boolean => closers.has(node) && closers.get(node)!() !== false;
  if (!event.composedPath().some(closes)) return;
  event.preventDefault();
  event.stopPropagation();
}

/**
 * Calls `close` on Escape within an element, unless something inside that closes. If it gives `false`, it had
 * nothing to close. It hears the key at the window, before a dialog around the chat can take it.
 */
export function closeOnEscape(element: HTMLElement, close: () => unknown): void {
  closers.set(element, close);
  element.ownerDocument.defaultView?.addEventListener('keydown', closeInnermost, true);
}
