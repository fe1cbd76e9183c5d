import { fileURLToPath } from 'node:url';
import { toNodeHandler } from '@modelcontextprotocol/node';
import { createMcpHandler } from '@modelcontextprotocol/server';
import { modelAgent, type Agent, type McpServerOptions } from 'heddle/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { askAsApp, namesIn, toolCall } from '../../../../test/mcp/app.js';
import { serveOverSse, serverWith, serveTools, WITH_APP, words } from '../../../../test/mcp/servers.js';
import { calls, runAgent, says, startProvider } from '../../../../test/model-provider.js';
import { talkTo } from '../../../../test/providers/talk.js';
import { forever, gate, listen, startRuntime } from '../../../../test/runtime.js';

const show = { name: 'show', ...WITH_APP };

/** A runtime with one server, whose agent is wrapped as an app might wrap it. */
async function connectTo(a: McpServerOptions) {
  const inner = modelAgent({ model: 'unused', mcpServers: { a } });
  const wrapped: Agent = (input, run) => inner(input, { ...run });
  const runtime = await startRuntime(wrapped);
  return {
    ...runtime,
    call: (name: string, user = 'ann') => askAsApp(runtime, toolCall('a', name), { user }),
  };
}

describe('users', () => {
  test('have a session each, with their latest headers, and the oldest makes room', async () => {
    const { url, sent, received, sessions } = await serveTools(show);
    let token = 0;
    const { call, close } = await connectTo({
      url,
      headers: async ({ user }) => ({ 'x-user': user, 'x-token': `${token}` }),
      maxConnections: 2,
    });
    await Promise.all([call('show', 'ann'), call('show', 'bob'), call('show', 'ann')]);
    token++;
    await call('show', 'ann');
    expect([sessions.size, sent('tools/call').at(-1)!.headers['x-token']]).toEqual([2, '1']);
    const usersOf = (id: string) => [
      ...new Set(
        received
          .filter(({ headers }) => headers['mcp-session-id'] === id)
          .map(({ headers }) => headers['x-user']),
      ),
    ];
    await call('show', 'cy');
    await expect.poll(() => [...sessions.keys()].map(usersOf)).toEqual([['ann'], ['cy']]);
    await close();
    expect(sessions.size).toBe(0);
  });

  test('are refused while every connection is in use, and an idle one closes', async () => {
    const done = gate<object>();
    const { url, sent, sessions } = await serveTools({ ...show, run: () => done.wait });
    const { call } = await connectTo({ url, headers: () => ({}), maxConnections: 1, idleTimeoutMs: 20 });
    const first = call('show');
    await expect.poll(() => sent('tools/call').length).toBe(1);
    expect((await call('show', 'bob')).error).toContain('maxConnections');
    done.open(words('Done'));
    expect(await first).toEqual(words('Done'));
    await expect.poll(() => sessions.size).toBe(0);
  });
});

