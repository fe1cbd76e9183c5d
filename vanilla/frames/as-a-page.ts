// The pieces of the frame's script that let code which was written for an ordinary page run. See bootstrap.ts.

// The document has loaded before its code arrives. So the real events are held back, and `announce` plays them after
// each piece of code, once for each listener. Code that has begun to listen is told that the page is still loading,
// or it would also start by itself.
export const PAGE_EVENTS = `
const PAGE_EVENTS = ['readystatechange', 'DOMContentLoaded', 'load'];
let listeners = new AbortController(), state, isRunning, wantsLoad, stopWaiting;
const loaded = new Promise((resolve) => stopWaiting = resolve);
on('load', stopWaiting);
for (const type of PAGE_EVENTS) on(type, (event) => event.isTrusted && event.stopImmediatePropagation());
const listen = EventTarget.prototype.addEventListener;
EventTarget.prototype.addEventListener = function (type, listener, options) {
  const target = this ?? self;
  if (PAGE_EVENTS.includes(type) && (target === self || (target === document && type !== 'load'))) {
    options = { ...(typeof options === 'object' ? options : { capture: options }), signal: listeners.signal };
    wantsLoad ||= type === 'load';
    if (isRunning) state = 'loading';
  }
  listen.call(target, type, listener, options);
};
Object.defineProperty(document, 'readyState', { configurable: true, get: () => state ?? Reflect.get(Document.prototype, 'readyState', document) });
function enter(next, target, type) {
  state = next;
  document.dispatchEvent(new Event('readystatechange'));
  target.dispatchEvent(new Event(type, { bubbles: true }));
}
async function announce() {
  isRunning = false;
  enter('interactive', document, 'DOMContentLoaded');
  if (wantsLoad || self.onload) await loaded;
  enter('complete', self, 'load');
  listeners.abort();
  listeners = new AbortController();
  wantsLoad = self.onload = document.onreadystatechange = null;
}
function beginCode() {
  isRunning = true;
  state = 'complete';
}
`;

// Code with a top-level `await` runs in a function, which would keep its declarations to itself. The browser's own
// parser finds them: a name is declared if a second declaration of it does not compile. Each becomes a global
// accessor or, where earlier code has taken the name, is assigned to that at the end.
export const TOP_LEVEL_AWAIT = `
const AsyncFunction = (async () => {}).constructor;
function compiles(text) {
  try { return !!AsyncFunction(text); } catch { return false; }
}
const awaits = (text) => /\\bawait\\b/.test(text) && !compiles('(class { static {' + text + '\\n} })');
function declaredIn(text, names) {
  if (!names.length || compiles('let ' + names + ';' + text)) return [];
  if (names.length === 1) return compiles('let ' + names + ';') ? names : [];
  return [names.splice(0, names.length >> 1), names].flatMap((half) => declaredIn(text, half));
}
async function runAwaiting(text) {
  const words = [...new Set(text.match(/[\\p{ID_Start}_$][\\p{ID_Continue}$]*/gu))].filter((word) => word !== 'location');
  const names = compiles(text) ? declaredIn(text, words) : [];
  const accessors = names.map((name) => '["' + name + '", () => ' + name + ', ($value) => ' + name + ' = $value]');
  const script = add('script', { text: 'document.currentScript.done = (async () => { document.currentScript.names = [' + accessors + '];' + text + '\\n})()' });
  const declared = script.names ?? [];
  for (const [name, get, assign] of declared) {
    const set = (value) => { try { assign(value); } catch { Object.defineProperty(self, name, { value, writable: true }); } };
    Reflect.defineProperty(self, name, { get, set, configurable: true });
  }
  await script.done;
  for (const [name, get] of declared) try { Function('$value', name + ' === $value || (' + name + ' = $value)')(get()); } catch {}
}
`;

// Only in WebKit does a sandboxed form fire its own submit event.
export const FORMS = `
const submit = (form, submitter) => (form.noValidate || form.reportValidity()) && form.dispatchEvent(new SubmitEvent('submit', { bubbles: true, cancelable: true, submitter }));
addEventListener('click', (event) => {
  const submitter = event.target.closest?.('button,input');
  if (event.defaultPrevented || submitter?.type !== 'submit' || !submitter.form) return;
  event.preventDefault();
  submit(submitter.form, submitter);
});
addEventListener('keydown', (event) => {
  const { key, target, isComposing, defaultPrevented } = event;
  if (key !== 'Enter' || isComposing || defaultPrevented || !target.matches('form input') || [...target.form].some(({ type }) => type === 'submit')) return;
  event.preventDefault();
  submit(target.form);
});
`;

// A frame with no origin has no storage, and throws at the mere mention of it. These last as long as the frame.
export const MEMORY_STORAGE = `
function createStorage() {
  const items = Object.create(null);
  const methods = {
    getItem: (key) => items[key] ?? null,
    setItem: (key, value) => void (items[key] = String(value)),
    removeItem: (key) => void delete items[key],
    clear: () => Object.keys(items).forEach(methods.removeItem),
    key: (index) => Object.keys(items)[index] ?? null,
    get length() { return Object.keys(items).length; },
  };
  return new Proxy(items, {
    get: (_, key) => key in methods ? methods[key] : items[key],
    set: (_, key, value) => !methods.setItem(key, value),
  });
}
for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(self, name, { value: createStorage(), configurable: true });
const cookies = new Map();
Object.defineProperty(document, 'cookie', {
  get: () => [...cookies.values()].join('; '),
  set(text) {
    const pair = String(text).split(';')[0].trim();
    const name = pair.split('=')[0];
    const isOver = /;\\s*max-age=(0|-)/i.test(text) || Date.parse(/;\\s*expires=([^;]*)/i.exec(text)?.[1]) < Date.now();
    isOver ? cookies.delete(name) : cookies.set(name, pair);
  },
});
`;
