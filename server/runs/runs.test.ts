import { HeddleError, type AgentEvent } from 'heddle';
import { modelAgent, remoteAgent, sqliteStore, withOpenGenerativeUI, type Agent } from 'heddle/server';
import { scriptedAgent, type ScriptedAgent } from 'heddle/testing';
import { describe, expect, test, vi } from 'vitest';
import { serveAgent } from '../../test/backends.js';
import { says, startProvider } from '../../test/model-provider.js';
import { callsOf, forever, gate, lines, runInput, startRuntime, until } from '../../test/runtime.js';

describe('one run a thread', () => {
  test('of 50 racing runs exactly one starts, and the lock is free as it ends', async () => {
    const hold = gate();
    const { request } = await startRuntime(scriptedAgent([hold, 'Next']));
    const responses = await Promise.all(
      Array.from({ length: 50 }, () => request('POST', '/agent/default/run', runInput('t'))),
    );
    const [started, refused] = [200, 409].map((status) => responses.filter((each) => each.status === status));
    expect([started!.length, refused!.length, (await refused![0]!.json()).error.code]).toEqual([
      1,
      49,
      'thread-locked',
    ]);
    hold.open();
    await started![0]!.text();
    expect((await request('POST', '/agent/default/run', runInput('t'))).status).toBe(200);
  });

  test('a request that waits for a lock reads the thread’s runs once, and none of its events', async () => {
    const store = sqliteStore(':memory:');
    const [reached, disk] = [gate(), gate()];
    const watched = {
      ...store,
      get: vi.fn(store.get),
      events: vi.fn(store.events),
      checkpoints: vi.fn(store.checkpoints),
      async append(appends: any[]) {
        if (appends[0].runId === 'twin') await (reached.open(), disk.wait);
        return store.append(appends);
      },
    };
    const { request } = await startRuntime(scriptedAgent(['One', forever]), { store: watched });
    await (await request('POST', '/agent/default/run', runInput('t'))).text();
    const start = () => request('POST', '/agent/default/start', runInput('t', 'Hi', 'twin'));
    const first = start();
    await reached.wait;
    vi.clearAllMocks();
    const second = start();
    await expect.poll(() => watched.get.mock.calls.length).toBeGreaterThan(6);
    expect(watched.checkpoints).toHaveBeenCalledOnce();
    disk.open();
    expect([(await first).status, (await second).status]).toEqual([202, 202]);
    expect(watched.events).not.toHaveBeenCalled();
  });

  test('the loser of a race keeps its message for a retry', async () => {
    const hold = gate();
    const { client } = await startRuntime(scriptedAgent([[hold, 'First'], 'Second']));
    const chats = [client().chat({ threadId: 't' }), client().chat({ threadId: 't' })];
    await Promise.all(chats.map((chat) => until(chat, ({ status }) => status === 'idle')));
    const loser = await Promise.race(chats.map((chat, i) => chat.send(`From ${i}`).then(() => chat)));
    const i = chats.indexOf(loser);
    expect(loser.snapshot.error?.code).toBe('thread-locked');
    hold.open();
    await until(loser, ({ run }) => run?.status === 'finished');
    await loser.retry();
    expect(lines(loser.snapshot)).toEqual([
      `user: From ${1 - i}`,
      'assistant: First',
      `user: From ${i}`,
      'assistant: Second',
    ]);
  });

  test('the heartbeat holds the lock past its TTL', async () => {
    const { request, get } = await startRuntime(scriptedAgent([forever]), {
      lockTtlSeconds: 20,
      lockHeartbeatIntervalSeconds: 15,
    });
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
    try {
      await request('POST', '/agent/default/start', runInput('t'));
      await vi.advanceTimersByTimeAsync(100_000);
      expect((await request('POST', '/agent/default/start', runInput('t'))).status).toBe(409);
      expect((await get('/threads/t')).run.status).toBe('running');
    } finally {
      vi.useRealTimers();
    }
  });

  test('any of the owner’s clients stops a run, and a stop reaches only the run that it names', async () => {
    const signals: AbortSignal[] = [];
    const deaf: Agent = async function* (_, { signal }) {
      signals.push(signal);
      yield { type: 'TEXT_MESSAGE_CHUNK', delta: 'Part' };
      await forever.wait;
    };
    const { client, request } = await startRuntime(deaf);
    const [mine, other] = [client().chat({ threadId: 't' }), client().chat({ threadId: 't' })];
    const sending = mine.send('Hi');
    await until(other, ({ messages }) => messages[1]?.content);
    expect(await (await request('POST', '/threads/t/stop', { runId: 'earlier' })).json()).toEqual({
      stopped: false,
    });
    expect(signals[0]!.aborted).toBe(false);
    other.stop();
    await sending;
    expect([signals[0]!.aborted, mine.snapshot.messages[1]]).toMatchObject([
      true,
      { content: 'Part', status: 'cancelled' },
    ]);
  });

  test('only the client that started a run executes its tools, and the other watches', async () => {
    const { client } = await startRuntime(scriptedAgent([{ tool: 'find' }, 'Done']));
    const handlers = [vi.fn(() => 'mine'), vi.fn(() => 'theirs')];
    const [mine, other] = handlers.map((handler) =>
      client().chat({ threadId: 't', tools: [{ name: 'find', description: '', handler }] }),
    );
    await until(other!, ({ status }) => status === 'idle');
    const seen = new Set();
    other!.snapshot$.subscribe(() => seen.add(callsOf(other!)[0]?.status));
    await mine!.send('Go');
    await until(other!, ({ messages, status }) => messages.length === 4 && status === 'idle');
    expect([other!.snapshot.messages, handlers[1]!.mock.calls, seen.has('interrupted')]).toEqual([
      mine!.snapshot.messages,
      [],
      false,
    ]);
  });

  test('a question is asked again after a reload, and two tabs’ answers count once', async () => {
    const agent = scriptedAgent([{ interrupt: { id: 'i', reason: 'confirm' } }, 'Done']);
    const { client } = await startRuntime(agent);
    await client().chat({ threadId: 't' }).send('Go');
    const tabs = [client().chat({ threadId: 't' }), client().chat({ threadId: 't' })];
    await Promise.all(tabs.map((tab) => until(tab, ({ status }) => status === 'waiting')));
    await Promise.all(tabs.map((tab) => tab.resume('i', true)));
    for (const tab of tabs)
      await until(tab, ({ status, messages }) => status === 'idle' && messages.length === 2);
    expect(agent.requests).toHaveLength(2);
  });
});

