import { createMCPClient } from '@ai-sdk/mcp';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { modelAgent } from 'heddle/server';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { calls, says, startProvider } from '../../model-provider.js';
import { callsOf, lines, listen, startRuntime } from '../../runtime.js';

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

/** A real MCP server over Streamable HTTP, and its tools as the AI SDK's client gives them. */
async function startShop() {
  const orders: unknown[] = [];
  const server = new McpServer({ name: 'shop', version: '1.0.0' });
  // Strict mode could not express `notes`.
  const inputSchema = { item: z.string(), notes: z.record(z.string(), z.string()).optional() };
  server.registerTool('order', { description: 'Orders an item', inputSchema }, (order) => {
    if (order.item === 'moon') throw new Error('The moon is not for sale.');
    orders.push(order);
    return { content: [{ type: 'text', text: `Ordered ${order.item}` }] };
  });
  server.registerTool('photo', { description: 'Shows the shop' }, () => ({
    content: [{ type: 'image', data: PIXEL, mimeType: 'image/png' }],
  }));
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: () => crypto.randomUUID() });
  await server.connect(transport);
  const { url } = await listen((request, response) => transport.handleRequest(request, response));
  const mcp = await createMCPClient({ transport: { type: 'http', url } });
  onTestFinished(() => mcp.close());
  return { orders, tools: await mcp.tools() };
}

async function ask(tools: any, ...call: [name: string, args: object]) {
  const { openai, requests } = await startProvider(calls([call]), says('Done.'));
  const chat = (await startRuntime(modelAgent({ model: openai, tools }))).client().chat();
  await chat.send('Go');
  return { chat, requests, result: chat.snapshot.messages.find(({ role }) => role === 'tool') as any };
}

test('the model is offered the server’s tools, and reads a result', async () => {
  const { tools, orders } = await startShop();
  const order = { item: 'tea', notes: { gift: 'yes' } };
  const { chat, requests } = await ask(tools, 'order', order);
  expect(requests[0].tools.map((tool: any) => tool.function.name)).toEqual(['order', 'photo']);
  expect(orders).toEqual([order]);
  expect(requests[1].messages.at(-1)).toMatchObject({ role: 'tool', content: 'Ordered tea' });
  expect(lines(chat.snapshot)).toEqual(['user: Go', 'assistant: ', 'tool: Ordered tea', 'assistant: Done.']);
});

test.each([
  ['throws', { item: 'moon' }, 'The moon is not for sale.'],
  ['refuses its arguments', { item: 7 }, 'item'],
])('a tool that %s has failed, and the model is told why', async (_, args, reason) => {
  const { chat, requests, result } = await ask((await startShop()).tools, 'order', args);
  expect(result.error).toContain(reason);
  expect(callsOf(chat)[0]!.status).toBe('error');
  expect(requests[1].messages.at(-1).content).toContain(reason);
});

test('an image result stays an image', async () => {
  const { result } = await ask((await startShop()).tools, 'photo', {});
  expect(result.content).toEqual([
    { type: 'image', source: { type: 'data', value: PIXEL, mimeType: 'image/png' } },
  ]);
});

test('a tool that needs approval reaches the server only after it', async () => {
  const { tools, orders } = await startShop();
  const { chat } = await ask({ order: { ...tools.order, needsApproval: true } }, 'order', { item: 'tea' });
  expect([chat.snapshot.status, orders]).toEqual(['waiting', []]);
  await chat.resume(chat.snapshot.interrupts[0]!.id, { approved: true });
  expect([chat.snapshot.status, orders]).toEqual(['idle', [{ item: 'tea' }]]);
});
