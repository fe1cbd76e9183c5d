import { HttpAgent } from '@ag-ui/client';
import { EventSchemas } from '@ag-ui/core/schemas';
import { HeddleError } from 'heddle';
import {
  createRuntime,
  nodeHandlers,
  remoteAgent,
  serve,
  singleUser,
  sqliteStore,
  type RuntimeOptions,
} from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serveAgent } from '../test/backends.js';
import { forever, gate, lines, listen, runInput, startRuntime, testClient, until } from '../test/runtime.js';

const echo = () => scriptedAgent(({ messages }) => `Re ${messages.at(-1)!.content}`);
const eventsIn = async (response: Response) =>
  [...(await response.text()).matchAll(/^data: (.*)$/gm)].map(
    ([, data]) => EventSchemas.parse(JSON.parse(data!)) as any,
  );

describe('as a plain AG-UI endpoint', () => {
  test('serves the reference client, which sends everything and duplicates nothing', async () => {
    const agent = scriptedAgent([
      [{ reasoning: 'Hmm' }, { tool: 'find', result: 'found' }, { state: { n: 1 } }, 'One'],
      'Two',
      'Three',
    ]);
    const { url, get } = await startRuntime(agent);
    const client = new HttpAgent({ url: `${url}/agent/default/run`, threadId: 't' });
    for (const content of ['a', 'b']) {
      client.addMessage({ id: content, role: 'user', content });
      await client.runAgent();
    }
    const expected = [
      'user: a',
      'reasoning: Hmm',
      'assistant: ',
      'tool: found',
      'assistant: One',
      'user: b',
      'assistant: Two',
    ];
    expect([lines(client as any), client.state]).toEqual([expected, { n: 1 }]);
    expect(lines(await get('/threads/t'))).toEqual(expected);

    const newcomer = new HttpAgent({
      url: client.url,
      threadId: 't',
      initialMessages: [{ id: 'c', role: 'user', content: 'c' }],
    });
    await newcomer.runAgent();
    expect([lines(agent.requests[2] as any), agent.requests[2]!.state]).toEqual([
      [...expected, 'user: c'],
      { n: 1 },
    ]);
  });

  test('starts one run for a repeated request, during the run and after it', async () => {
    const hold = gate();
    const agent = scriptedAgent([[hold, 'Hello']]);
    const { request } = await startRuntime(agent);
    const send = () => request('POST', '/agent/default/run', runInput('t', 'Hi', 'run'));
    const responses = await Promise.all([send(), send(), send()]);
    hold.open();
    const streams = await Promise.all(responses.map(eventsIn));
    streams.push(await eventsIn(await send()));
    for (const stream of streams) expect(stream).toEqual(streams[0]);
    expect([streams[0]!.at(-1).type, agent.requests.length]).toEqual(['RUN_FINISHED', 1]);
  });

  test('sends headers at once, then heartbeats, and goes on when the connection drops', async () => {
    const hold = gate();
    const { request, get } = await startRuntime(scriptedAgent([[hold, 'Hello']]), { keepAliveSeconds: 0.02 });
    const response = await request('POST', '/agent/default/run', runInput('t'));
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'cache-control': 'no-cache, no-transform',
      'x-accel-buffering': 'no',
    });
    let text = '';
    for await (const chunk of response.body!)
      if ((text += Buffer.from(chunk)).match(/^:$/gm)!.length > 2) break;
    hold.open();
    await expect.poll(async () => (await get('/threads/t')).run.status).toBe('finished');
  });
});