describe('storing', () => {
  test('nobody sees an event before it is stored, and runs share commits', async () => {
    const store = sqliteStore(':memory:');
    const disk = gate();
    const groups: number[] = [];
    const append = async (appends: any[]) => {
      if (appends.some(({ events }) => events.join().includes('Slow'))) await disk.wait;
      groups.push(appends.length);
      return store.append(appends);
    };
    const agent = scriptedAgent(() => 'Slow', { paused: true });
    const finished = vi.fn();
    const { client } = await startRuntime(agent, { store: { ...store, append }, onRunEnd: finished });
    const chats = [1, 2, 3].map(() => client().chat());
    const sending = chats.map((chat) => chat.send('Hi'));
    await Promise.all(chats.map((chat) => until(chat, ({ messages }) => messages[1])));
    agent.resume();
    await expect.poll(() => finished.mock.calls).toHaveLength(3);
    expect(chats.map(({ snapshot }) => snapshot.messages[1]!.content)).toEqual(['', '', '']);
    disk.open();
    await Promise.all(sending);
    expect(groups.at(-1)).toBe(3);
  });

  test('a run whose store fails is closed once the store is back, with what was stored', async () => {
    const store = sqliteStore(':memory:');
    let isDown = false;
    const hold = gate();
    const append = (appends: any) =>
      isDown ? Promise.reject(new Error('disk full')) : store.append(appends);
    const { client, logged, request } = await startRuntime(scriptedAgent([['Part', hold, 'Lost'], 'Again']), {
      store: { ...store, append },
    });
    const chat = client().chat();
    const sending = chat.send('Hi');
    await until(chat, ({ messages }) => messages[1]?.content);
    isDown = true;
    hold.open();
    await expect.poll(() => logged[0]?.message).toBe('The thread store failed.');
    expect((await request('POST', '/agent/default/start', runInput('other'))).status).toBe(503);
    isDown = false;
    await sending;
    expect([chat.snapshot.error?.code, lines(chat.snapshot)]).toEqual([
      'incomplete',
      ['user: Hi', 'assistant: Part'],
    ]);
    await chat.retry();
    expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: Again']);
  });
});

