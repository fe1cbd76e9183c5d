import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EventEncoder } from '@ag-ui/encoder';
import { LangGraphAgent } from '@ag-ui/langgraph';
import { LLMock } from '@copilotkit/aimock';
import { startServer } from '@langchain/langgraph-api/server';
import { defineTool } from 'heddle';
import { remoteAgent } from 'heddle/server';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { callsOf, lines, listen, startRuntime, testClient, until } from '../runtime.js';

const model = new LLMock({ port: 0, host: '127.0.0.1', chunkSize: 4 });
const asked = () =>
  model.getLastRequest()!.body!.messages.map(({ role, content }) => `${role}: ${content || ''}`);
let deploymentUrl: string;

beforeAll(async () => {
  model
    .on({ predicate: ({ messages }) => messages.at(-1)?.role === 'tool' }, { content: 'It is dimmed.' })
    .on({ userMessage: 'Dim' }, { toolCalls: [{ name: 'dim', arguments: '{"room":"kitchen"}' }] })
    .on({ userMessage: 'Which' }, { content: 'The kitchen.' })
    .on({ predicate: () => true }, { content: 'Hello there.' });
  vi.stubEnv('MODEL_URL', `${await model.start()}/v1`);
  const cwd = mkdtempSync(join(tmpdir(), 'heddle-langgraph-'));
  const file = fileURLToPath(new URL('graph.js', import.meta.url));
  const graphs = { chat: `${file}:chat`, asking: `${file}:asking` };
  const server = await startServer({ host: '127.0.0.1', port: 0, nWorkers: 2, cwd, graphs });
  deploymentUrl = `http://${server.host}`;
  return async () => {
    await server.cleanup();
    await model.stop();
    rmSync(cwd, { recursive: true, force: true });
  };
});

const adapter = (graphId: string) =>
  new LangGraphAgent({ deploymentUrl, graphId, emitInterruptOutcome: true, emitRawEvents: false });

/** LangGraph.js has no AG-UI endpoint of its own, so this is its adapter behind AG-UI's encoder. */
async function endpoint(graphId: string) {
  const encoder = new EventEncoder();
  const { url } = await listen(async (request, response) => {
    const input = JSON.parse(Buffer.concat(await request.toArray()).toString());
    response.writeHead(200, { 'content-type': encoder.getContentType() });
    await adapter(graphId)
      .run(input)
      .forEach((event) => response.write(encoder.encodeSSE(event)));
    response.end();
  });
  return url;
}

describe.each([
  ['its adapter in a runtime', async (id: string) => (await startRuntime(adapter(id))).client()],
  [
    'remoteAgent',
    async (id: string) => (await startRuntime(remoteAgent({ url: await endpoint(id) }))).client(),
  ],
  ['agentUrl', async (id: string) => testClient({ agentUrl: await endpoint(id) })],
])('a LangGraph.js graph through %s', (_, connect) => {
  test('answers, calls a client tool, and remembers it all once', async () => {
    const handler = vi.fn(({ room }) => `Dimmed the ${room}`);
    const dim = defineTool({
      name: 'dim',
      description: 'Dims',
      schema: z.object({ room: z.string() }),
      handler,
    });
    const client = await connect('chat');
    const chat = client.chat({ tools: [dim] });

    await chat.send('Hi');
    expect(chat.snapshot.error).toBeUndefined();
    await chat.send('Dim the kitchen');
    await chat.send('Which room was it?');

    const conversation = [
      'user: Hi',
      'assistant: Hello there.',
      'user: Dim the kitchen',
      'assistant: ',
      'tool: Dimmed the kitchen',
      'assistant: It is dimmed.',
      'user: Which room was it?',
    ];
    expect(lines(chat.snapshot)).toEqual([...conversation, 'assistant: The kitchen.']);
    expect(asked()).toEqual(conversation);
    expect(handler).toHaveBeenCalledOnce();
    expect(callsOf(chat)).toMatchObject([{ function: { name: 'dim' } }]);
    expect(chat.snapshot).toMatchObject({ status: 'idle', state: { turns: 4 } });
  });

  test('waits at an interrupt, and goes on with the answer', async () => {
    const chat = (await connect('asking')).chat();
    await chat.send('Dim a room');
    expect(chat.snapshot).toMatchObject({ status: 'waiting', interrupts: [{ message: 'Which room?' }] });
    await chat.resume(chat.snapshot.interrupts[0]!.id, { room: 'hall' });
    expect(lines(chat.snapshot)).toEqual(['user: Dim a room', 'assistant: Dimming the hall.']);
  });
});

test('a graph’s thread is named, and opens the same in another client', async () => {
  const runtime = await startRuntime(adapter('chat'), { generateThreadNames: true });
  const chat = runtime.client().chat();
  await chat.send('Hi');
  const other = runtime.client();
  const opened = await until(
    other.chat({ threadId: chat.snapshot.threadId }),
    ({ status }) => status === 'idle',
  );
  expect(lines(opened)).toEqual(['user: Hi', 'assistant: Hello there.']);
  const { threads } = await until(other.threads(), ({ threads }) => threads[0]?.name);
  expect(threads[0]!.name).toMatch(/^Hello there/);
});

test('a graph keeps the reply that is regenerated, as docs/backends.md warns', async () => {
  const chat = (await startRuntime(adapter('chat'))).client().chat();
  await chat.send('Hi');
  await chat.regenerate();
  expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: Hello there.', 'assistant: Hello there.']);
});
