import { defineTool } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test, vi } from 'vitest';
import { callsOf, forever, gate, lines, startProxy, startRuntime, until } from '../../test/runtime.js';

describe.each(['websocket', 'sse'] as const)('over %s', (transport) => {
  test('an id that another user has opens as an empty thread of one’s own', async () => {
    const server = await startRuntime(scriptedAgent(() => 'Hello'));
    await server.client().chat({ threadId: 't' }).send('Mine');
    const chat = server.client({ transport, headers: { 'x-user': 'bob' } }).chat({ threadId: 't' });
    await chat.send('Hi');
    expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: Hello']);
  });

  test('a thread id that is not valid fails its own chat, and no other', async () => {
    const client = (await startRuntime(scriptedAgent(['Hello']))).client({ transport });
    const bad = client.chat({ threadId: 'x'.repeat(300) });
    const good = client.chat();
    await Promise.all([bad.send('Hi'), good.send('Hi')]);
    await bad.retry();
    expect(bad.snapshot.error).toMatchObject({
      code: 'invalid',
      message: expect.stringContaining('threadId'),
    });
    expect(lines(good.snapshot)).toEqual(['user: Hi', 'assistant: Hello']);
  });

  test('a sign-in that lapses mid-run shows as an error, until it is renewed', async () => {
    const ending = gate();
    let user: string | null = 'ann';
    const server = await startRuntime(scriptedAgent([['Hello', ending]]), { identify: () => user });
    const proxy = await startProxy(server.url);
    const chat = server.client({ url: proxy.url, transport }).chat();
    const sent = chat.send('Hi');
    await until(chat, ({ messages }) => messages.length === 2);
    user = null;
    proxy.cut();
    await until(chat, ({ error }) => error?.code === 'unauthorized');
    user = 'ann';
    ending.open();
    await sent;
    expect(chat.snapshot).toMatchObject({ status: 'idle', error: undefined });
  });

  test('a send ends when its new thread was deleted before the connection came back', async () => {
    const agent = scriptedAgent([forever]);
    const server = await startRuntime(agent);
    const proxy = await startProxy(server.url);
    proxy.isDown = true;
    const started = gate();
    // Only the live connection goes through the proxy.
    const fetch = async (url: string, init: RequestInit) => {
      if (!url.endsWith('/start')) return globalThis.fetch(url, init);
      return globalThis.fetch(url.replace(proxy.url, server.url), init).finally(started.open);
    };
    const chat = server.client({ url: proxy.url, transport, fetch }).chat();
    const sent = chat.send('Hi');
    await started.wait;
    await server.runtime.deleteThreads('ann');
    proxy.isDown = false;
    await sent;
    expect(chat.snapshot).toMatchObject({ status: 'error', error: { code: 'not-found' } });
  });
});

test('a chat past the limit on subscriptions says so, and works once there is room', async () => {
  const client = (await startRuntime(scriptedAgent(() => 'Hello'))).client();
  const others = Array.from({ length: 100 }, () => client.chat());
  const chat = client.chat();
  await chat.send('Hi');
  expect(chat.snapshot.error?.code).toBe('limit');
  others[0]!.dispose();
  await chat.retry();
  await until(chat, ({ status }) => status === 'idle');
  expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: Hello']);
});

test('a retry does not bring a deleted thread back, empty', async () => {
  const agent = scriptedAgent([['Hel', forever], 'Hello']);
  const server = await startRuntime(agent);
  const chat = server.client().chat();
  const sent = chat.send('Hi');
  await until(chat, ({ messages }) => messages.length === 2);
  await server.runtime.deleteThreads('ann');
  await sent;
  await chat.retry();
  expect(agent.requests).toHaveLength(1);
  await chat.send('Again');
  expect(lines(chat.snapshot)).toEqual(['user: Again', 'assistant: Hello']);
});

