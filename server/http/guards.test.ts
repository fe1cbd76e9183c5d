import { once } from 'node:events';
import { anonymous, jwt } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { forever, lines, listen, runInput, startRuntime, until } from '../../test/runtime.js';

const BOB = { 'x-user': 'bob' };
const ROUTES: [method: string, path: string, body?: unknown][] = [
  ['GET', '/threads/t'],
  ['GET', '/threads/t/events'],
  ['PATCH', '/threads/t', { name: 'Mine now' }],
  ['DELETE', '/threads/t'],
  ['POST', '/threads/t/stop', { runId: 'run' }],
  ['GET', `/threads/t/files/${'0'.repeat(64)}`],
  ['POST', '/threads/t/messages/run-prompt/feedback', { rating: 'up' }],
  ['DELETE', '/threads/t/messages/run-prompt'],
  ['POST', '/agent/default/run', runInput('t', 'Hi', 'run')],
  ['POST', '/agent/default/start', runInput('t')],
];
const OTHER_ROUTES: typeof ROUTES = [
  ['GET', '/threads'],
  ['GET', '/user/threads'],
  ['DELETE', '/user/threads'],
  ['POST', '/live', { subscriptions: [] }],
  ['POST', '/live/ticket', {}],
];

describe('identity', () => {
  test('another user’s thread is not found on any route, and stays as it was', async () => {
    const agent = scriptedAgent([['Secret', forever], 'Once']);
    const { request, get } = await startRuntime(agent);
    await request('POST', '/agent/default/start', runInput('t', 'Hi', 'run'));
    await expect
      .poll(async () => (await get('/threads/t')).messages[1])
      .toEqual({ id: expect.any(String), role: 'assistant', content: 'Secret' });
    const before = await get('/threads/t');
    const missing = await get('/threads/none');
    for (const [method, path, body] of ROUTES.filter(([, path]) => path.startsWith('/threads'))) {
      const response = await request(method, path, body, BOB);
      expect([path, response.status, await response.json()]).toEqual([path, 404, missing]);
    }
    expect((await (await request('GET', '/threads', undefined, BOB)).json()).threads).toEqual([]);
    expect(await (await request('GET', '/user/threads', undefined, BOB)).text()).toBe('');
    await request('DELETE', '/user/threads', undefined, BOB);
    const ephemeral = { ...runInput('t'), forwardedProps: { heddle: { ephemeral: true } } };
    await (await request('POST', '/agent/default/run', ephemeral, BOB)).text();
    expect([agent.requests[1]!.threadId === 't', agent.requests[1]!.messages.length]).toEqual([false, 1]);
    expect(await get('/threads/t')).toEqual(before);
  });

  test.each(['websocket', 'sse'] as const)(
    'another user’s subscriptions get nothing over %s, even those made first',
    async (transport) => {
      const { client } = await startRuntime(scriptedAgent(() => 'Secret'));
      const bob = client({ headers: BOB, transport });
      const [early, list] = [bob.chat({ threadId: 't' }), bob.threads()];
      await Promise.all([
        until(early, ({ status }) => status === 'idle'),
        until(list, ({ isLoading }) => !isLoading),
      ]);
      await client().chat({ threadId: 't' }).send('Hi');
      await bob.chat({ threadId: 'his' }).send('Hi');
      for (const chat of [early, bob.chat({ threadId: 't' })])
        expect((await until(chat, ({ status }) => status === 'idle')).messages).toEqual([]);
      expect((await until(list, ({ threads }) => threads.length)).threads).toMatchObject([{ id: 'his' }]);
    },
  );

  test('nobody gets in without one, and a chat recovers when the token does', async () => {
    const { request, client } = await startRuntime(scriptedAgent(['Hello']), {
      identify: (each) => each.headers.get('authorization'),
    });
    for (const [method, path, body] of [...ROUTES, ...OTHER_ROUTES])
      expect([path, (await request(method, path, body)).status]).toEqual([path, 401]);
    let headers = {};
    const chat = client({ headers: () => headers }).chat({ threadId: 't' });
    await chat.send('Hi');
    expect([chat.snapshot.error?.code, lines(chat.snapshot)]).toEqual(['unauthorized', ['user: Hi']]);
    headers = { authorization: 'ann' };
    await chat.retry();
    expect([chat.snapshot.status, lines(chat.snapshot)]).toEqual(['idle', ['user: Hi', 'assistant: Hello']]);
  });

  test('a failing identify is logged, and not sent', async () => {
    const { request, logged } = await startRuntime(scriptedAgent([]), {
      identify: () => Promise.reject(new Error('hunter2')),
    });
    const response = await request('GET', '/threads');
    expect([response.status, await response.text(), logged.length]).toEqual([
      500,
      expect.not.stringContaining('hunter2'),
      1,
    ]);
  });

  test('why the keys of tokens could not be fetched is logged, and not sent', async () => {
    const keys = await listen((_, response) => response.writeHead(500).end());
    const { request, logged } = await startRuntime(scriptedAgent([]), {
      identify: jwt({ jwksUrl: keys.url }),
    });
    const token = ['{"alg":"ES256"}', '{}', ''].map((part) => Buffer.from(part).toString('base64url'));
    const response = await request('GET', '/threads', undefined, {
      authorization: `Bearer ${token.join('.')}`,
    });
    expect([response.status, await response.text()]).toEqual([503, expect.not.stringContaining('200 OK')]);
    expect(logged).toMatchObject([{ error: { message: expect.stringContaining('200 OK') } }]);
  });

  test('the headers that identify sets go with a refusal too', async () => {
    const { request } = await startRuntime(scriptedAgent([]), {
      identify(_, { responseHeaders }) {
        responseHeaders.set('www-authenticate', 'Bearer');
        responseHeaders.append('set-cookie', 'session=; Max-Age=0');
        return null;
      },
    });
    const { status, headers } = await request('GET', '/threads');
    expect([
      status,
      headers.get('www-authenticate'),
      headers.getSetCookie(),
      headers.get('content-type'),
    ]).toEqual([401, 'Bearer', ['session=; Max-Age=0'], 'application/json']);
  });

  test('anonymous gives each browser one identity, though its first requests go together', async () => {
    const users = new Set<string>();
    const { client } = await startRuntime(
      scriptedAgent(() => 'Hello'),
      { identify: anonymous(), onRunStart: ({ user }) => users.add(user) },
    );
    const cookies = new Set<string>();
    function browser() {
      let cookie = '';
      return client({
        async fetch(url, init) {
          (init.headers as Headers).set('cookie', cookie);
          const response = await fetch(url, init);
          expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
          cookies.add((cookie = response.headers.get('set-cookie')!.split(';')[0]!));
          return response;
        },
      });
    }
    for (const each of [browser(), browser()]) {
      const list = each.threads();
      await Promise.all([each.chat().send('One'), each.chat().send('Two')]);
      await expect.poll(() => list.snapshot.threads).toHaveLength(2);
    }
    expect([users.size, cookies.size]).toEqual([2, 2]);
    for (const cookie of cookies) expect([...users].join()).not.toContain(cookie.split('=')[1]);
  });

  test('a ticket opens one socket, and a socket without one is closed', async () => {
    const { url, request } = await startRuntime(scriptedAgent([]));
    const { ticket } = await (await request('POST', '/live/ticket', {})).json();
    async function answerTo(frame: object) {
      const socket = new WebSocket(`${url.replace('http', 'ws')}/live`).on('open', () =>
        socket.send(JSON.stringify(frame)),
      );
      return Promise.race([
        once(socket, 'message').then(([data]) => JSON.parse(data).type),
        once(socket, 'close').then(([code]) => code),
      ]);
    }
    expect(await answerTo({ type: 'auth', ticket })).toBe('heartbeat');
    for (const frame of [{ type: 'auth', ticket }, { type: 'subscribe', id: 1 }, {}])
      expect(await answerTo(frame)).toBe(1008);
  });
});

