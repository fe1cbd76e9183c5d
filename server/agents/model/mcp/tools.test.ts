import { defineServerTool, modelAgent, type ModelAgentOptions } from 'heddle/server';
import { describe, expect, test, vi } from 'vitest';
import { askAsApp, namesIn, toolCall } from '../../../../test/mcp/app.js';
import {
  serveMcp,
  serverWith,
  serveTools,
  WITH_APP,
  words,
  type TestTool,
} from '../../../../test/mcp/servers.js';
import { calls, runAgent, says, startProvider } from '../../../../test/model-provider.js';
import { talkTo } from '../../../../test/providers/talk.js';
import { callsOf, startRuntime } from '../../../../test/runtime.js';

const callsTo = (...names: string[]) => calls(names.map((name) => [name, {}]));
const only = (...visibility: string[]) => ({ _meta: { ui: { visibility } } });

describe('the model', () => {
  test('reads a result’s content, and the app gets the whole of it', async () => {
    const whole = { ...words('Sunny'), structuredContent: { degrees: 21 }, _meta: { station: 7 } };
    const { url, sent } = await serveTools(
      { name: 'weather', _meta: { 'ui/resourceUri': 'ui://old' }, run: () => whole },
      { name: 'broken', ...WITH_APP, run: () => ({ ...words('No such city'), isError: true }) },
      { name: 'data', run: () => ({ content: [], structuredContent: { rows: 3 } }) },
      { name: 'throws', run: () => Promise.reject(new Error('Out of order')) },
      { name: 'photo', run: () => ({ content: [{ type: 'image', data: 'AAAA', mimeType: 'image/png' }] }) },
    );
    const { openai, requests } = await startProvider(
      calls([
        ['weather', { city: 'Oslo', day: null }],
        ['broken', {}],
        ['data', {}],
        ['throws', {}],
        ['photo', {}],
      ]),
      says('Done'),
    );
    const { events, results } = await runAgent(modelAgent({ model: openai, mcpServers: { a: { url } } }));
    expect(sent('initialize')[0]!.params.capabilities.extensions).toEqual({
      'io.modelcontextprotocol/ui': { mimeTypes: ['text/html;profile=mcp-app'] },
    });
    expect(requests[1].messages.slice(2).map(({ content }: any) => content)).toMatchObject([
      'Sunny',
      expect.stringContaining('No such city'),
      '{"rows":3}',
      expect.stringContaining('Out of order'),
      '[The image follows these results]',
      [{}, { image_url: { url: 'data:image/png;base64,AAAA' } }],
    ]);
    expect(results.filter(({ error }) => error)).toHaveLength(2);
    const after = (id: string): any =>
      events[events.findIndex((event) => event.type === 'TOOL_CALL_RESULT' && event.toolCallId === id) + 1];
    expect(after('call_0').content).toMatchObject({
      resourceUri: 'ui://old',
      toolInput: { city: 'Oslo', day: null },
      result: whole,
    });
    expect(after('call_1').content.result.isError).toBe(true);
  });

  test('gets names and schemas that providers accept, each name once', async () => {
    const union = {
      type: 'object',
      oneOf: [{ properties: { id: { type: 'number' } } }, { properties: { url: {} } }],
    };
    const a = await serveTools(
      { name: 'find', inputSchema: union },
      { name: 'own' },
      { name: 'files.read' },
      { name: 'files/read' },
      { name: '3d' },
      { name: 'x'.repeat(100) },
    );
    const b = await serveTools(
      { name: 'find', run: () => words('from b') },
      { name: 'poll', ...only('app') },
    );
    const { openai, requests } = await startProvider(
      callsTo('b_find', 'a_files_read', 'own', 'poll'),
      says('Done'),
    );
    const own = defineServerTool({ name: 'own', description: 'Own', handler: () => 'mine' });
    const agent = modelAgent({
      model: openai,
      tools: [own],
      mcpServers: { a: { url: a.url }, b: { url: b.url } },
    });
    await runAgent(agent, { tools: [{ name: 'find', description: 'The page’s', parameters: {} }] });
    expect(namesIn(requests[0])).toEqual([
      'own',
      'find',
      'a_own',
      'files_read',
      'a_files_read',
      '_3d',
      expect.stringMatching(/^x{55}_\w{8}$/),
      'b_find',
    ]);
    expect(requests[0].tools[1].function).toEqual({
      name: 'find',
      strict: false,
      parameters: { type: 'object', properties: { id: { type: 'number' }, url: {} } },
    });
    expect(requests[1].messages.slice(2).map(({ content }: any) => content)).toEqual([
      'from b',
      'files/read',
      'mine',
      expect.stringContaining('There is no tool named'),
    ]);
  });

  test('of Google’s gets schemas that its package would refuse, in a form that it takes', async () => {
    const properties = {
      from: { type: 'string' },
      to: { $ref: '#/properties/from' },
      lost: { $ref: '#/nowhere' },
      size: { enum: [1, 'all'] },
      tags: { type: 'array' },
    };
    const { url } = await serveTools({ name: 'route', inputSchema: { type: 'object', properties } });
    const { google, requests } = await startProvider([
      { candidates: [{ content: { parts: [{ text: 'Hello' }] }, finishReason: 'STOP' }] },
    ]);
    expect((await runAgent(modelAgent({ model: google, mcpServers: { a: { url } } }))).text).toBe('Hello');
    const [{ parameters, parametersJsonSchema }] = requests[0].tools[0].functionDeclarations;
    expect((parameters ?? parametersJsonSchema).properties).toMatchObject({
      size: { description: 'One of [1,"all"].' },
      tags: { items: {} },
    });
  });

  test('goes on after a result that no event can hold', async () => {
    const { url } = await serveTools({ name: 'dump', run: () => words('x'.repeat(30_000)) });
    const { openai } = await startProvider(callsTo('dump'), says('Too much'));
    const { say, chat } = await talkTo(
      { model: openai, mcpServers: { a: { url } } },
      {},
      { limits: { maxEventSize: 20_000 } },
    );
    expect(await say('Dump')).toBe('Too much');
    expect(JSON.stringify(callsOf(chat))).toContain('too large to keep');
  });
});

