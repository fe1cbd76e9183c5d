// In a frame, `prefers-color-scheme` should be the scheme that its element uses. WebKit gives the system's instead.
// So the host tells the frame, which rewrites its styles for as long as the two differ. Elsewhere they never do.

export interface SharedTheme {
  readonly isDark: boolean;
  /** Hears each later value of `isDark`. */
  readonly port: MessagePort;
}

/** Reads the scheme of a frame's element, by a colour that card.css gives it. */
export const isDark = (element: HTMLIFrameElement): boolean =>
  getComputedStyle(element).floodColor === 'rgb(0, 0, 0)';

/** Calls `onChange` whenever a frame's element may have another scheme or size. */
export function watchFrame(element: HTMLIFrameElement, onChange: () => void, signal: AbortSignal): void {
  element.addEventListener('transitionend', onChange, { signal });
  // A hidden element has no transitions, so it is asked again when it gets a size. There is no observer in jsdom.
  const sizes = typeof ResizeObserver === 'undefined' ? undefined : new ResizeObserver(onChange);
  sizes?.observe(element);
  signal.addEventListener('abort', () => sizes?.disconnect());
}

export function shareTheme(element: HTMLIFrameElement, signal: AbortSignal): SharedTheme {
  const { port1, port2 } = new MessageChannel();
  watchFrame(element, () => port1.postMessage(isDark(element)), signal);
  signal.addEventListener('abort', () => port1.close());
  return { isDark: isDark(element), port: port2 };
}

/**
 * The frame's side, as text like the bootstrap, which it must precede. `force` turns "light dark" into one scheme,
 * and a query for the scheme into one that is always or never true. `undo` holds what gives the styles back.
 */
export const FOLLOW_THEME = `(() => {'use strict';
let { isDark, port } = document.currentScript.setup.theme, undo = [];
const ask = matchMedia.bind(self);
const system = ask('(prefers-color-scheme: dark)');
const isWrong = () => system.matches !== isDark;
const force = (text) => text
  .replace(/\\(\\s*prefers-color-scheme:\\s*(\\w+)\\s*\\)/g, (_, name) => (name === 'dark') === isDark ? '(min-width: 0px)' : '(resolution: 0.01x)')
  .replace(/^(light dark|dark light)$/, isDark ? 'dark' : 'light');
function rewrite(owner, key) {
  const text = owner?.[key];
  if (!text || force(text) === text) return;
  owner[key] = force(text);
  const forced = owner[key];
  undo.push(() => owner[key] === forced && (owner[key] = text));
}
function visit(rule) {
  rewrite(rule.media, 'mediaText');
  rewrite(rule.style, 'colorScheme');
  try { for (const each of rule.cssRules ?? []) visit(each); } catch {}
}
function apply() {
  if (!isWrong()) return;
  for (const each of [...document.styleSheets, ...document.querySelectorAll('[style*=color-scheme]')]) visit(each);
  rewrite(document.querySelector('meta[name=color-scheme]'), 'content');
}
function change() {
  for (const step of undo.splice(0)) step();
  apply();
}
port.onmessage = ({ data }) => { if (data !== isDark) { isDark = data; change(); } };
system.onchange = change;
new MutationObserver(apply).observe(document, { subtree: true, childList: true, characterData: true });
self.matchMedia = (query) => ask(isWrong() ? force(String(query)) : query);
})();`;
