import { anthropic as anthropicProvider } from '@ai-sdk/anthropic';
import { dynamicTool, jsonSchema, tool } from 'ai';
import { HeddleError, type AgentEvent, type Message } from 'heddle';
import { defineServerTool, modelAgent, type ServerToolContext } from 'heddle/server';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { toAgentHistory } from '#protocol';
import { calls, runAgent, says, startProvider, user } from '../../../test/model-provider.js';

const schema = z.object({ room: z.string(), level: z.number().optional() });
const dimWith = (handler: (args: any, context: ServerToolContext) => unknown, more = {}) =>
  defineServerTool({ name: 'dim', description: 'Dims', schema, handler, ...more });
const hall = { room: 'hall' };
const clientTool = (name: string, parameters: unknown = z.toJSONSchema(schema)) => ({
  name,
  description: 'Client',
  parameters,
});

describe('server tools', () => {
  test('of both kinds run in strict mode, with null read as absent', async () => {
    const args = { ...hall, level: null };
    const { openai, requests } = await startProvider(
      calls([
        ['dim', args],
        ['sdk', args],
      ]),
      says('Done'),
    );
    const sdk = tool({ inputSchema: schema, execute: async (input) => input });
    const dim = dimWith((input, { user, threadId, toolCallId }) => [input, user, threadId, toolCallId]);
    const { text, end } = await runAgent(modelAgent({ model: openai, tools: [dim, { sdk }] }));
    const strict = { strict: true, parameters: { required: ['room', 'level'], additionalProperties: false } };
    expect(requests[0].tools).toMatchObject([{ function: strict }, { function: strict }]);
    expect(requests[1].messages.slice(2).map((m: any) => JSON.parse(m.content))).toEqual([
      [hall, 'u1', 't', 'call_0'],
      hall,
    ]);
    expect(text).toBe('Done');
    expect(end.usage).toMatchObject([
      { model: 'gpt-4.1', inputTokens: 20, outputTokens: 10, totalTokens: 30 },
    ]);
  });

  test('in the style of MCP keep their schema and shape their output', async () => {
    const { openai, requests } = await startProvider(calls([['query', { any: 1 }]]), says('Done'));
    const query = dynamicTool({
      inputSchema: jsonSchema({ type: 'object', additionalProperties: true }),
      execute: async () => ({ rows: 3 }),
      toModelOutput: ({ output }: any) => ({
        type: 'content',
        value: [{ type: 'text', text: `${output.rows} rows` }],
      }),
    });
    const { results } = await runAgent(modelAgent({ model: openai, tools: { query } }));
    expect(requests[0].tools[0].function).toMatchObject({
      strict: false,
      parameters: { additionalProperties: true },
    });
    expect(results[0].content).toBe('3 rows');
  });

  test('give errors that the model can act on, and keep internal ones private', async () => {
    const { openai, requests } = await startProvider(
      calls([
        ['dim', hall],
        ['dim', { room: 'attic' }],
        ['dim', { room: 1 }],
        ['dim', '[1]'],
        ['toString', {}],
      ]),
      says('Sorry'),
    );
    const onError = vi.fn();
    const dim = dimWith(({ room }) => {
      throw room === 'hall' ? new Error('password') : new HeddleError('not-found', 'No attic.');
    });
    const { results, events } = await runAgent(modelAgent({ model: openai, tools: [dim], onError }));
    expect(requests[1].messages.slice(2).map((m: any) => m.content)).toEqual(
      ['internal error', 'No attic.', 'room: ', 'JSON object', 'Available tools: dim'].map((words) =>
        expect.stringContaining(words),
      ),
    );
    expect(results.filter(({ error }) => error)).toHaveLength(5);
    expect(JSON.stringify([events, requests])).not.toContain('password');
    expect(onError.mock.calls).toEqual([[new Error('password')]]);
  });

  test('write state live, and the model sees it', async () => {
    const { openai, requests } = await startProvider(calls([['dim', hall]]), says('Done'));
    let seen = () => {};
    const dim = dimWith(async (_, context) => {
      context.setState((state) => ({ ...state, level: 1 }));
      await new Promise<void>((resolve) => (seen = resolve));
      context.setState({ ...context.state, done: true });
    });
    const streamState = [{ tool: 'dim', argument: 'room', stateKey: 'room' }];
    const onEvent = ({ type }: AgentEvent) => type === 'STATE_DELTA' && seen();
    const { events } = await runAgent(
      modelAgent({ model: openai, tools: [dim], streamState }),
      { state: { level: 0 } },
      { onEvent },
    );
    expect(events[1]).toMatchObject({ name: 'PredictState', value: [{ state_key: 'room' }] });
    expect(events.flatMap((event) => (event.type === 'STATE_DELTA' ? event.delta : []))).toEqual([
      { op: 'replace', path: '/level', value: 1 },
      { op: 'add', path: '/done', value: true },
    ]);
    expect(requests[1].messages.at(-1).content).toContain('{"level":1,"done":true}');
  });

  test('stop at 20 steps, with a new id for each repeated call', async () => {
    const { openai } = await startProvider(calls([['dim', hall]]));
    const run = await runAgent(modelAgent({ model: openai, tools: [dimWith(() => 'ok')] }));
    expect(run.end).toMatchObject({ type: 'RUN_ERROR', code: 'limit' });
    expect(new Set(run.calls.map(({ id }) => id)).size).toBe(20);
  });

  test('never run from a reply that was cut off', async () => {
    const { openai } = await startProvider(
      calls(
        [
          ['dim', hall],
          ['paint', '{"room":"ha'],
        ],
        'length',
      ),
    );
    const handler = vi.fn();
    const run = await runAgent(modelAgent({ model: openai, tools: [dimWith(handler)] }), {
      tools: [clientTool('paint')],
    });
    expect(run.end).toMatchObject({ type: 'RUN_ERROR', code: 'limit' });
    expect(run.results.map(({ error }) => error)).toEqual(Array(2).fill(expect.stringContaining('cut off')));
    expect(handler).not.toHaveBeenCalled();
  });

  test('are aborted by a stop, which does not wait for them', async () => {
    const { openai } = await startProvider(calls([['dim', hall]]));
    const stop = new AbortController();
    const aborted = vi.fn();
    const dim = dimWith((_, { signal }) => {
      signal.addEventListener('abort', aborted);
      stop.abort();
      return new Promise(() => {});
    });
    const { end } = await runAgent(modelAgent({ model: openai, tools: [dim] }), {}, { signal: stop.signal });
    expect(end.outcome).toEqual({ type: 'cancelled' });
    expect(aborted).toHaveBeenCalledOnce();
  });

  test('are not offered on an ephemeral run', async () => {
    const { openai, requests } = await startProvider(says('A name'));
    await runAgent(modelAgent({ model: openai, tools: [dimWith(vi.fn())] }), {
      forwardedProps: { heddle: { ephemeral: true } },
    });
    expect(requests[0].tools).toBeUndefined();
  });

  test('need names of their own', () => {
    expect(() => modelAgent({ model: 'm', tools: [dimWith(vi.fn()), dimWith(vi.fn())] })).toThrow(
      'named "dim"',
    );
  });
});

