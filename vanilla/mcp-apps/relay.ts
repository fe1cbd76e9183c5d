// The sandbox's scripts for an MCP App, as text for the same reason as ../frames/bootstrap.ts.
//
// The sandbox's own document is the specification's proxy. The app runs in a second frame inside it, with no origin
// either, so it cannot touch the proxy. It inherits the proxy's policy, whose `frame-src` also keeps it from
// navigating anywhere that it did not declare.
import type { AppDomains } from '#mcp-apps';
import { FORMS, MEMORY_STORAGE } from '../frames/as-a-page.js';
import { FOLLOW_THEME } from '../frames/theme.js';

/** The specification's policy, without `'self'`, which would be the page's origin. */
export function policyOf(domains: AppDomains): string {
  const allow = (...sources: readonly string[]): string => sources.join(' ') || "'none'";
  const { connectDomains, resourceDomains: resources, frameDomains, baseUriDomains } = domains;
  return [
    "default-src 'none'",
    `script-src ${allow("'unsafe-inline'", ...resources)}`,
    `style-src ${allow("'unsafe-inline'", ...resources)}`,
    `img-src ${allow('data:', ...resources)}`,
    `media-src ${allow('data:', ...resources)}`,
    `font-src ${allow('data:', ...resources)}`,
    `connect-src ${allow(...connectDomains)}`,
    `frame-src ${allow(...frameDomains)}`,
    `base-uri ${allow(...baseUriDomains)}`,
    "object-src 'none'",
    "form-action 'none'",
  ].join('; ');
}

// A link would navigate the frame, so the host opens it. The page cannot hear keys that are pressed in a frame.
const LINKS_AND_ESCAPE = `
const tell = (method, params) => parent.postMessage({ jsonrpc: '2.0', method, params }, '*');
addEventListener('click', (event) => {
  const href = !event.defaultPrevented && event.composedPath().find((node) => node.matches?.('a[href]'))?.getAttribute('href');
  if (typeof href !== 'string' || /^\\s*javascript:/i.test(href)) return;
  event.preventDefault();
  if (href.startsWith('#')) document.getElementById(href.slice(1))?.scrollIntoView();
  else tell('ui/open-link', { url: href });
});
addEventListener('keydown', ({ key, defaultPrevented, isComposing }) => {
  if (key === 'Escape' && !defaultPrevented && !isComposing) tell('ui/request-display-mode', { mode: 'inline' });
});
`;

// Many apps ask a media query for the theme, and not the host. The proxy's word on it is not for the app's own ears.
const hearTheme = (isDark: boolean): string => `
const theme = { isDark: ${isDark}, port: {} };
document.currentScript.setup = { theme };
addEventListener('message', (event) => {
  if (event.source !== parent || typeof event.data !== 'boolean') return;
  event.stopImmediatePropagation();
  theme.port.onmessage(event);
});
${FOLLOW_THEME}`;

/** The parser ignores the app's own doctype after this, and merges its `<html>` and `<head>` into these. */
export function withPrelude(html: string, isDark: boolean): string {
  const prelude = hearTheme(isDark) + LINKS_AND_ESCAPE + FORMS + MEMORY_STORAGE;
  return `<!doctype html><script>(() => {'use strict';${prelude}})()</script>${html.replace(/^\uFEFF/, '')}`;
}

// A `srcdoc` document inherits its parent's base, which would be the page's URL. The browser tells a frame's
// ancestors when the user acts in it, so the proxy knows that without the app's word.
export const RELAY = `(() => {'use strict';
const { port, setup: { policy, html, allow } } = document.currentScript;
const add = (parent, tag, fields) => parent.appendChild(Object.assign(document.createElement(tag), fields));
if (location.href === 'about:srcdoc') add(document.head, 'base', { href: 'https://mcp-app.invalid/' });
add(document.head, 'meta', { httpEquiv: 'Content-Security-Policy', content: policy });
add(document.head, 'style', { textContent: 'iframe{position:fixed;inset:0;width:100%;height:100%;border:0}' });
let loads = 0;
const onload = () => port.postMessage([loads++ ? 'left' : 'loaded']);
const app = add(document.body, 'iframe', { sandbox: 'allow-scripts', allow, onload, srcdoc: html });
const commands = {
  rpc: (message) => app.contentWindow.postMessage(message, '*'),
  look(isDark, title) {
    document.documentElement.style.colorScheme = isDark ? 'dark' : 'light';
    document.title = app.title = title;
    app.contentWindow.postMessage(isDark, '*');
  },
};
port.onmessage = ({ data: [command, ...values] }) => commands[command](...values);
addEventListener('message', ({ source, data }) => {
  if (source !== app.contentWindow || data?.jsonrpc !== '2.0') return;
  let json = '';
  try { json = JSON.stringify(data); } catch {}
  const { isActive, hasBeenActive } = navigator.userActivation;
  port.postMessage(['rpc', json, typeof data.id === 'object' ? undefined : data.id, isActive, hasBeenActive]);
});
port.postMessage(['ready']);
})()`;
