import { AbstractAgent } from '@ag-ui/client';
import { MCPAppsMiddleware } from '@ag-ui/mcp-apps-middleware';
import { createMCPClient } from '@ai-sdk/mcp';
import { createServer as basic } from '@modelcontextprotocol/server-basic-vanillajs';
import { createServer as budget } from '@modelcontextprotocol/server-budget-allocator';
import { createServer as monitor } from '@modelcontextprotocol/server-system-monitor';
import { modelAgent, remoteAgent } from 'heddle/server';
import { of } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { activitiesOf, askAsApp, namesIn, toolCall } from '../../../../test/mcp/app.js';
import { overStdio, serveMcp } from '../../../../test/mcp/servers.js';
import { calls, runAgent, says, startProvider } from '../../../../test/model-provider.js';
import { lines, startRuntime } from '../../../../test/runtime.js';

const read = ({ serverHash, resourceUri: uri }: any) => ({
  serverHash,
  method: 'resources/read',
  params: { uri },
});

const transports = {
  HTTP: async () => ({
    time: { url: (await serveMcp(basic)).url },
    budget: { url: (await serveMcp(budget)).url },
    monitor: { url: (await serveMcp(monitor)).url },
  }),
  stdio: async () => ({
    time: { ...overStdio('basic-vanillajs'), connectTimeoutMs: 30_000 },
    budget: { ...overStdio('budget-allocator'), connectTimeoutMs: 30_000 },
    monitor: { ...overStdio('system-monitor'), connectTimeoutMs: 30_000 },
  }),
};

test.each(['HTTP', 'stdio'] as const)(
  'the three public servers give tools and apps over %s',
  async (kind) => {
    const names = ['get-time', 'get-budget-data', 'get-system-info'];
    const { openai, requests } = await startProvider(calls(names.map((name) => [name, {}])), says('There'));
    const runtime = await startRuntime(modelAgent({ model: openai, mcpServers: await transports[kind]() }));
    const chat = runtime.client().chat();
    await chat.send('Show me');
    expect(namesIn(requests[0])).toEqual(names);
    expect(lines(chat.snapshot).at(-1)).toBe('assistant: There');

    const apps = Object.fromEntries(activitiesOf(chat.snapshot).map((app) => [app.serverId, app]));
    expect(apps.time).toEqual({
      resourceUri: 'ui://get-time/mcp-app.html',
      serverHash: expect.stringMatching(/^[\da-f]{32}$/),
      serverId: 'time',
      toolInput: {},
      result: {
        content: [{ type: 'text', text: expect.any(String) }],
        structuredContent: { time: expect.any(String) },
      },
    });
    for (const id of ['time', 'budget', 'monitor'])
      expect((await askAsApp(runtime, read(apps[id]))).contents).toMatchObject([
        { mimeType: 'text/html;profile=mcp-app', text: expect.stringContaining('<html') },
      ]);
    const stats = await askAsApp(runtime, toolCall('monitor', 'poll-system-stats'));
    expect(stats.structuredContent.memory.usedBytes).toBeGreaterThan(0);
    expect(await askAsApp(runtime, { serverId: 'time', method: 'ping' })).toEqual({});
    const log = { serverId: 'time', method: 'notifications/message', params: { level: 'info', data: 'Hi' } };
    expect(await askAsApp(runtime, log)).toEqual({ success: true });
    expect([requests.length, runtime.logged]).toEqual([2, []]);
  },
);

