/** In pixels. A browser's bars, which also come and go, take less of the screen than this. */
const LEAST_KEYBOARD_HEIGHT = 120;
/** With less of it in sight than this, a panel is left as it is. */
const LEAST_PANEL_HEIGHT = 120;
const UNFITTED = { height: '', paddingTop: '', paddingBottom: '', justifyContent: '' };

/** The part of the screen that the user sees, measured as `getBoundingClientRect` does. */
function sightOf({ pageTop, height }: VisualViewport): { top: number; bottom: number } {
  // Browsers disagree on which viewport that measures from, so this goes by the top of the page.
  const top = pageTop + document.documentElement.getBoundingClientRect().top;
  return { top, bottom: top + height };
}

function fieldIn(panel: HTMLElement): Element | undefined {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return panel.matches(':focus-within') && element?.matches(':read-write') ? element : undefined;
}

/**
 * Keeps a panel, which is a flex column, in the part of the screen that an on-screen keyboard leaves. Most phones lay
 * the keyboard over the page, and CSS cannot tell. The panel then keeps its box, so that the page does not move, and
 * what is covered of it becomes padding.
 */
export function avoidKeyboard(panel: HTMLElement, signal: AbortSignal): void {
  if (!globalThis.visualViewport || signal.aborted) return;
  const viewport: VisualViewport = globalThis.visualViewport;
  let last = { width: viewport.width, height: viewport.height };

  /** Zooming in shrinks the visual viewport too, and then the reader moves about by themselves. */
  const isZoomed = (): boolean => viewport.scale > 1.01;

  function isCovered(): boolean {
    const { clientHeight } = document.scrollingElement ?? document.documentElement;
    return !isZoomed() && clientHeight - viewport.height > LEAST_KEYBOARD_HEIGHT;
  }

  const release = (): void => void Object.assign(panel.style, UNFITTED);

  function fit(): void {
    if (!isCovered() || !panel.matches(':focus-within')) return release();
    const [{ top, bottom, height }, sight] = [panel.getBoundingClientRect(), sightOf(viewport)];
    const [above, below] = [Math.max(0, sight.top - top), Math.max(0, bottom - sight.bottom)];
    if (height - above - below < LEAST_PANEL_HEIGHT) return release();
    Object.assign(panel.style, {
      // Padding would make a panel grow that is as tall as its content.
      height: `${height}px`,
      paddingTop: `${above}px`,
      paddingBottom: `${below}px`,
      // What does not fit leaves at the top.
      justifyContent: 'flex-end',
    });
  }

  /** Scrolls the page until the panel's end shows, or its start is at the top. */
  function raise(): void {
    if (getComputedStyle(panel).position === 'fixed') return;
    const [{ top, bottom }, sight] = [panel.getBoundingClientRect(), sightOf(viewport)];
    scrollBy({ top: Math.max(0, Math.min(bottom - sight.bottom, top - sight.top)), behavior: 'instant' });
  }

  /** Shows the field, and then the part of the panel that holds it, such as a composer with its buttons. */
  function reveal(): void {
    const field = fieldIn(panel);
    for (const each of field ? [field, panel.querySelector(':scope > :focus-within')] : [])
      each?.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  }

  function makeRoom(): void {
    if (fieldIn(panel)) raise();
    fit();
    // By then the conversation has followed its end, which may have taken the field out of sight.
    requestAnimationFrame(() => requestAnimationFrame(reveal));
  }

  function onResize(): void {
    const hasOpened = !isZoomed() && last.height - viewport.height > LEAST_KEYBOARD_HEIGHT;
    // The phone was turned, and the panel has another height.
    if (last.width !== viewport.width) release();
    last = { width: viewport.width, height: viewport.height };
    if (hasOpened) makeRoom();
    else fit();
  }

  viewport.addEventListener('resize', onResize, { signal });
  viewport.addEventListener('scroll', fit, { signal });
  addEventListener('scroll', fit, { signal, capture: true, passive: true });
  // Losing the focus changes nothing until the keyboard goes, or a button would move away under the finger.
  addEventListener('focusin', fit, { signal });
  panel.addEventListener('focusin', () => isCovered() && makeRoom(), { signal });
  if (isCovered()) makeRoom();
}
