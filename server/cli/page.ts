import { createHash } from 'node:crypto';

const STYLE = `
  :root { color-scheme: light dark; }
  body { display: flex; height: 100dvh; margin: 0; }
  heddle-thread-list { flex: 0 0 17rem; height: 100%; }
  heddle-chat { flex: 1; min-width: 0; height: 100%; }
  @media (max-width: 45rem) { heddle-thread-list { display: none; } }
`;

const escape = (text: string): string =>
  text.replace(/[&"<]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Answers with a whole-window chat at `/`. */
export function chatPage(basePath: string, agentId: string): (request: Request) => Response {
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Chat</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<script src="${basePath}/embed.js"></script>
<heddle-thread-list for="chat"></heddle-thread-list>
<heddle-chat id="chat" url="${basePath || '/'}" agent-id="${escape(agentId)}"></heddle-chat>
</html>`;
  const styleHash = createHash('sha256').update(STYLE).digest('base64');
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `default-src 'self'; style-src 'sha256-${styleHash}'; img-src 'self' data: blob:; frame-ancestors 'self'`,
  };
  return (request) =>
    new URL(request.url).pathname === '/'
      ? new Response(html, { headers })
      : new Response('Not found', { status: 404 });
}
