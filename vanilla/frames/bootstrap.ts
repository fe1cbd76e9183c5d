// The script that runs in a frame before any generated code. It is text, so that no app's compiler can tie it to
// helpers that the frame lacks. Its comments are out here, where they cost no bytes.
import { FORMS, MEMORY_STORAGE, PAGE_EVENTS, TOP_LEVEL_AWAIT } from './as-a-page.js';

// The page is written through the browser's own streaming parser. So nothing is ever drawn twice, and library tags,
// inline scripts and deferred ones behave as on any page.
const OPEN = `
const { port, setup: { policy, secret, css, height: base, maxHeight } } = document.currentScript;
document.currentScript.setup = null;
const post = port.postMessage.bind(port);
const on = (type, listener, early = true) => addEventListener(type, listener, early);
const all = (selector) => [...document.querySelectorAll(selector)];
const add = (tag, fields) => document.head.appendChild(Object.assign(document.createElement(tag), fields));
document.open();
document.write('<!doctype html><head>');
add('meta', { httpEquiv: 'Content-Security-Policy', content: policy });
add('style', { textContent: 'html{height:auto!important;min-height:0!important;scrollbar-width:none}:where(body){position:relative;margin:0;padding:16px;font:15px/1.45 system-ui,sans-serif}' });
add('style', { textContent: css });
on('pagehide', () => post(['left']));
`;

// Generated code shares this realm, and can reach the port and patch any prototype. It cannot read `secret`, forge
// `isTrusted`, or change what was bound before it ran. Typing does not count, since code can take the focus while the
// user types elsewhere; a keyboard arrives with Tab.
const INTERACTION = `
const keyOf = Function.call.bind(Object.getOwnPropertyDescriptor(KeyboardEvent.prototype, 'key').get);
const touch = (event) => event.isTrusted && post(secret);
on('mousedown', touch);
on('pointerup', touch);
on('keyup', (event) => event.isTrusted && keyOf(event) === 'Tab' && post(secret));
`;

// A call that is refused on a replay is no fault of the code. Heddle's policy allows inline code and eval, so only an
// inherited one can have blocked those.
const PROBLEMS = `
const wordsOf = (error) => (String(error) === '[object Object]' ? (error.message ?? JSON.stringify(error)) : error);
const report = (error) => error?.name === 'NotAllowedError' || post(['error', String(wordsOf(error))]);
const settled = new WeakSet();
const fail = (tag) => post(['library', tag.src || tag.href || 'import']);
on('error', (event) => {
  if (event.target === self) report(event.error ?? event.message);
  else if (event.target.matches('script,link[rel~=stylesheet]')) fail(event.target);
});
on('unhandledrejection', (event) => report(event.reason));
on('securitypolicyviolation', (event) => event.disposition === 'enforce' && /^(inline|eval)$/.test(event.blockedURI) && post(['blocked']));
`;

// A link would navigate the frame, even one to "#".
const LINKS = `
on('click', (event) => {
  const link = !event.defaultPrevented && event.target.closest?.('a[href]:not([href^="javascript:"])');
  if (!link) return;
  event.preventDefault();
  document.getElementById(link.hash?.slice(1))?.scrollIntoView();
}, false);
`;

// Content that is sized by the viewport would chase the frame for ever. So vh is pinned to the initial height and,
// where that is out of reach, growth that only echoes the frame's own is ignored. It runs on a timer, because a frame
// that is out of sight gets no animation frames. A scrollbar shows only at the limit, or it would flash at each growth.
const HEIGHT = `
const pin = (text) => text.replace(/([\\s:(,])(\\d*\\.?\\d+)[dsl]?vh\\b/g, (_, before, size) => before + size * base / 100 + 'px');
let timer, content = 0, viewport = innerHeight, echoes = 0;
function measure() {
  timer = 0;
  const { body, documentElement: root } = document;
  if (!body) return;
  for (const tag of all('style')) if (pin(tag.textContent) !== tag.textContent) tag.textContent = pin(tag.textContent);
  for (const { style } of all('[style*=vh]')) if (pin(style.cssText) !== style.cssText) style.cssText = pin(style.cssText);
  const { paddingTop, paddingBottom } = getComputedStyle(body);
  const isEmpty = body.clientHeight <= Math.ceil(parseFloat(paddingTop) + parseFloat(paddingBottom));
  const height = isEmpty ? 0 : Math.ceil(Math.max(root.getBoundingClientRect().height, body.scrollHeight));
  const growth = innerHeight - viewport;
  if (height !== content) {
    root.style.scrollbarWidth = height > maxHeight ? 'thin' : '';
    echoes = growth && (height - content) / growth > 0.9 ? echoes + 1 : 0;
    if (echoes < 3) post(['height', height]);
  }
  content = height;
  viewport = innerHeight;
}
const schedule = () => timer ||= setTimeout(measure, 16);
new ResizeObserver(schedule).observe(document.documentElement);
new MutationObserver(schedule).observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
on('resize', schedule);
`;

const HOST_CALLS = `
const calls = new Map();
let lastId = 0;
const remote = new Proxy({}, {
  get: (_, name) => name === 'then' || typeof name !== 'string' ? undefined : (args = {}) => new Promise((resolve, reject) => {
    post(['call', name, JSON.stringify(args), ++lastId]);
    calls.set(lastId, { resolve, reject });
  }),
});
self.Websandbox = { connection: { remote } };
`;

// Code waits for the end of the document, which covers ordinary, deferred and module scripts, and then for async
// scripts and stylesheets. It runs as script elements, so that its declarations are global.
const STAGES = `
let ready, queue = new Promise((resolve) => ready = resolve), isParsed;
const loading = (selector) => all(selector).filter((tag) => !settled.has(tag));
const check = () => isParsed && !loading('script[src][async],link[rel~=stylesheet][href]').length && ready();
for (const type of ['load', 'error']) document.addEventListener(type, ({ target }) => { settled.add(target); check(); }, true);
on('DOMContentLoaded', () => { isParsed = true; check(); });
function run(text) {
  beginCode();
  return awaits(text) ? runAwaiting(text) : add('script', { text });
}
const commands = {
  html: (text) => document.write(text),
  ping: () => post(['pong']),
  close() {
    const patience = setTimeout(() => { loading('script[src],link[rel~=stylesheet]').forEach(fail); ready(); stopWaiting(); }, 20000);
    queue = queue.then(() => { loaded.then(() => clearTimeout(patience)); measure(); post(['loaded']); });
    document.close();
  },
  run: (text) => queue = queue.then(() => run(text)).catch(report).then(announce),
  answer(id, json, name) {
    const { resolve, reject } = calls.get(id);
    calls.delete(id);
    name ? reject(Object.assign(new Error(json), { name })) : resolve(json && JSON.parse(json));
  },
};
`;

// A frame gets its size late, and none while it is hidden. Code that measured it then would draw nothing, so the
// commands wait in the port.
const START = `
function start() {
  if (document.documentElement.offsetWidth) port.onmessage = ({ data: [command, ...values] }) => commands[command](...values);
  else setTimeout(start, 50);
}
start();
post(['ready']);
`;

export const BOOTSTRAP = `(() => {'use strict';${OPEN}${INTERACTION}${PROBLEMS}${LINKS}${FORMS}${HEIGHT}${HOST_CALLS}${STAGES}${PAGE_EVENTS}${TOP_LEVEL_AWAIT}${MEMORY_STORAGE}${START}})()`;
