import { defineTool } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { backends } from '../../test/backends.js';
import { callsOf, forever, gate, lines, until } from '../../test/runtime.js';

const tool = (name: string, handler: (args: any, context: any) => unknown, schema?: z.ZodType) =>
  defineTool({ name, description: name, schema, handler });
const resultsOf = ({ messages }: any) => messages.filter(({ role }: any) => role === 'tool');
const ask = defineTool({
  name: 'ask',
  description: 'Ask',
  schema: z.object({ question: z.string() }),
  human: true,
});

describe.each(backends)('tools with $name', ({ connect }) => {
  test('answers three parallel calls, one of which throws, in one follow-up', async () => {
    const agent = scriptedAgent([['a', 'b', 'c'].map((id) => ({ tool: id, id })), 'Done']);
    const started = gate();
    const tools = [
      tool('a', () => started.wait.then(() => ({ n: 1 }))),
      tool('b', () => Promise.reject(new Error('No b'))),
      tool('c', () => started.open()),
    ];
    const chat = (await connect(agent)).chat({ tools });
    await chat.send('Go');
    expect(agent.requests).toHaveLength(2);
    expect(resultsOf(agent.requests[1])).toMatchObject([
      { content: '{"n":1}' },
      { content: 'No b', error: 'No b' },
      { content: 'null' },
    ]);
    expect(callsOf(chat).map(({ status }) => status)).toEqual(['complete', 'error', 'complete']);
  });

  test('goes from inProgress through executing to complete, with partial arguments', async () => {
    const agent = scriptedAgent([{ tool: 'dim', args: { room: 'kitchen' } }, 'Done'], { paused: true });
    const done = gate<string>();
    const chat = (await connect(agent)).chat({ tools: [tool('dim', () => done.wait)] });
    const seen = new Set();
    chat.snapshot$.subscribe(() => callsOf(chat).forEach(({ status }) => seen.add(status)));
    const sending = chat.send('Go');
    agent.step(3);
    await until(chat, () => callsOf(chat)[0]?.args.room === 'kit');
    agent.resume();
    await until(chat, ({ run }) => run?.status === 'finished');
    expect(chat.snapshot.status).toBe('running');
    done.open('dimmed');
    await sending;
    expect([...seen]).toEqual(['inProgress', 'executing', 'complete']);
  });

  test('starts no follow-up and no handler for a call that the server answered', async () => {
    const handler = vi.fn();
    const agent = scriptedAgent([{ tool: 'find', result: 'found' }]);
    await (await connect(agent)).chat({ tools: [tool('find', handler)] }).send('Go');
    expect([agent.requests.length, handler.mock.calls]).toEqual([1, []]);
  });

  test('runs a handler once, though later streams and snapshots repeat its call', async () => {
    const handler = vi.fn(() => 'ok');
    const call = { tool: 'find', id: 'c' };
    const agent = scriptedAgent(({ messages }) =>
      messages.length === 1
        ? [call, call]
        : [
            call,
            {
              event: { type: 'MESSAGES_SNAPSHOT', messages: messages.filter(({ role }) => role !== 'tool') },
            },
          ],
    );
    const chat = (await connect(agent)).chat({ tools: [tool('find', handler)] });
    await chat.send('Go');
    await chat.send('Again');
    expect([handler.mock.calls.length, agent.requests.length]).toEqual([1, 3]);
    expect(callsOf(chat)).toMatchObject([{ status: 'complete', function: { arguments: '{}' } }]);
  });

  test('runs a call that only a snapshot shows', async () => {
    const caller = {
      id: 'm',
      role: 'assistant',
      toolCalls: [{ id: 'c', type: 'function', function: { name: 'find', arguments: '' } }],
    } as any;
    const agent = scriptedAgent(({ messages }) =>
      messages.length > 1
        ? 'Done'
        : { event: { type: 'MESSAGES_SNAPSHOT', messages: [...messages, caller] } },
    );
    const chat = (await connect(agent)).chat({ tools: [tool('find', () => 'ok')] });
    await chat.send('Go');
    expect(lines(chat.snapshot).slice(2)).toEqual(['tool: ok', 'assistant: Done']);
  });

  test('stops at the cap when the model calls a tool in every run', async () => {
    const handler = vi.fn();
    const chat = (await connect(scriptedAgent(() => ({ tool: 'again' })))).chat({
      tools: [tool('again', handler)],
    });
    await chat.send('Go');
    expect(handler).toHaveBeenCalledTimes(20);
    expect(chat.snapshot).toMatchObject({
      status: 'error',
      error: { code: 'limit', message: expect.stringContaining('maxToolRounds') },
    });
    expect(callsOf(chat).at(-1)!.status).toBe('interrupted');
  });

  test('reads blank arguments as {}, and null as absent', async () => {
    const handler = vi.fn();
    const schema = z.object({ level: z.number().optional(), note: z.string().nullable().optional() });
    const agent = scriptedAgent([
      ['', ' \n', '{"level":null,"note":null}'].map((args) => ({ tool: 'dim', args })),
      'Done',
    ]);
    await (await connect(agent)).chat({ tools: [tool('dim', handler, schema)] }).send('Go');
    expect(handler.mock.calls.map(([args]) => args)).toStrictEqual([{}, {}, { note: null }]);
  });

  test.each([
    ['cut-off arguments', 'dim', '{"level":2', /complete JSON object/],
    ['arguments that are no object', 'dim', '[20]', /complete JSON object/],
    ['arguments against the schema', 'dim', '{"level":"low"}', /level/],
    [
      'arguments that nest too deeply',
      'dim',
      `{"level":${'['.repeat(200)}${']'.repeat(200)}}`,
      /maxJsonDepth/,
    ],
    ['an unknown tool', 'dimm', '{}', /no tool "dimm".*dim/],
  ])('gives the model an error for %s, and runs no handler', async (_, name, args, error) => {
    const handler = vi.fn();
    const agent = scriptedAgent([{ tool: name, args }, 'Sorry']);
    await (
      await connect(agent)
    )
      .chat({ tools: [tool('dim', handler, z.object({ level: z.number() }))] })
      .send('Go');
    const [, caller, result] = agent.requests[1]!.messages as any[];
    expect([handler.mock.calls, result.error]).toEqual([[], expect.stringMatching(error)]);
    expect(JSON.parse(caller.toolCalls[0].function.arguments).constructor).toBe(Object);
  });

  test('aborts a handler on stop, and still pairs each call with one result', async () => {
    const running = gate<AbortSignal>();
    const agent = scriptedAgent([
      [
        { tool: 'slow', id: 's' },
        { tool: 'quick', id: 'q' },
      ],
      'Done',
    ]);
    const tools = [
      tool('slow', (_, { signal }) => (running.open(signal), forever.wait)),
      tool('quick', () => 'ok'),
    ];
    const chat = (await connect(agent)).chat({ tools });
    const sending = chat.send('Go');
    const signal = await running.wait;
    await until(chat, () => callsOf(chat)[1]?.status === 'complete');
    chat.stop();
    await sending;
    expect([signal.aborted, chat.snapshot.status, callsOf(chat)[0]!.status]).toEqual([
      true,
      'idle',
      'interrupted',
    ]);
    await chat.send('Never mind');
    expect(agent.requests[1]!.messages.slice(2)).toMatchObject([
      { toolCallId: 's', error: expect.stringContaining('interrupted') },
      { toolCallId: 'q', content: 'ok' },
      { role: 'user' },
    ]);
  });

  test('discards the result of a thread that was left, and can run the call again', async () => {
    const [running, late] = [gate<AbortSignal>(), gate<string>()];
    const handler = vi.fn((_, { signal }): unknown => (running.open(signal), late.wait));
    const agent = scriptedAgent([{ tool: 'slow', id: 's' }, 'Done']);
    const chat = (await connect(agent)).chat({ tools: [tool('slow', handler)] });
    const { threadId } = chat.snapshot;
    const sending = chat.send('Go');
    const signal = await running.wait;
    chat.switchThread('other');
    chat.switchThread(threadId);
    late.open('stale');
    await sending;
    await until(chat, ({ status }) => status === 'idle');
    expect([signal.aborted, callsOf(chat)[0]!.status, agent.requests.length]).toEqual([
      true,
      'interrupted',
      1,
    ]);

    handler.mockReturnValue('fresh');
    await Promise.all([chat.runToolCall('s'), chat.runToolCall('s')]);
    expect([lines(chat.snapshot).slice(2), handler.mock.calls.length]).toEqual([
      ['tool: fresh', 'assistant: Done'],
      2,
    ]);
  });

  test('offers the tools and context of the moment, those registered just after sending too', async () => {
    const agent = scriptedAgent(() => 'Done');
    const client = await connect(agent);
    const chat = client.chat();
    const counts: number[] = [];
    chat.registry.snapshot$.subscribe(({ tools }) => counts.push(tools.length));
    let page = 'home';
    const sending = chat.send('One');
    const remove = client.registry.add({ tools: [tool('dim', () => {}, z.object({ level: z.number() }))] });
    client.registry.add({ agentId: 'other', tools: [tool('hidden', () => {})] });
    chat.registry.add(() => ({ context: [{ description: 'Page', value: { page } }] }));
    await sending;
    remove();
    page = 'settings';
    await chat.send('Two');
    expect(agent.requests).toMatchObject([
      {
        tools: [{ name: 'dim', parameters: { properties: { level: { type: 'number' } } } }],
        context: [{ value: '{"page":"home"}' }],
      },
      { tools: [], context: [{ value: '{"page":"settings"}' }] },
    ]);
    expect(counts).toEqual([0, 1, 1, 1, 0]);
  });

  test('waits for a human tool, and sends its one answer with the other results', async () => {
    const agent = scriptedAgent([
      [{ tool: 'ask', id: 'q', args: { question: 'Sure?' } }, { tool: 'find' }],
      'Done',
    ]);
    const chat = (await connect(agent)).chat({ tools: [ask, tool('find', () => 'found')] });
    await chat.send('Go');
    expect([chat.snapshot.status, callsOf(chat)[0]!.awaitsUser, agent.requests.length]).toEqual([
      'waiting',
      true,
      1,
    ]);
    await Promise.all([chat.respond('q', { yes: true }), chat.respond('q', { yes: false })]);
    expect(agent.requests).toHaveLength(2);
    expect(resultsOf(agent.requests[1])).toMatchObject([{ content: '{"yes":true}' }, { content: 'found' }]);
  });

  test('does not put an invalid call to a person', async () => {
    const agent = scriptedAgent([{ tool: 'ask' }, 'Sorry']);
    const chat = (await connect(agent)).chat({ tools: [ask] });
    await chat.send('Go');
    expect([chat.snapshot.status, callsOf(chat)[0]!.status]).toEqual(['idle', 'error']);
  });

  test('declines a question when the user types instead, but not for a message queued earlier', async () => {
    const agent = scriptedAgent([{ tool: 'ask', args: { question: 'Sure?' } }, 'Fine']);
    const chat = (await connect(agent)).chat({ tools: [ask] });
    await Promise.all([chat.send('Go'), chat.send('Queued')]);
    expect([chat.snapshot.status, agent.requests.length]).toEqual(['waiting', 1]);
    await chat.send('No');
    expect(agent.requests[1]!.messages.slice(2)).toMatchObject([
      { error: expect.stringContaining('declined') },
      { content: 'Queued' },
      { content: 'No' },
    ]);
  });

  const approval = [
    { tool: 'erase', id: 'c' },
    { interrupt: { id: 'i', reason: 'tool_call', toolCallId: 'c' } },
  ];

  test('resumes an interrupt once, and leaves its call for the agent to answer', async () => {
    const agent = scriptedAgent([approval, [{ tool: 'erase', id: 'c', result: 'erased' }, 'Done']]);
    const chat = (await connect(agent)).chat();
    const statuses = new Set();
    await chat.send('Go');
    chat.snapshot$.subscribe(() => statuses.add(callsOf(chat)[0]!.status));
    expect(chat.snapshot).toMatchObject({ status: 'waiting', interrupts: [{ id: 'i' }] });
    await Promise.all([chat.resume('i', { approved: true }), chat.resume('i', { approved: true })]);
    expect(agent.requests.slice(1)).toMatchObject([
      { resume: [{ interruptId: 'i', status: 'resolved', payload: { approved: true } }], messages: [{}, {}] },
    ]);
    expect([chat.snapshot.interrupts, callsOf(chat).length, statuses.has('interrupted')]).toEqual([
      [],
      1,
      false,
    ]);
  });

  test('cancels an interrupt when the user types instead', async () => {
    const agent = scriptedAgent([approval, 'Fine']);
    const chat = (await connect(agent)).chat();
    await chat.send('Go');
    await chat.send('No');
    expect(agent.requests[1]!.resume).toEqual([{ interruptId: 'i', status: 'cancelled' }]);
    expect(lines(chat.snapshot).slice(-2)).toEqual(['user: No', 'assistant: Fine']);
  });
});

test('defineTool refuses a name or a schema that providers would', () => {
  expect(() => tool('dim the light', () => {})).toThrow(/tool’s name/);
  expect(() => tool('dim', () => {}, z.string())).toThrow(/must be an object/);
});
