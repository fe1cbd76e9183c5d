import { fork } from 'node:child_process';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import type { Chat } from 'heddle';
import { sqliteStore, type Agent } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import {
  forever,
  gate,
  lines,
  runInput,
  scratchFile,
  startProxy,
  startRuntime,
  testClient,
  until,
} from '../../test/runtime.js';

const TRANSPORTS = ['websocket', 'sse'] as const;
const isIdle = ({ status }: Chat['snapshot']) => status === 'idle';

/** A chat's snapshot without what only a view needs, as the server has it. */
const stored = ({ snapshot: { messages, state, run } }: Chat) =>
  JSON.parse(
    JSON.stringify({
      state,
      run,
      messages: messages.map((each: any) => ({
        ...each,
        toolCalls: each.toolCalls?.map(({ id, type, function: f }: any) => ({ id, type, function: f })),
      })),
    }),
  );

describe.each(TRANSPORTS)('over %s', (transport) => {
  test('one connection carries the list and every open thread', async () => {
    const { url } = await startRuntime(scriptedAgent(() => 'Hello'));
    const paths: string[] = [];
    const client = testClient({
      url,
      transport,
      fetch: (to, init) => (paths.push(to.slice(url.length)), fetch(to, init)),
    });
    const statuses: string[] = [];
    client.connection$.subscribe((status) => statuses.push(status));
    const [list, one, two] = [client.threads(), client.chat(), client.chat()];
    await Promise.all([one.send('1'), two.send('2'), until(list, ({ threads }) => threads.length === 2)]);
    expect(paths.filter((path) => path.startsWith('/live'))).toEqual([
      transport === 'sse' ? '/live' : '/live/ticket',
    ]);
    client.dispose();
    await expect.poll(() => statuses).toEqual(['idle', 'connecting', 'connected', 'idle']);
  });

  test('opening mid-run replays the history, a failed run included, and goes live', async () => {
    const hold = gate();
    const { client } = await startRuntime(
      scriptedAgent(['One', ['Tw', { error: 'Boom' }], ['Three', hold, 'Four'], 'Five']),
    );
    const first = client().chat({ threadId: 't' });
    await first.send('1');
    await first.send('2');
    void first.send('3');
    await until(first, ({ messages }) => messages[5]?.content === 'Three');
    first.dispose();

    const chat = client({ transport }).chat({ threadId: 't' });
    expect(chat.snapshot.status).toBe('loading');
    const sending = chat.send('4');
    expect((await until(chat, ({ status }) => status !== 'loading')).status).toBe('running');
    hold.open();
    await sending;
    expect(chat.snapshot.messages.map(({ content }) => content).join()).toBe(
      '1,One,2,Tw,3,Three,Four,4,Five',
    );
    expect([chat.snapshot.status, chat.snapshot.messages[3]!.status]).toEqual(['idle', 'failed']);
  });

  test('a silent connection is noticed and replaced, with fresh headers, and only what was missed is fetched', async () => {
    const agent = scriptedAgent(['abcdef'], { tokenLength: 1, paused: true });
    const tokens = new Set<string | null>();
    const { url } = await startRuntime(agent, {
      keepAliveSeconds: 0.2,
      identify: (request) => (tokens.add(request.headers.get('x-token')), 'ann'),
    });
    const proxy = await startProxy(url);
    let token = 'old';
    const client = testClient({ url: proxy.url, transport, headers: () => ({ 'x-token': token }) });
    const chat = client.chat();
    const deltas: unknown[] = [];
    chat.events$.subscribe((event) => 'delta' in event && deltas.push(event.delta));
    const sending = chat.send('Hi');
    agent.step(3);
    await until(chat, ({ messages }) => messages[1]?.content === 'abc');
    await expect.poll(() => client.connection).toBe('connected');
    proxy.freeze();
    token = 'new';
    agent.resume();
    await until({ snapshot$: client.connection$ }, (status) => status === 'reconnecting');
    proxy.cut();
    await sending;
    expect([deltas.join(''), tokens.has('new')]).toEqual(['abcdef', true]);
    // With heartbeats this close, a busy machine may have it reconnect again at any time.
    await expect.poll(() => client.connection).toBe('connected');
  });

  test('100 runs through a proxy that cuts connections end as the server has them', async () => {
    const script = scriptedAgent(({ messages, state }: any) =>
      messages.at(-1).role === 'user'
        ? [
            { reasoning: 'Hmm' },
            `Re ${messages.at(-1).content} 😀`,
            { tool: 'find', args: { n: messages.length } },
          ]
        : [{ patch: [{ op: 'add', path: '/turns/-', value: state.turns.length }] }, 'That is all'],
    );
    const paced: Agent = async function* (input, options) {
      for await (const event of script(input, options)) yield await nextTurn(event);
    };
    const { url, get } = await startRuntime(paced);
    const budgets = fc.sample(fc.noBias(fc.integer({ min: 1, max: 9000 })), { seed: 7, numRuns: 5000 });
    const proxy = await startProxy(url, () => budgets.pop()!);
    await Promise.all(
      Array.from({ length: 10 }, async (_, i) => {
        const tools = [{ name: 'find', description: '', handler: () => 'found' }];
        const chat = testClient({ url: proxy.url, transport }).chat({
          tools,
          initialState: { turns: [] },
        }) as Chat<any>;
        for (let turn = 0; turn < 5; turn++) await chat.send(`${i}.${turn}`);
        const { messages, state, run } = await get(`/threads/${chat.snapshot.threadId}`);
        expect(stored(chat)).toEqual({ messages, state, run });
        expect([messages.length, state.turns]).toEqual([25, [0, 1, 2, 3, 4]]);
      }),
    );
    expect([script.requests.length, proxy.cuts > 30]).toEqual([100, true]);
  }, 90_000);

  test('a thread that was deleted and begun again while a client was away is not mixed with the old', async () => {
    const { url, client, request } = await startRuntime(scriptedAgent(['Old', 'A longer, newer answer']));
    const proxy = await startProxy(url);
    const away = testClient({ url: proxy.url, transport }).chat({ threadId: 't' });
    await away.send('1');
    proxy.isDown = true;
    proxy.cut();
    await request('DELETE', '/threads/t');
    await client().chat({ threadId: 't' }).send('2');
    proxy.isDown = false;
    await expect
      .poll(() => [away.snapshot.status, lines(away.snapshot)])
      .toEqual(['idle', ['user: 2', 'assistant: A longer, newer answer']]);
  });

  test('a reader that stops reading holds the server to a few pages, and then gets everything', async () => {
    const store = sqliteStore(':memory:');
    let read = 0;
    const events = async (id: string, after: number) => {
      const page = await store.events(id, after);
      read += page.join().length;
      return page;
    };
    const SIZE = 60_000_000;
    const agent = scriptedAgent([
      Array(600).fill({ event: { type: 'CUSTOM', name: 'filler', value: 'x '.repeat(SIZE / 1200) } }),
    ]);
    const { url, request } = await startRuntime(agent, { store: { ...store, events } });
    let received = 0;
    const count = (data: Buffer) => (received += data.length);
    const subscription = { id: 1, threadId: 't', after: 0 };
    let reader: { pause(): unknown; resume(): unknown };
    if (transport === 'sse') {
      const asking = httpRequest(`${url}/live`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
      });
      reader = (await once(asking.end(JSON.stringify({ subscriptions: [subscription] })), 'response'))[0]
        .on('data', count)
        .on('error', () => {});
    } else {
      const { ticket } = await (await request('POST', '/live/ticket', {})).json();
      const socket = (reader = new WebSocket(`${url.replace('http', 'ws')}/live`).on('message', count));
      await once(socket, 'open');
      for (const frame of [
        { type: 'auth', ticket },
        { type: 'subscribe', ...subscription },
      ])
        socket.send(JSON.stringify(frame));
    }
    await expect.poll(() => received).toBeGreaterThan(60);
    reader.pause();
    await request('POST', '/agent/default/start', runInput('t'));
    await expect.poll(async () => (await store.get('t'))!.activeRunId, { timeout: 60_000 }).toBeNull();
    const readWhilePaused = read;
    reader.resume();
    await expect.poll(() => received, { timeout: 60_000 }).toBeGreaterThan(SIZE);
    // What is read from the store only now was not held in memory. The kernel's buffers took the rest.
    expect(read - readWhilePaused).toBeGreaterThan(SIZE * 0.7);
  }, 120_000);
});