test.each(['send', 'edit'])('a message that is too large gives way to the next %s', async (how) => {
  const server = await startRuntime(scriptedAgent(['Hello']), { limits: { maxRequestSize: 2000 } });
  const chat = server.client().chat();
  await chat.send('x'.repeat(3000));
  expect(chat.snapshot.error?.code).toBe('limit');
  await (how === 'send' ? chat.send('Short') : chat.edit(chat.snapshot.messages[0]!.id, 'Short'));
  expect(lines(chat.snapshot)).toEqual(['user: Short', 'assistant: Hello']);
});

test('a message queued behind another tab’s run does not decline the question that ends it', async () => {
  const asking = gate();
  const server = await startRuntime(
    scriptedAgent([[asking, { interrupt: { id: 'sure', reason: 'confirm' } }], 'Done', 'Welcome']),
  );
  void server.client().chat({ threadId: 't' }).send('Go');
  const chat = server.client().chat({ threadId: 't' });
  await until(chat, ({ run }) => run);
  const sent = chat.send('Thanks');
  asking.open();
  await sent;
  expect(chat.snapshot.status).toBe('waiting');
  await chat.resume('sure', true);
  expect(lines(chat.snapshot)).toEqual(['user: Go', 'assistant: Done', 'user: Thanks', 'assistant: Welcome']);
});

describe('while a slow tool runs', () => {
  async function twoTabs(...replies: Parameters<typeof scriptedAgent>[0] & unknown[]) {
    const agent = scriptedAgent([{ tool: 'look', id: 'c' }, ...replies]);
    const server = await startRuntime(agent);
    const open = (handler: () => unknown) =>
      server
        .client()
        .chat({ threadId: 't', tools: [defineTool({ name: 'look', description: 'Look', handler })] });
    const result = gate<string>();
    const handler = vi.fn(() => result.wait);
    const slow = open(handler);
    const sent = slow.send('Look');
    await vi.waitUntil(() => handler.mock.calls.length);
    const other = open(() => 'Quick');
    await until(other, ({ status }) => status === 'idle');
    return { agent, slow, other, sent, finish: () => result.open('Slow') };
  }

  test('another tab answers the call, and the late result is dropped', async () => {
    const { agent, slow, other, sent, finish } = await twoTabs('Seen');
    await other.runToolCall('c');
    await until(slow, ({ messages }) => messages.at(-1)?.content === 'Seen');
    finish();
    await sent;
    await until(slow, ({ status }) => status !== 'running');
    expect(slow.snapshot.status).toBe('idle');
    expect(lines(slow.snapshot)).toEqual(lines(other.snapshot));
    expect(agent.requests).toHaveLength(2);
  });

  test('another tab starts a run, and the result waits for its end', async () => {
    const ending = gate();
    const { slow, other, sent, finish } = await twoTabs(['Wait', ending], 'Seen');
    void other.send('Well?');
    await until(slow, ({ messages }) => messages.at(-1)?.content === 'Wait');
    finish();
    await vi.waitUntil(() => callsOf(slow)[0]?.status === 'complete');
    ending.open();
    await sent;
    expect(slow.snapshot.error).toBeUndefined();
    expect(slow.snapshot.messages.at(-1)?.content).toBe('Seen');
  });
});

test('a handler does not run for a call that another tab answered while the start was unconfirmed', async () => {
  const agent = scriptedAgent([{ tool: 'look', id: 'c' }, 'Seen']);
  const server = await startRuntime(agent);
  const handler = vi.fn(() => 'Result');
  const options = { threadId: 't', tools: [defineTool({ name: 'look', description: 'Look', handler })] };
  const confirmed = gate();
  const fetch = (url: string, init: RequestInit) =>
    globalThis.fetch(url, init).finally(() => url.endsWith('/start') && confirmed.wait);
  const slow = server.client({ fetch }).chat(options);
  const sent = slow.send('Look');
  await until(slow, ({ run }) => run?.status === 'finished');
  const other = server.client().chat(options);
  await until(other, ({ status }) => status === 'idle');
  await other.runToolCall('c');
  await until(slow, ({ messages }) => messages.at(-1)?.content === 'Seen');
  confirmed.open();
  await sent;
  expect(handler).toHaveBeenCalledOnce();
  expect(agent.requests).toHaveLength(2);
});
