import { RunAgentInputSchema } from '@ag-ui/core/schemas';
import { defineTool } from 'heddle';
import { modelAgent, remoteAgent, withOpenGenerativeUI, type Agent } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { serveAgent } from '../../test/backends.js';
import { calls, runAgent, says, startProvider } from '../../test/model-provider.js';
import { callsOf, runInput, startRuntime, until } from '../../test/runtime.js';

const tool = 'generateSandboxedUi';
const args = { css: 'p{}', html: '<p>Hi</p>' };
const on = { openGenerativeUI: true };

test('a model gets the tool and a turn after its call, and the thread is whole with no browser', async () => {
  const { openai, requests } = await startProvider(
    calls([[tool, { ...args, jsFunctions: null }]]),
    says('There.'),
  );
  const server = await startRuntime(modelAgent({ model: openai }), {
    openGenerativeUI: { instructions: 'Use teal.' },
  });
  await (await server.request('POST', '/agent/default/run', runInput('t'))).text();

  const { description, parameters } = requests[0].tools[0].function;
  expect(description).toMatch(/sandboxed[^]*Use teal\.$/);
  expect(Object.keys(parameters.properties).join()).toBe(
    'initialHeight,placeholderMessages,css,html,jsFunctions,jsExpressions',
  );
  expect(requests[1].messages.map(({ role }: any) => role).slice(-3)).toEqual(['user', 'assistant', 'tool']);

  const chat = server.client().chat({ threadId: 't' });
  const { messages, run } = await until(chat, ({ status }) => status === 'idle');
  expect(messages.map(({ role }) => role).sort()).toEqual([
    'activity',
    'assistant',
    'assistant',
    'tool',
    'user',
  ]);
  expect(messages.find(({ role }) => role === 'activity')!.content).toMatchObject({
    html: [args.html],
    generating: false,
  });
  expect(callsOf(chat)).toMatchObject([{ status: 'complete' }]);
  expect(run).toMatchObject({ pendingToolCallIds: [], usage: [{ inputTokens: 10 }, { inputTokens: 10 }] });
});

test('a remote agent is asked again with the result and its own state, under a new run id', async () => {
  const agent = scriptedAgent([[{ state: { n: 1 } }, { tool, args }], 'There.']);
  const chat = (await startRuntime(remoteAgent({ url: await serveAgent(agent) }), on)).client().chat();
  await chat.send('Build it');
  const [first, second] = agent.requests.map((input) => RunAgentInputSchema.parse(input));
  expect(second!.messages.map(({ role }) => role)).toEqual(['user', 'assistant', 'tool']);
  expect(second!.state).toEqual({ n: 1 });
  expect(second!.runId).not.toBe(first!.runId);
  expect(chat.snapshot).toMatchObject({ status: 'idle', run: { id: first!.runId } });
});

test('leaves the app’s own calls to the browser, for one follow-up', async () => {
  const { openai, requests } = await startProvider(
    calls([
      [tool, args],
      ['ring', {}],
    ]),
    says('Both done.'),
  );
  const ring = defineTool({ name: 'ring', description: 'Rings', handler: () => 'Rang' });
  const chat = (await startRuntime(modelAgent({ model: openai }), on)).client().chat({ tools: [ring] });
  const outcomes: unknown[] = [];
  chat.events$.subscribe((event) => event.type === 'RUN_FINISHED' && outcomes.push(event.outcome));
  await chat.send('Build it');
  expect(outcomes[0]).toEqual({ type: 'success', pendingToolCallIds: ['call_1'] });
  expect(callsOf(chat).map(({ status }) => status)).toEqual(['complete', 'complete']);
  expect(requests).toHaveLength(2);
});

test('answers its call and keeps a question that ends the same run', async () => {
  const agent = scriptedAgent([[{ tool, args }, { interrupt: { id: 'q', reason: 'input_required' } }]]);
  const { results, end } = await runAgent(withOpenGenerativeUI(agent));
  expect(results).toHaveLength(1);
  expect(end.outcome).toMatchObject({ type: 'interrupt' });
});

test.each(['{"html":"<p', '{"css":"p{}"}'])('tells the agent what is wrong with %s', async (bad) => {
  const agent = scriptedAgent([{ tool, args: bad }, { tool, args }, 'Mended.']);
  const { results, text } = await runAgent(withOpenGenerativeUI(agent));
  expect(results.map(({ error }) => error)).toEqual([
    expect.stringContaining('Call the tool again'),
    undefined,
  ]);
  expect(agent.requests[1]!.messages.at(-1)).toMatchObject({ error: results[0].error });
  expect(text).toBe('Mended.');
});

test.each([
  ['chunks with no ids', { type: 'TOOL_CALL_CHUNK', toolCallName: tool, delta: JSON.stringify(args) }],
  [
    'a snapshot alone',
    {
      type: 'MESSAGES_SNAPSHOT',
      messages: [
        {
          id: 'a',
          role: 'assistant',
          toolCalls: [
            { id: 'c', type: 'function', function: { name: tool, arguments: JSON.stringify(args) } },
          ],
        },
      ],
    },
  ],
])('reads a call from %s', async (_, event) => {
  const agent: Agent = async function* ({ messages }) {
    if (messages.at(-1)!.role === 'user') yield event as never;
    yield { type: 'RUN_FINISHED' } as never;
  };
  const { events, results } = await runAgent(withOpenGenerativeUI(agent));
  expect(events.find(({ type }) => type === 'ACTIVITY_SNAPSHOT')).toMatchObject({
    messageId: `${results[0].toolCallId}-activity`,
  });
});

test('doubles nothing as middleware under the runtime’s option', async () => {
  const agent = scriptedAgent([{ tool, args }, 'There.']);
  const server = await startRuntime(withOpenGenerativeUI(agent, { instructions: 'Mine.' }), on);
  const body = await (await server.request('POST', '/agent/default/run', runInput('t'))).text();
  expect(body.match(/ACTIVITY_SNAPSHOT|TOOL_CALL_RESULT|htmlComplete/g)).toHaveLength(3);
  expect(agent.requests[0]!.tools).toMatchObject([{ description: expect.stringMatching(/Mine\.$/) }]);
  expect(server.logged).toEqual([]);
});

test('stops an agent that never ends', async () => {
  const agent = scriptedAgent(() => ({ tool, args }));
  expect((await runAgent(withOpenGenerativeUI(agent))).end).toMatchObject({
    type: 'RUN_ERROR',
    code: 'limit',
  });
  expect(agent.requests).toHaveLength(20);
});

test('gives no tool to a run outside a thread', async () => {
  const agent = scriptedAgent(['A title']);
  await runAgent(withOpenGenerativeUI(agent), { forwardedProps: { heddle: { ephemeral: true } } });
  expect(agent.requests[0]!.tools).toEqual([]);
});

test('serves the frame’s page to anyone, in a sandbox, for the app’s own pages to embed', async () => {
  const server = await startRuntime(scriptedAgent([]), {
    identify: () => null,
    allowedOrigins: ['https://app.example.com'],
  });
  const { status, headers } = await server.request('GET', '/sandbox');
  expect(status).toBe(200);
  expect(headers.get('content-security-policy')).toContain(
    "sandbox allow-scripts; frame-ancestors 'self' https://app.example.com;",
  );
});