test('a tool that the provider runs is shown, and goes back as its own', async () => {
  const found = {
    type: 'web_search_result',
    url: 'https://example.com',
    title: 'Looms',
    encrypted_content: 'abc',
    page_age: null,
  };
  const blocks = [
    { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: { query: 'looms' } },
    { type: 'web_search_tool_result', tool_use_id: 'srvtoolu_1', content: [found] },
  ];
  const { anthropic, requests } = await startProvider([
    { type: 'message_start', message: { id: 'm', role: 'assistant', usage: { input_tokens: 1 } } },
    ...blocks.flatMap((content_block, index) => [
      { type: 'content_block_start', index, content_block },
      { type: 'content_block_stop', index },
    ]),
    { type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage: { output_tokens: 1 } },
    { type: 'message_stop' },
  ]);
  const agent = modelAgent({
    model: anthropic,
    tools: { web_search: anthropicProvider.tools.webSearch_20250305() },
  });
  const { messages, results, end } = await runAgent(agent);
  expect(results[0].content).toContain('Looms');
  expect(end.outcome).toEqual({ type: 'success' });
  await runAgent(agent, { messages: [...messages, user('More')] });
  expect(requests[1].messages[1].content).toMatchObject(blocks);
});

describe('client tools', () => {
  test('end the run, and lose a name clash', async () => {
    const { openai, requests } = await startProvider(
      calls([
        ['dim', hall],
        ['paint', ''],
      ]),
    );
    const agent = modelAgent({ model: openai, tools: [dimWith(() => 'ok')] });
    const run = await runAgent(agent, { tools: [clientTool('dim'), clientTool('paint')] });
    expect(requests.map(({ tools }) => tools.map((t: any) => t.function.description))).toEqual([
      ['Dims', 'Client'],
    ]);
    expect(run.results).toMatchObject([{ toolCallId: 'call_0', content: 'ok' }]);
    expect(run.calls[1].function.arguments).toBe('{}');
    expect(run.end.outcome).toEqual({ type: 'success', pendingToolCallIds: ['call_1'] });
  });

  test('with a shape that strict mode lacks go without it, and are refused if it is demanded', async () => {
    const { openai, requests } = await startProvider(says('Hello'));
    const tools = [clientTool('tag', z.toJSONSchema(z.object({ labels: z.record(z.string(), z.string()) })))];
    await expect(runAgent(modelAgent({ model: openai, strictTools: true }), { tools })).rejects.toThrow(
      /"tag".*labels.*strictTools: false/,
    );
    expect(requests).toEqual([]);
    await runAgent(modelAgent({ model: openai }), { tools: [...tools, clientTool('dim')] });
    expect(requests[0].tools.map((tool: any) => tool.function.strict)).toEqual([false, true]);
  });
});

