/** By chat, what gives the focus to the composer that was drawn for it last. */
export const composerFocus = /* @__PURE__ */ new WeakMap<object, () => void>();

/**
 * A control that goes away when it is used, such as Stop or a chip, would leave the keyboard at the page's top. So
 * if the one that has the focus is gone in a moment, this calls `refocus`.
 */
export function rescueFocus(within: Element, refocus: () => void): void {
  const root = within.getRootNode() as ShadowRoot | Document;
  const used = root.activeElement as HTMLButtonElement | null;
  if (!used || !within.contains(used)) return;
  setTimeout(() => {
    const now = root.activeElement ?? document.activeElement;
    const isGone = !used.isConnected || used.disabled || !!used.closest('[hidden]');
    if (isGone && within.isConnected && (now === used || now === document.body)) refocus();
  });
}
