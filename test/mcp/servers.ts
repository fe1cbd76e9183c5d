import type { IncomingMessage, ServerResponse } from 'node:http';
import { fileURLToPath } from 'node:url';
import { NodeStreamableHTTPServerTransport } from '@modelcontextprotocol/node';
import { Server, type Transport } from '@modelcontextprotocol/server';
import { listen } from '../runtime.js';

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

  const { url } = await listen(async (request, response) => {
    const text = Buffer.concat(await request.toArray().catch(() => [])).toString();
    const message = text ? JSON.parse(text) : undefined;
    if (message) received.push({ ...message, headers: request.headers });
    if (served.intercept?.(message, response)) return;
    const id = request.headers['mcp-session-id'] as string | undefined;
    const transport = id ? sessions.get(id) : await open();
    if (transport) await transport.handleRequest(request, response, message);
    else response.writeHead(404).end();
  });
  served.url = `${url}/mcp`;
  return served;
}

export const words = (text: string) => ({ content: [{ type: 'text', text }] });

export const WITH_APP = { _meta: { ui: { resourceUri: 'ui://app' } } };

/** A tool as it is listed, and what answers its calls. By default that is its name. */
export interface TestTool {
  readonly name: string;
  readonly run?: (args: any, signal: AbortSignal) => any;
  readonly [member: string]: unknown;
}

/** A server that lists these tools as they are written, two to a page. Each resource is as long as its URI says. */
export function serverWith(tools: readonly TestTool[]) {
  const capabilities = { tools: { listChanged: true }, resources: {} };
  const server = new Server({ name: 'test', version: '1' }, { capabilities });
  server.setRequestHandler('tools/list', ({ params }) => {
    const from = Number(params?.cursor ?? 0);
    return {
      tools: tools
        .slice(from, from + 2)
        .map(({ run: _, ...tool }) => ({ inputSchema: { type: 'object' as const }, ...tool })),
      ...(from + 2 < tools.length && { nextCursor: `${from + 2}` }),
    };
  });
  server.setRequestHandler('tools/call', ({ params }, { mcpReq }) => {
    const { name, run } = tools.find((tool) => tool.name === params.name)!;
    return run ? run(params.arguments, mcpReq.signal) : words(name);
  });
  server.setRequestHandler('resources/read', ({ params: { uri } }) => ({
    contents: [{ uri, text: 'x'.repeat(Number(uri.slice('ui://'.length))) }],
  }));
  return server;
}

export const serveTools = (...tools: TestTool[]) => serveMcp(() => serverWith(tools));

/** Serves one client over the older transport, which the server's SDK no longer has. */
export function serveOverSse(create: () => { connect(transport: Transport): Promise<void> }) {
  let transport: Transport;
  return listen(async (request, response) => {
    if (request.url === '/messages') {
      transport.onmessage!(JSON.parse(Buffer.concat(await request.toArray()).toString()));
      return void response.writeHead(202).end();
    }
    if (request.method !== 'GET') return void response.writeHead(405).end();
    transport = {
      start: async () => {},
      close: async () => void response.end(),
      send: async (message) => void response.write(`data: ${JSON.stringify(message)}\n\n`),
    };
    await create().connect(transport);
    response
      .writeHead(200, { 'content-type': 'text/event-stream' })
      .write('event: endpoint\ndata: /messages\n\n');
  });
}