describe('naming', () => {
  async function nameFor(prompt: string, title: any) {
    const agent = scriptedAgent(['Hello', title]);
    const client = (await startRuntime(agent, { generateThreadNames: true })).client();
    await client.chat().send(prompt);
    return (await until(client.threads(), ({ threads }) => threads[0]?.name)).threads[0]!.name;
  }
  const PROMPT = 'Please  dim the\nliving-room lights, right now';

  test.each([
    ['"Dimming the lights."', 'Dimming the lights'],
    ['調光の相談', '調光の相談'],
    ['Sure! Here is a fine title for you', 'Please dim the living-room lights'],
    ['Lights', 'Please dim the living-room lights'],
    [['Half a', { error: 'Boom' }], 'Please dim the living-room lights'],
  ])('the reply %j names the thread %j', async (title, name) => {
    expect(await nameFor(PROMPT, title)).toBe(name);
  });

  test('an agent that answers the message instead is stopped as soon as that is plain', async () => {
    let written = '';
    const talker: Agent = async function* () {
      for (const delta of Array(100).fill('Surely. ')) {
        written += delta;
        yield { type: 'TEXT_MESSAGE_CHUNK', delta };
      }
    };
    const client = (await startRuntime(scriptedAgent(['Hello']), { generateThreadNames: talker })).client();
    await client.chat().send(PROMPT);
    const { threads } = await until(client.threads(), ({ threads }) => threads[0]?.name);
    expect([threads[0]!.name, written.length < 200]).toEqual(['Please dim the living-room lights', true]);
  });

  test('happens in the background, and never overwrites the user’s name', async () => {
    const hold = gate();
    const namer = scriptedAgent([[hold, 'The model’s name']]);
    const { client, runtime, get } = await startRuntime(
      scriptedAgent(() => 'Hello'),
      { generateThreadNames: namer, onRunEnd: (run) => run.threadId ?? named.open() },
    );
    const named = gate();
    const chat = client().chat({ threadId: 't' });
    await chat.send('One');
    await chat.send('Two');
    await client().threads().renameThread('t', 'Mine');
    hold.open();
    await named.wait;
    expect([(await get('/threads/t')).name, namer.requests.length]).toEqual(['Mine', 1]);
    await runtime.close();
  });

  test.each<[string, (agent: ScriptedAgent) => Promise<Agent>]>([
    ['an agent function', async (agent) => agent],
    ['a remote agent', async (agent) => remoteAgent({ url: await serveAgent(agent) })],
    ['a wrapped agent', async (agent) => withOpenGenerativeUI(agent)],
  ])('by default does not run %s, which may act', async (_, wrap) => {
    const agent = scriptedAgent(() => 'Dropped the table');
    const client = (await startRuntime(await wrap(agent), { generateThreadNames: undefined })).client();
    await client.chat().send(PROMPT);
    const { threads } = await until(client.threads(), ({ threads }) => threads[0]?.name);
    expect([threads[0]!.name, agent.requests.length]).toEqual(['Please dim the living-room lights', 1]);
  });

  test.each([false, true])(
    'by default asks a modelAgent (openGenerativeUI: %s)',
    async (openGenerativeUI) => {
      const { compatible: model } = await startProvider(says('Hello'), says('Dimming the lights'));
      const options = { generateThreadNames: undefined, openGenerativeUI };
      const client = (await startRuntime(modelAgent({ model }), options)).client();
      await client.chat().send(PROMPT);
      const { threads } = await until(client.threads(), ({ threads }) => threads[0]?.name);
      expect(threads[0]!.name).toBe('Dimming the lights');
    },
  );

  test('can be turned off', async () => {
    const agent = scriptedAgent(['Hello']);
    const { client, get } = await startRuntime(agent, { generateThreadNames: false });
    await client().chat({ threadId: 't' }).send('Hi');
    expect([(await get('/threads/t')).name, agent.requests.length]).toEqual([null, 1]);
  });
});

test.each<[string, () => AgentEvent]>([
  ['an id', () => ({ type: 'TEXT_MESSAGE_START', messageId: 'x'.repeat(2000), role: 'assistant' })],
  [
    'an error',
    () => {
      throw new HeddleError('run-failed', 'x'.repeat(2000));
    },
  ],
])('%s that is too long for an event fails its run, and nothing else', async (_, next) => {
  const agent = async function* () {
    yield next();
  };
  const server = await startRuntime(agent, { limits: { maxEventSize: 1000 } });
  const chat = server.client().chat({ threadId: 't' });
  await chat.send('Hi');
  expect(chat.snapshot.status).toBe('error');
  const { events } = await server.get('/threads/t/events');
  expect(events.map(({ type }: AgentEvent) => type)).toEqual(['RUN_STARTED', 'RUN_ERROR']);
});

test('the name of a deleted thread does not land on a later one with its id', async () => {
  const late = gate();
  const namer = scriptedAgent([[late, 'Private matters'], 'Plain talk']);
  const named: string[] = [];
  const server = await startRuntime(
    scriptedAgent(() => 'Hello'),
    { generateThreadNames: namer, onRunEnd: ({ threadId, user }) => void (threadId || named.push(user)) },
  );
  await server.client().chat({ threadId: 't' }).send('A secret');
  await expect.poll(() => namer.requests).toHaveLength(1);
  await server.runtime.deleteThreads('ann');
  const bob = server.client({ headers: { 'x-user': 'bob' } });
  const list = bob.threads();
  await bob.chat({ threadId: 't' }).send('Hi');
  late.open();
  await expect.poll(() => named).toContain('ann');
  const { threads } = await until(list, ({ threads }) => threads[0]?.name);
  expect(threads[0]!.name).toBe('Plain talk');
});
