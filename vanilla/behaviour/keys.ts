/** Safari ends a composition before its last key, and marks that key only by its code. */
export const isComposing = (event: KeyboardEvent): boolean => event.isComposing || event.keyCode === 229;

export const isSubmitKey = (event: KeyboardEvent): boolean =>
  event.key === 'Enter' && !event.shiftKey && !isComposing(event);

/** Whether the user types on a screen, whose keyboard has no Shift+Enter. */
export const isTouchScreen = (): boolean => !!globalThis.matchMedia?.('(pointer: coarse)').matches;

/** Where a message may have several lines. On a touch screen, Enter alone breaks the line. */
export const isSendKey = (event: KeyboardEvent): boolean =>
  isSubmitKey(event) && (!isTouchScreen() || event.ctrlKey || event.metaKey);

/** Calls `action` on Escape, and marks the key as used, so that only the innermost thing closes. */
export function onEscape(element: HTMLElement, action: () => unknown, signal?: AbortSignal): void {
  const listener = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || event.defaultPrevented || isComposing(event)) return;
    if (action() !== false) event.preventDefault();
  };
  element.addEventListener('keydown', listener);
  signal?.addEventListener('abort', () => element.removeEventListener('keydown', listener));
}
