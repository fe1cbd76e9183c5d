import { createHash } from 'node:crypto';

// The thread list is a popover: a drawer on a phone, and always in its place on a wider screen.
const STYLE = `
  :root { color-scheme: light dark; --line: 1px solid light-dark(#e1e3e8, #363a44); }
  body { display: flex; height: 100dvh; margin: 0; background: light-dark(#fff, #16181d); }
  main { flex: 1; min-width: 0; min-height: 0; }
  heddle-chat, heddle-thread-list { display: block; height: 100%; }
  #threads { width: 17rem; height: 100%; margin: 0; padding: 0; border: 0; border-inline-end: var(--line); }
  #threads::backdrop { background: #0006; }
  header { border-bottom: var(--line); }
  button { min-height: 44px; padding: 0 1rem; border: 0; background: none; font: 500 15px system-ui, sans-serif; }
  @media (width <= 45rem) {
    body { flex-direction: column; }
    heddle-chat::part(header) { display: none; }
  }
  @media (width > 45rem) {
    header, #threads::backdrop { display: none; }
    #threads:not(:popover-open) { display: block; position: static; flex: none; }
  }
`;

const SCRIPT = `
  const threads = document.getElementById('threads');
  const isChoice = (node) => node.part?.contains('thread-button') || node.part?.contains('new-thread');
  const close = () => threads.togglePopover(false);
  threads.addEventListener('click', (event) => event.composedPath().some(isChoice) && close());
  matchMedia('(width > 45rem)').addEventListener('change', close);
`;

const escape = (text: string): string =>
  text.replace(/[&"<]/g, (character) => `&#${character.charCodeAt(0)};`);

const hashOf = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

/** Answers with a whole-window chat at `/`. */
export function chatPage(basePath: string, agentId: string): (request: Request) => Response {
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<title>Chat</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<script src="${escape(basePath)}/embed.js"></script>
<header><button popovertarget="threads"><span aria-hidden="true">☰</span> Chats</button></header>
<aside id="threads" popover><heddle-thread-list></heddle-thread-list></aside>
<main><heddle-chat url="${escape(basePath) || '/'}" agent-id="${escape(agentId)}"></heddle-chat></main>
<script type="module">${SCRIPT}</script>
</html>`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': [
      "default-src 'self'",
      `script-src 'self' ${hashOf(SCRIPT)}`,
      `style-src ${hashOf(STYLE)}`,
      "img-src 'self' data: blob:",
      "frame-ancestors 'self'",
    ].join('; '),
  };
  return (request) =>
    new URL(request.url).pathname === '/'
      ? new Response(html, { headers })
      : new Response('Not found', { status: 404 });
}