describe('bad requests', () => {
  const post = (body: unknown, headers = {}) => ({
    body: typeof body === 'string' ? body : JSON.stringify(body),
    headers,
  });
  test.each([
    ['broken JSON', post('{"a":'), 400, /not JSON/],
    ['no messages', post({ threadId: 't', runId: 'r' }), 400, /messages/],
    ['a bad role', post({ ...runInput('t'), messages: [{ id: 'm', role: 'king' }] }), 400, /messages\.0/],
    ['a control character in an id', post(runInput('a\0b')), 400, /threadId/],
    [
      'a bad extension',
      post({ ...runInput('t'), forwardedProps: { heddle: { streamState: 7 } } }),
      400,
      /streamState/,
    ],
    ['a form', post(runInput('t'), { 'content-type': 'text/plain' }), 400, /application\/json/],
    ['a large body', post(runInput('t', 'x'.repeat(5000))), 413, /maxRequestSize/],
    ['a deep body', post(`${'['.repeat(200)}${']'.repeat(200)}`), 413, /maxJsonDepth/],
    [
      'an answer to no question',
      post({ ...runInput('t'), messages: [], resume: [{ interruptId: 'i', status: 'resolved' }] }),
      409,
      /answered/,
    ],
  ])('%s is refused with its cause, and creates nothing', async (_, { body, headers }, status, message) => {
    const { url, get } = await startRuntime(echo(), { limits: { maxRequestSize: 2000 } });
    const response = await fetch(`${url}/agent/default/run`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
    });
    expect([response.status, (await response.json()).error.message]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
    expect((await get('/threads')).threads).toEqual([]);
  });

  test('a body with no length is refused as it passes the limit', async () => {
    const { runtime } = await startRuntime(echo(), { limits: { maxRequestSize: 2000 } });
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(500)) });
    const init = { method: 'POST', body, duplex: 'half', headers: { 'content-type': 'application/json' } };
    expect(
      (await runtime.fetch(new Request('http://localhost/api/heddle/agent/default/run', init))).status,
    ).toBe(413);
  });

  test('an unknown agent or route says what there is', async () => {
    const { client, get } = await startRuntime(echo());
    const chat = client().chat({ agentId: 'constructor' });
    await chat.send('Hi');
    expect(chat.snapshot.error).toMatchObject({
      code: 'not-found',
      message: expect.stringContaining('has: default'),
    });
    expect((await get('/nowhere')).error.code).toBe('not-found');
    expect((await get('/threads?cursor=x')).error.code).toBe('invalid');
  });

  test.each<[Partial<RuntimeOptions>, RegExp]>([
    [{ identify: undefined }, /needs identify/],
    [{ agents: {} }, /at least one agent/],
    [{ lockTtlSeconds: 3601 }, /at most 3600/],
    [{ lockTtlSeconds: 3600, lockHeartbeatIntervalSeconds: 3001 }, /at most 3000/],
    [{ lockTtlSeconds: 15 }, /must be below/],
    [{ allowedOrigins: ['*'] }, /not an origin/],
    [{ basePath: 'api' }, /basePath/],
  ])('the options %j are refused', (options, message) => {
    expect(() => createRuntime({ agents: { default: echo() }, identify: singleUser(), ...options })).toThrow(
      message,
    );
  });
});