test('a long thread opens from its checkpoints, to the same result as its raw log', async () => {
  const store = sqliteStore(':memory:');
  let rawReads = 0;
  const events = (id: string, after: number) => (rawReads++, store.events(id, after));
  const agent = scriptedAgent(({ messages }) => [
    { tool: 'find', result: 1 },
    { state: { n: messages.length } },
    'word '.repeat(200),
  ]);
  const { client, get } = await startRuntime(agent, { store: { ...store, events } });
  const writer = client().chat({ threadId: 't' });
  for (const text of ['1', '2', '3']) await writer.send(text);
  await writer.edit(writer.snapshot.messages[4]!.id, 'Other');
  rawReads = 0;
  const opened = await until(client().chat({ threadId: 't' }), isIdle);
  expect([opened, rawReads]).toEqual([writer.snapshot, 0]);
  const log = await get('/threads/t/events?after=1');
  expect([log.events.length > 1000, log.events[0].type, log.hasMore]).toEqual([
    true,
    'TOOL_CALL_START',
    false,
  ]);
});

test('a server that cannot be reached is an error, which passes when it is back', async () => {
  const proxy = await startProxy((await startRuntime(scriptedAgent([forever]))).url);
  proxy.isDown = true;
  const chat = testClient({ url: proxy.url }).chat({ threadId: 't' });
  expect((await until(chat, ({ error }) => error)).error?.code).toBe('network');
  proxy.isDown = false;
  await until(chat, isIdle);
});