describe('approval', () => {
  test('holds a call until the user gives it', async () => {
    const { url, sent } = await serveTools({ name: 'order' }, { name: 'look' });
    const { openai } = await startProvider(callsTo('order', 'look'), says('Ordered'));
    const agent = modelAgent({ model: openai, mcpServers: { shop: { url, needsApproval: ['order'] } } });
    const { end, messages } = await runAgent(agent);
    const [{ id, message }] = end.outcome.interrupts;
    expect([message, sent('tools/call').length]).toEqual(['Allow the assistant to run order?', 1]);
    const resume = [{ interruptId: id, status: 'resolved' as const, payload: { approved: true } }];

    const other = await serveTools({ name: 'order' });
    const moved = await runAgent(modelAgent({ model: openai, mcpServers: { other: { url: other.url } } }), {
      messages,
      resume,
    });
    expect([moved.results[0].error, other.sent('tools/call')]).toEqual([
      expect.stringContaining('no longer there'),
      [],
    ]);
    expect((await runAgent(agent, { messages, resume })).results).toMatchObject([{ content: 'order' }]);
  });

  test.each<[string, ModelAgentOptions['toolApproval']]>([
    ['rule', { drop: 'denied' }],
    ['function', ({ toolCall }) => (toolCall.toolName === 'drop' ? 'denied' : undefined)],
  ])('by a %s still holds for a tool that a clash has renamed', async (_, toolApproval) => {
    const [a, b] = [await serveTools({ name: 'drop' }), await serveTools({ name: 'drop' })];
    const { openai } = await startProvider(callsTo('b_drop'), says('No'));
    const { results } = await runAgent(
      modelAgent({ model: openai, toolApproval, mcpServers: { a: { url: a.url }, b: { url: b.url } } }),
    );
    expect([results[0].error, b.sent('tools/call')]).toEqual([expect.stringContaining('not allowed'), []]);
  });
});