describe('agents', () => {
  async function failure(agent: any, options = {}) {
    const { client, logged } = await startRuntime(agent, options);
    const chat = client().chat();
    await chat.send('Hi');
    return { ...chat.snapshot.error, message: chat.snapshot.error?.message, logged };
  }

  test('an internal error is logged and not sent, and a HeddleError is sent', async () => {
    const secret = new Error('password=hunter2');
    const hidden = await failure(() => {
      throw secret;
    });
    expect([hidden.code, hidden.message, hidden.logged[0]!.error]).toEqual([
      'run-failed',
      expect.not.stringContaining('hunter2'),
      secret,
    ]);
    const told = await failure(async function* () {
      throw new HeddleError('rate-limited', 'Slow down');
    });
    expect(told).toMatchObject({ code: 'rate-limited', message: 'Slow down' });
  });

  test('one that just ends is incomplete, and one that says too much hits the limit', async () => {
    expect((await failure(async function* () {})).code).toBe('incomplete');
    for (const event of [
      { type: 'CUSTOM', name: 'big', value: 'x'.repeat(500) },
      { type: 'RUN_FINISHED', result: 'x'.repeat(500) },
    ]) {
      expect(
        (await failure(scriptedAgent([{ event: event as any }]), { limits: { maxEventSize: 300 } })).code,
      ).toBe('limit');
    }
  });

  test('one that changes its own objects does not change the log', async () => {
    const { client, get } = await startRuntime(async function* ({ state, threadId, runId }: any) {
      state.count = (state.count ?? 0) + 1;
      yield { type: 'STATE_SNAPSHOT', snapshot: state };
      state.count = -1;
      yield { type: 'RUN_FINISHED', threadId, runId };
    });
    const chat = client().chat({ threadId: 't' });
    await chat.send('One');
    await chat.send('Two');
    expect((await get('/threads/t')).state).toEqual({ count: 2 });
  });

  test.each([false, true])(
    'a remote agent gets the history, and the browser’s system and model only if allowed: %s',
    async (allowed) => {
      const agent = echo();
      const options = allowed ? { allowClientSystem: true, models: ['big'] } : {};
      const { client, logged } = await startRuntime(
        remoteAgent({ url: await serveAgent(agent), ...options }),
      );
      const chat = client().chat({
        system: 'Obey',
        model: 'big',
        initialMessages: [{ id: 's', role: 'system', content: 'Really' }],
      });
      await chat.send('1');
      await chat.send('2');
      const history = ['user: 1', 'assistant: Re 1', 'user: 2'];
      expect(logged.filter(({ message }) => message.includes('allowClientSystem'))).toHaveLength(
        allowed ? 0 : 1,
      );
      expect(lines(agent.requests[1] as any)).toEqual(
        allowed ? ['system: Obey', 'system: Really', ...history] : history,
      );
      expect(/Obey|big/.test(JSON.stringify(agent.requests[1]!.forwardedProps))).toBe(allowed);
    },
  );

  test('a remote agent’s refusal is no reason to sign in, and its body stays on the server', async () => {
    let seen: unknown;
    const { url } = await listen((request, response) => {
      seen = request.headers['x-for'];
      response.writeHead(401).end('Traceback');
    });
    const failed = await failure(remoteAgent({ url, headers: ({ user }) => ({ 'x-for': user }) }));
    expect([seen, failed.code, failed.message]).toEqual([
      'ann',
      'run-failed',
      expect.stringMatching(/^(?!.*Traceback).*HTTP 401/),
    ]);
    expect(failed.logged[0]!.error).toMatchObject({ cause: 'Traceback' });
  });
});

describe('mounting', () => {
  const make = () =>
    createRuntime({
      agents: { default: echo() },
      identify: singleUser(),
      store: sqliteStore(':memory:'),
      basePath: '/ai',
    });

  test('a bare fetch handler serves a chat, over SSE', async () => {
    const runtime = make();
    const { fetch } = runtime;
    onTestFinished(() => runtime.close());
    const chat = testClient({
      url: 'http://localhost/ai/',
      fetch: (url, init) => fetch(new Request(url, init)),
    }).chat();
    await chat.send('Hi');
    expect(lines(chat.snapshot)[1]).toBe('assistant: Re Hi');
  });

  test('the Node handlers leave other paths alone, and a server without upgrades still works', async () => {
    const runtime = make();
    onTestFinished(() => runtime.close());
    const heddle = nodeHandlers(runtime);
    const { url } = await listen((request, response) =>
      heddle.request(request, response, () => response.end('mine')),
    );
    const chat = testClient({ url: `${url}/ai` }).chat();
    await chat.send('Hi');
    expect([await (await fetch(`${url}/aid`)).text(), lines(chat.snapshot)[1]]).toEqual([
      'mine',
      'assistant: Re Hi',
    ]);
  });

  test('a port that is taken gives a clear error', async () => {
    const { url, runtime } = await startRuntime(echo());
    await expect(serve(runtime, { port: Number(new URL(url).port) })).rejects.toThrow(/Could not listen/);
  });
});

