import { Part } from '#basics';

const trapPart = /* @__PURE__ */ new Part('the way into a dialog', () => import('./focus-trap.js'));

/** Lets the keyboard into a view that stands in the app's own dialog. A `<dialog>` needs no help. */
export function joinDialog(host: HTMLElement, signal: AbortSignal): void {
  const dialog = host.closest('[role$=dialog]:not(dialog)');
  if (dialog) trapPart.use(({ showToFocusTrap }) => signal.aborted || showToFocusTrap(host, dialog, signal));
}