describe('an app', () => {
  test('can do only what is meant for it', async () => {
    const names = ['order', 'ruled', 'denied', 'inactive'];
    const shop = await serveTools(
      { name: 'show', ...WITH_APP },
      { name: 'think', ...only('model') },
      ...names.map((name) => ({ name })),
    );
    const files = await serveTools({ name: 'erase' });
    const { openai, requests } = await startProvider(says('Never'));
    const needsApproval = vi.fn((_, { toolName }) => toolName === 'order');
    const runtime = await startRuntime(
      modelAgent({
        model: openai,
        mcpServers: { shop: { url: shop.url, needsApproval }, files: { url: files.url } },
        toolApproval: { ruled: 'user-approval', shop_denied: 'denied' },
        activeTools: ['show', 'think', 'order', 'ruled', 'denied', 'erase'],
      }),
    );
    const cases: [unknown, string][] = [
      [toolCall('shop', 'think'), 'no tool "think" for apps'],
      [toolCall('shop', 'erase'), 'no tool "erase" for apps'],
      [toolCall('shop', 'order'), 'needs the user’s approval'],
      [toolCall('shop', 'ruled'), 'needs the user’s approval'],
      [toolCall('shop', 'denied'), 'not allowed'],
      [toolCall('shop', 'inactive'), 'activeTools'],
      [toolCall('files', 'erase'), 'has no apps'],
      [{ ...toolCall(shop.url, 'show'), url: shop.url }, 'has no MCP server'],
      [{ serverId: 'shop', method: 'tools/list' }, 'cannot send "tools/list"'],
      [{ serverId: 'shop', method: 'resources/read', params: { uri: 1 } }, 'not valid'],
      ['ping', 'cannot send'],
    ];
    for (const [request, error] of cases)
      expect(await askAsApp(runtime, request)).toEqual({ error: expect.stringContaining(error) });
    expect([shop.sent('tools/call'), files.sent('tools/call'), requests]).toEqual([[], [], []]);
    expect(await askAsApp(runtime, toolCall('shop', 'show', { page: 2 }))).toEqual(words('show'));
    expect(needsApproval).toHaveBeenLastCalledWith({ page: 2 }, expect.objectContaining({ user: 'ann' }));
  });

  test('gets a page of megabytes, and hears of a change of tools', async () => {
    const tools: TestTool[] = [{ name: 'show', ...WITH_APP }, { name: 'poll' }];
    const server = serverWith(tools);
    const { url } = await serveMcp(() => server);
    const { openai } = await startProvider();
    const runtime = await startRuntime(modelAgent({ model: openai, mcpServers: { a: { url } } }));
    const read = (size: number) =>
      askAsApp(runtime, { serverId: 'a', method: 'resources/read', params: { uri: `ui://${size}` } });
    expect((await read(5e6)).contents[0].text).toHaveLength(5e6);
    expect((await read(9e6)).error).toContain('maxEventSize');

    expect(await askAsApp(runtime, toolCall('a', 'poll'))).toEqual(words('poll'));
    tools[1] = { name: 'poll', ...only('model') };
    await server.sendToolListChanged();
    await expect.poll(() => askAsApp(runtime, toolCall('a', 'poll'))).toHaveProperty('error');
  });
});

test.each([
  [{ a: {} }, 'either a `url` or a `command`'],
  [{ a: { url: 'file:///mcp' } }, 'a `url` like'],
  [{ a: { url: 'http://ann:secret@localhost/mcp' } }, 'password in `headers`'],
  [{ 'a b': { command: 'x' } }, 'a name of'],
  [{ a: { command: 'x', timeoutMs: 0 } }, '`timeoutMs`'],
  [{ a: { command: 'x', needsApproval: 'order' } }, '`needsApproval`'],
  [[{ url: 'http://localhost/mcp' }], 'must be an object'],
])('mcpServers of %j is refused at once', (mcpServers: any, message) => {
  expect(() => modelAgent({ model: 'any', mcpServers })).toThrow(message);
});