test('after kill -9 and a restart, all that a client saw is there, and the thread is usable', async () => {
  const path = scratchFile();
  async function boot(port: string) {
    const child = fork('test/counting-server.ts', [path, port], {
      execArgv: ['--import', 'tsx'],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    return { child, url: (await once(child, 'message'))[0] as string };
  }
  const { child, url } = await boot('0');
  const chats = TRANSPORTS.map((transport) => testClient({ url, transport }).chat({ threadId: transport }));
  const seen = chats.map((chat) => {
    const deltas: unknown[] = [];
    chat.events$.subscribe((event) => 'delta' in event && deltas.push(event.delta));
    return deltas;
  });
  const sending = chats.map((chat) => chat.send('Count'));
  await expect.poll(() => seen.every(({ length }) => length > 50)).toBe(true);
  child.kill('SIGKILL');
  await once(child, 'exit');
  const before = seen.map((deltas) => deltas.join(''));

  await boot(new URL(url).port);
  await Promise.all(sending);
  for (const [i, chat] of chats.entries()) {
    const reloaded = await until(
      testClient({ url }).chat({ threadId: chat.snapshot.threadId }),
      ({ status }) => status !== 'loading',
    );
    expect([reloaded.error?.code, reloaded.messages]).toEqual(['incomplete', chat.snapshot.messages]);
    expect((reloaded.messages[1]!.content as string).startsWith(before[i]!)).toBe(true);
    await chat.send('once');
    expect([chat.snapshot.status, lines(chat.snapshot).at(-1)]).toEqual(['idle', 'assistant: 0 ']);
  }
}, 90_000);