describe('a server', () => {
  test('that is away costs its own tools, and is used once it is back', async () => {
    const [good, flaky] = [await serveTools({ name: 'good' }), await serveTools({ name: 'flaky' })];
    flaky.intercept = (_, response) => response.destroy();
    const { openai, requests } = await startProvider(says('Hello'));
    const locked = { url: good.url, headers: () => Promise.reject(new Error('No token')) };
    const mcpServers = {
      flaky: { url: flaky.url },
      good: { url: good.url },
      gone: { command: '/no/such/program' },
      locked,
    };
    const runtime = await startRuntime(modelAgent({ model: openai, mcpServers }));
    const chat = runtime.client().chat();
    await chat.send('One');
    flaky.intercept = undefined;
    await chat.send('Two');
    expect(requests.map(namesIn)).toEqual([['good'], ['flaky', 'good']]);
    expect(new Set(runtime.logged.map(({ message }) => message))).toEqual(
      new Set(['flaky', 'gone', 'locked'].map((id) => `The MCP server "${id}" could not be reached.`)),
    );
  });

  test('that hangs is waited for once', async () => {
    const served = await serveTools(show);
    served.intercept = () => true;
    const { openai, requests } = await startProvider(says('Hello'));
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const agent = modelAgent({ model: openai, mcpServers: { a: { url: served.url, connectTimeoutMs: 50 } } });
    expect((await runAgent(agent)).text).toBe('Hello');
    expect(warn).toHaveBeenCalledOnce();
    // With the clock stopped, a run that waited would never end.
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    expect((await runAgent(agent)).text).toBe('Hello');
    expect([requests.map(namesIn), served.sent('initialize').length]).toEqual([[[], []], 1]);
  });

  test('that has lost its sessions gets each call once, in a new one', async () => {
    const run = vi.fn(() => words('Done'));
    const { url, sessions } = await serveTools({ ...show, run });
    const { call } = await connectTo({ url });
    await call('show');
    sessions.clear();
    expect(await Promise.all([call('show'), call('show')])).toEqual([words('Done'), words('Done')]);
    expect([run.mock.calls.length, sessions.size]).toEqual([3, 1]);
  });

  test.each(['before', 'within'])('that breaks off %s its answer is not asked again', async (when) => {
    const served = await serveTools(show);
    const { call } = await connectTo({ url: served.url });
    served.intercept = (message, response) =>
      message?.method === 'tools/call' &&
      (when === 'before'
        ? response.destroy()
        : response.writeHead(200, { 'content-type': 'text/event-stream' }).end(':\n\n'));
    expect((await call('show')).error).toBe(
      'The MCP server "a" gave no usable answer. The request may have run, and was not repeated.',
    );
    expect(served.sent('tools/call')).toHaveLength(1);
    served.intercept = undefined;
    expect(await call('show')).toEqual(words('show'));
  });

  test('is told to give up a call at Stop, and at its time limit', async () => {
    const signals: AbortSignal[] = [];
    const { url } = await serveTools({ ...show, run: (_, signal) => (signals.push(signal), forever.wait) });
    const { openai } = await startProvider(calls([['show', {}]]));
    const { chat } = await talkTo({ model: openai, mcpServers: { a: { url } } });
    void chat.send('Show');
    await expect.poll(() => signals.length).toBe(1);
    chat.stop();
    await expect.poll(() => signals[0]!.aborted).toBe(true);

    const { call } = await connectTo({ url, timeoutMs: 200 });
    expect((await call('show')).error).toBe('The MCP server "a" took longer than 200 ms.');
    await expect.poll(() => signals[1]?.aborted).toBe(true);
  });

  test.each([
    ['HTTP without sessions', () => listen(toNodeHandler(createMcpHandler(() => serverWith([show]))))],
    ['the older SSE transport', () => serveOverSse(() => serverWith([show]))],
    [
      'only the newer protocol',
      () => listen(toNodeHandler(createMcpHandler(() => serverWith([show]), { legacy: 'reject' }))),
    ],
  ])('that speaks %s works too', async (_, serve) => {
    const runtime = await connectTo({ url: (await serve()).url });
    expect(await runtime.call('show')).toMatchObject(words('show'));
    expect(await askAsApp(runtime, { serverId: 'a', method: 'ping' })).toEqual({});
  });
});

test('a program gets only its own variables, starts again after it dies, and ends with the runtime', async () => {
  vi.stubEnv('MODEL_KEY', 'secret');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { call, close } = await connectTo({
    command: process.execPath,
    args: [fileURLToPath(new URL('../../../../test/mcp/mortal.js', import.meta.url))],
    env: ({ user }) => ({ OWNER: user }),
    connectTimeoutMs: 30_000,
  });
  const first = (await call('who')).structuredContent;
  expect([first.env.OWNER, first.env.MODEL_KEY]).toEqual(['ann', undefined]);
  expect((await call('die')).error).toContain('may have run');
  const { pid } = (await call('who')).structuredContent;
  expect(pid).not.toBe(first.pid);
  await close();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});