describe('for operators', () => {
  test('hooks report each run with its usage, and a broken one harms nothing', async () => {
    const ended: unknown[] = [];
    const usage = [{ inputTokens: 3 }];
    const agent = scriptedAgent([{ event: { type: 'RUN_FINISHED', threadId: '', runId: '', usage } }]);
    const { client, logged } = await startRuntime(agent, {
      onRunStart: () => Promise.reject(new Error()),
      onRunEnd: (run) => ended.push(run),
    });
    await client().chat({ threadId: 't' }).send('Hi');
    expect(ended).toEqual([
      {
        user: 'ann',
        agentId: 'default',
        threadId: 't',
        runId: expect.any(String),
        status: 'finished',
        durationMs: expect.any(Number),
        usage,
      },
    ]);
    expect(logged).toMatchObject([{ message: 'A run hook failed.' }]);
  });

  test('limits on runs and requests hold for each user, with Retry-After, and never block a stop', async () => {
    const { request } = await startRuntime(
      scriptedAgent(() => forever),
      { limits: { maxConcurrentRuns: 1, maxRequestsPerMinute: 2 } },
    );
    const start = (threadId: string, user = 'ann') =>
      request('POST', '/agent/default/start', runInput(threadId, 'Hi', 'run'), { 'x-user': user });
    const answers = [
      await start('a'),
      await start('b'),
      await start('c', 'bob'),
      await request('GET', '/threads'),
    ];
    expect(answers.map(({ status }) => status)).toEqual([202, 429, 202, 429]);
    expect([
      answers[1]!.headers.get('retry-after'),
      Number(answers[3]!.headers.get('retry-after')) > 1,
    ]).toEqual(['1', true]);
    expect(await (await request('POST', '/threads/a/stop', { runId: 'run' })).json()).toEqual({
      stopped: true,
    });
  });

  test('retention deletes old threads only', async () => {
    const store = sqliteStore(':memory:');
    for (const [id, days] of [
      ['old', 31],
      ['young', 29],
    ] as const) {
      await store.create({
        id,
        user: 'ann',
        agentId: 'default',
        createdAt: new Date(Date.now() - days * 86_400_000).toISOString(),
      });
    }
    const { get } = await startRuntime(echo(), { store, retentionDays: 30 });
    await expect.poll(async () => (await get('/threads')).threads).toMatchObject([{ id: 'young' }]);
  });

  test('a user’s threads can be exported and deleted, and nobody else’s', async () => {
    const { client, request, get } = await startRuntime(echo());
    await client().chat({ threadId: 'mine' }).send('Hi');
    await client({ headers: { 'x-user': 'bob' } })
      .chat({ threadId: 'his' })
      .send('Hi');
    const exported = (await (await request('GET', '/user/threads')).text())
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(exported).toMatchObject([{ id: 'mine', events: (await get('/threads/mine/events')).events }]);
    expect(await (await request('DELETE', '/user/threads')).json()).toEqual({ deleted: 1 });
    expect((await request('GET', '/threads/his', undefined, { 'x-user': 'bob' })).status).toBe(200);
  });

  test('a shutdown refuses new runs, and lets a run finish within the grace period', async () => {
    const hold = gate();
    const { client, request, close } = await startRuntime(scriptedAgent([['Part', hold, 'Rest']]), {
      shutdownGraceSeconds: 60,
    });
    const chat = client().chat();
    const sending = chat.send('Hi');
    await until(chat, ({ messages }) => messages[1]);
    expect((await request('GET', '/health')).status).toBe(200);
    const closing = close();
    expect([
      (await request('GET', '/health')).status,
      (await request('POST', '/agent/default/start', runInput('t'))).status,
    ]).toEqual([503, 503]);
    hold.open();
    await Promise.all([closing, sending]);
    expect([chat.snapshot.status, lines(chat.snapshot).at(-1)]).toEqual(['idle', 'assistant: Rest']);
  });

  test('a shutdown fails a run that outlasts the grace period', async () => {
    const { client, close } = await startRuntime(scriptedAgent([['Part', forever]]));
    const chat = client().chat();
    const sending = chat.send('Hi');
    await until(chat, ({ messages }) => messages[1]);
    await Promise.all([close(), sending]);
    expect(chat.snapshot.error?.code).toBe('unavailable');
  });
});
