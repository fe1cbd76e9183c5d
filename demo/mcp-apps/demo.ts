import { fileURLToPath } from 'node:url';
import type { McpServerOptions } from 'heddle/server';
import { ANGULAR_PAGE, REACT_PAGE, type Demo } from '../server/demo.js';
import { SERVERS } from './assistant.js';
import { script } from './script.js';

const body = `<main id="app">
  <script src="/api/heddle/embed.js"></script>
  <heddle-chat url="/api/heddle" agent-id="mcp-apps" show-header="false"></heddle-chat>
</main>`;

/** The server's own program, which speaks MCP on its standard input and output. */
function programOf(name: string): McpServerOptions {
  const main = `../../node_modules/@modelcontextprotocol/server-${name}/dist/index.js`;
  const args = [fileURLToPath(new URL(main, import.meta.url)), '--stdio'];
  return { command: process.execPath, args, connectTimeoutMs: 30_000 };
}

export const mcpApps: Demo = {
  id: 'mcp-apps',
  title: 'MCP Apps',
  summary:
    'Three public MCP servers, whose tools bring their own interfaces. The pages have no code for them.',
  features: ['MCP servers', 'Sandbox', 'Full screen', 'Unstyled parts'],
  pages: [{ id: 'html', label: 'Plain HTML', entry: 'html.ts', body }, REACT_PAGE, ANGULAR_PAGE],
  agents: {
    'mcp-apps': {
      prompt: 'Each of your tools shows the user an app. After a call, say in one sentence how to use it.',
      mcpServers: Object.fromEntries(SERVERS.map(({ name }) => [name, programOf(name)])),
      script,
    },
  },
};