test('a socket survives a frame from a newer client', async () => {
  const { url, request } = await startRuntime(scriptedAgent([]));
  const { ticket } = await (await request('POST', '/live/ticket', {})).json();
  const socket = new WebSocket(`${url.replace('http', 'ws')}/live`);
  const types: string[] = [];
  await once(
    socket.on('message', (data) => types.push(JSON.parse(`${data}`).type)),
    'open',
  );
  for (const frame of [{ type: 'auth', ticket }, { type: 'presence' }, { type: 'subscribe', id: 1 }])
    socket.send(JSON.stringify(frame));
  await expect.poll(() => types).toEqual(['heartbeat', 'ready']);
});

describe('origins', () => {
  const allowedOrigins = ['https://app.example/'];

  test('only its own and the listed ones may call, or open a socket', async () => {
    const agent = scriptedAgent([]);
    const { url, request } = await startRuntime(agent, { allowedOrigins });
    for (const origin of ['https://app.example', new URL(url).origin]) {
      const preflight = await request('OPTIONS', '/threads', undefined, {
        origin,
        'access-control-request-headers': 'authorization',
      });
      expect(preflight.headers.get('access-control-allow-headers')).toBe('authorization');
      const failure = await request('GET', '/threads/none', undefined, { origin });
      expect([failure.status, failure.headers.get('access-control-allow-origin')]).toEqual([404, origin]);
      await once(new WebSocket(`${url.replace('http', 'ws')}/live`, { origin }), 'open');
    }
    for (const origin of ['https://other.example', 'https://app.example.other.example', 'null']) {
      const response = await request('POST', '/agent/default/run', runInput('t'), { origin });
      expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([403, null]);
      await expect(
        once(new WebSocket(`${url.replace('http', 'ws')}/live`, { origin }), 'open'),
      ).rejects.toThrow('403');
    }
    expect(agent.requests).toEqual([]);
  });

  test('a refusal is logged with its remedy, and not for every request', async () => {
    const { url, runtime, logged } = await startRuntime(scriptedAgent([]), { allowedOrigins });
    await once(
      new WebSocket(`${url.replace('http', 'ws')}/live`, { origin: 'https://socket.example' }),
      'error',
    );
    const ask = (origin: string) => runtime.fetch(new Request(`${url}/threads`, { headers: { origin } }));
    await Promise.all([ask('https://page.example'), ask('https://page.example'), ask('https://app.example')]);
    expect(logged.map(({ message }) => message)).toEqual([
      expect.stringMatching(/socket\.example.*allowedOrigins/),
      expect.stringMatching(/page\.example.*allowedOrigins/),
    ]);
    await Promise.all(Array.from({ length: 200 }, (_, i) => ask(`https://${i}.example`)));
    expect(logged.length).toBeLessThan(50);
  });

  test.each(['text/plain', 'application/x-www-form-urlencoded', 'multipart/form-data; a=application/json'])(
    'a form post of %s starts no run',
    async (type) => {
      const agent = scriptedAgent([]);
      const { request } = await startRuntime(agent);
      expect([
        (await request('POST', '/agent/default/run', runInput('t'), { 'content-type': type })).status,
        agent.requests,
      ]).toEqual([400, []]);
    },
  );
});