describe('approval', () => {
  async function asked(kind = 'own') {
    const { openai, requests } = await startProvider(calls([['dim', hall]]), says('Done'));
    const handler = vi.fn(() => 'dimmed');
    const needsApproval = ({ room }: { room: string }) => room === 'hall';
    const tools =
      kind === 'own'
        ? [dimWith(handler, { needsApproval })]
        : { dim: tool({ inputSchema: schema, needsApproval, execute: handler }) };
    const agent = modelAgent({ model: openai, tools });
    const { end, messages } = await runAgent(agent);
    const [interrupt] = end.outcome.interrupts;
    expect(interrupt).toMatchObject({
      reason: 'tool_call',
      toolCallId: 'call_0',
      responseSchema: { required: ['approved'] },
    });
    const resume = (history: Message[], entry = {}) =>
      runAgent(agent, {
        messages: toAgentHistory(history, ['call_0']),
        resume: [{ interruptId: interrupt.id, status: 'resolved', payload: { approved: true }, ...entry }],
      });
    return { handler, messages, resume, requests };
  }

  test.for(['own', 'AI SDK'])('lets an %s tool run, only once given', async (kind) => {
    const { handler, messages, resume, requests } = await asked(kind);
    expect(handler).not.toHaveBeenCalled();
    expect((await resume([...messages, user('Thanks')])).text).toBe('Done');
    expect(handler).toHaveBeenCalledOnce();
    expect(requests[1].messages.slice(2).map((m: any) => m.content)).toEqual(['dimmed', 'Thanks']);
  });

  test.for([
    { payload: { approved: false } },
    { payload: { approved: 'true' } },
    { payload: true },
    { status: 'cancelled' },
  ])('is declined by %j', async (entry) => {
    const { handler, messages, resume } = await asked();
    expect(await resume(messages, entry)).toMatchObject({
      text: 'Done',
      results: [{ error: expect.stringContaining('declined') }],
    });
    expect(handler).not.toHaveBeenCalled();
  });

  test('does not cover other arguments, an answered call or a repeat', async () => {
    const { handler, messages, resume } = await asked();
    await resume(JSON.parse(JSON.stringify(messages).replace('hall', 'vault')));
    await resume([
      ...messages,
      { id: 'x', role: 'tool', toolCallId: 'call_0', content: '{"approved":true}' },
    ]);
    await resume(messages, { interruptId: 'call_0' });
    expect(handler).not.toHaveBeenCalled();
    await resume([...messages, ...messages]);
    expect(handler).toHaveBeenCalledOnce();
  });
});

test('an AI SDK tool whose output is an error has failed', async () => {
  const { openai } = await startProvider(calls([['dim', hall]]), says('Sorry'));
  const dim = tool({
    inputSchema: schema,
    execute: () => 'No power',
    toModelOutput: ({ output }) => ({ type: 'error-text', value: output }),
  });
  const { messages } = await runAgent(modelAgent({ model: openai, tools: { dim } }));
  expect(messages.find(({ role }) => role === 'tool')).toMatchObject({ error: 'No power' });
});

test('an AI SDK tool may be deferred, and described by a function, as in version 7', async () => {
  const { openai, requests } = await startProvider(says('Done'));
  const description = ({ context }: any) => `Dims the lights of ${context.user}`;
  const dim: any = { inputSchema: schema, description, deferLoading: true };
  await runAgent(modelAgent({ model: openai, tools: { dim } }));
  expect(requests[0].tools).toMatchObject([{ function: { description: 'Dims the lights of u1' } }]);
});

test('an AI SDK tool gets its context, and may give a file, in the forms of version 7', async () => {
  const { openai } = await startProvider(calls([['dim', hall]]), says('Done'));
  const dim = tool({
    inputSchema: schema,
    execute: (_, { context }: any) => context.user,
    toModelOutput: ({ output }): any => ({
      type: 'content',
      value: [{ type: 'file', mediaType: 'image/png', data: { type: 'data', data: Buffer.from(output) } }],
    }),
  });
  const { messages } = await runAgent(modelAgent({ model: openai, tools: { dim } }));
  expect(messages.find(({ role }) => role === 'tool')!.content).toEqual([
    { type: 'image', source: { type: 'data', value: btoa('u1'), mimeType: 'image/png' } },
  ]);
});