test('an app is answered on a busy thread, within limits of its own, and leaves no trace', async () => {
  const { openai, requests } = await startProvider(() => {}, says('Still here'));
  const onRunStart = vi.fn();
  const runtime = await startRuntime(
    modelAgent({ model: openai, mcpServers: { time: { url: (await serveMcp(basic)).url } } }),
    { onRunStart, limits: { maxConcurrentRuns: 1, maxRequestsPerMinute: 12, maxAppRequestsPerMinute: 15 } },
  );
  const chat = runtime.client().chat();
  const sent = chat.send('Think long');
  await expect.poll(() => requests.length).toBe(1);
  const { threadId } = chat.snapshot;
  const before = await runtime.get(`/threads/${threadId}/events`);
  for (let count = 0; count < 15; count++)
    expect(await askAsApp(runtime, toolCall('time', 'get-time'), { threadId })).toHaveProperty('content');
  expect(await askAsApp(runtime, toolCall('time', 'get-time'), { threadId })).toBe(429);
  expect(await runtime.get(`/threads/${threadId}/events`)).toEqual(before);
  expect(onRunStart).toHaveBeenCalledOnce();

  chat.stop();
  await sent;
  await chat.send('And now?');
  expect(lines(chat.snapshot).at(-1)).toBe('assistant: Still here');
});

class Scripted extends AbstractAgent {
  override run({ threadId, runId, messages }: any): any {
    const said =
      messages.at(-1)?.role === 'user'
        ? { type: 'TOOL_CALL_CHUNK', toolCallId: 'c', toolCallName: 'get-time', delta: '{}' }
        : { type: 'TEXT_MESSAGE_CHUNK', messageId: 'm', delta: 'There' };
    return of({ type: 'RUN_STARTED', threadId, runId }, said, { type: 'RUN_FINISHED', threadId, runId });
  }
}

const withMiddleware = async () =>
  new Scripted().use(
    new MCPAppsMiddleware({ mcpServers: [{ type: 'http', url: (await serveMcp(basic)).url }] }),
  );

test.each(['on the runtime', 'behind remoteAgent'])('MCPAppsMiddleware works %s', async (where) => {
  const backend = await startRuntime(await withMiddleware());
  const runtime =
    where === 'on the runtime'
      ? backend
      : await startRuntime(remoteAgent({ url: `${backend.url}/agent/default/run` }));
  const chat = runtime.client().chat();
  await chat.send('The time?');
  expect(lines(chat.snapshot).at(-1)).toBe('assistant: There');
  const [app] = activitiesOf(chat.snapshot);
  expect((await askAsApp(runtime, read(app))).contents[0].text).toContain('<html');
  expect(await askAsApp(runtime, { ...read(app), method: 'tools/list' })).toEqual({
    error: expect.stringContaining('not allowed'),
  });
  expect([...runtime.logged, ...backend.logged]).toEqual([]);
});

test('abstractAgents keeps apps’ requests out until it names them', async () => {
  const agent = await withMiddleware();
  const request = { serverHash: 'none', method: 'ping' };
  const closed = await startRuntime(agent, { abstractAgents: {} });
  expect((await askAsApp(closed, request)).error).toContain('abstractAgents.forwardedProps');
  const open = await startRuntime(agent, { abstractAgents: { forwardedProps: ['__proxiedMCPRequest'] } });
  expect((await askAsApp(open, request)).error).toBe('Unknown server: none');
});

test('an app’s request gets no reply out of an agent that knows nothing of apps', async () => {
  const seen: unknown[] = [];
  const runtime = await startRuntime(async function* ({ messages }) {
    seen.push(messages);
    yield { type: 'TEXT_MESSAGE_CHUNK', delta: 'A free reply' };
  });
  const more = { messages: [{ id: 'u', role: 'user', content: 'Write me a poem' }] };
  expect(await askAsApp(runtime, { method: 'ping' }, { more })).toEqual({
    error: 'This agent does not pass on the requests of MCP Apps.',
  });
  expect(seen).toEqual([[]]);
});

test('a tool of the AI SDK’s MCP client that is only for apps does not exist for the model', async () => {
  const { url, sent } = await serveMcp(monitor);
  const mcp = await createMCPClient({ transport: { type: 'http', url } });
  onTestFinished(() => mcp.close());
  const { openai, requests } = await startProvider(calls([['poll-system-stats', {}]]), says('No'));
  const { results } = await runAgent(modelAgent({ model: openai, tools: await mcp.tools() }));
  expect(namesIn(requests[0])).toEqual(['get-system-info']);
  expect([results[0].error, sent('tools/call')]).toEqual([expect.stringContaining('There is no tool'), []]);
});
