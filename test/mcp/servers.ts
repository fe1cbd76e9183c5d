import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { NodeStreamableHTTPServerTransport } from '@modelcontextprotocol/node';
import type { Transport } from '@modelcontextprotocol/server';
import { onTestFinished } from 'vitest';

type PublicServer = 'basic-vanillajs' | 'budget-allocator' | 'system-monitor';

/** One of the public example servers, as a program for `mcpServers`. */
export const overStdio = (name: PublicServer) => ({
  command: process.execPath,
  args: [
    fileURLToPath(
      new URL(`../../node_modules/@modelcontextprotocol/server-${name}/dist/index.js`, import.meta.url),
    ),
    '--stdio',
  ],
});

/** Serves MCP over Streamable HTTP on a free port, with a new server for each session, until the test ends. */
export async function serveMcp(create: () => { connect(transport: Transport): Promise<void> }) {
  const sessions = new Map<string, NodeStreamableHTTPServerTransport>();
  const received: { method: string; params: any; headers: IncomingMessage['headers'] }[] = [];
  const served = {
    url: '',
    sessions,
    /** Every message that has come. */
    received,
    sent: (method: string) => received.filter((each) => each.method === method),
    /** Answers in the server's place, where it returns true. */
    intercept: undefined as ((message: any, response: ServerResponse) => unknown) | undefined,
    /** Cuts every connection. */
    cut: () => server.closeAllConnections(),
  };

  async function open() {
    const transport = new NodeStreamableHTTPServerTransport({
      sessionIdGenerator: () => crypto.randomUUID(),
      onsessioninitialized: (id) => void sessions.set(id, transport),
      onsessionclosed: (id) => void sessions.delete(id),
    });
    await create().connect(transport);
    return transport;
  }

  const server = createServer(async (request, response) => {
    const text = Buffer.concat(await request.toArray().catch(() => [])).toString();
    const message = text ? JSON.parse(text) : undefined;
    if (message) received.push({ ...message, headers: request.headers });
    if (served.intercept?.(message, response)) return;
    const id = request.headers['mcp-session-id'] as string | undefined;
    const transport = id ? sessions.get(id) : await open();
    if (transport) await transport.handleRequest(request, response, message);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  served.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/mcp`;
  return served;
}
