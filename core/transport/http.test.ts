import { AGUIMock } from '@copilotkit/aimock';
import { createClient } from 'heddle';
import { anonymous } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sse } from '../../test/backends.js';
import { lines, listen, startRuntime, testClient, until } from '../../test/runtime.js';

const OK = sse([{ type: 'TEXT_MESSAGE_CHUNK', delta: 'ok' }, { type: 'RUN_FINISHED' }]);

describe('a plain endpoint', () => {
  test.each([
    [401, 'text/plain', 'unauthorized', 'HTTP 401'],
    [429, 'text/plain', 'rate-limited', 'HTTP 429'],
    [500, 'text/html', 'run-failed', 'HTTP 500'],
    [200, 'text/html', 'bad-response', 'an HTML page'],
  ])(
    'that answers %i as %s gives an error, and the message is kept for a retry',
    async (status, type, code, cause) => {
      const asked: any[] = [];
      const { url } = await listen(async (request, response) => {
        const isFirst = asked.push(JSON.parse(Buffer.concat(await request.toArray()).toString())) === 1;
        response
          .writeHead(isFirst ? status : 200, { 'content-type': isFirst ? type : 'text/event-stream' })
          .end(isFirst ? '<html>' : OK);
      });
      const chat = testClient({ agentUrl: url }).chat();
      await chat.send('Hi');
      expect(chat.snapshot).toMatchObject({
        status: 'error',
        error: { code, message: expect.stringContaining(cause) },
      });
      expect(lines(chat.snapshot)).toEqual(['user: Hi']);
      await chat.retry();
      expect([chat.snapshot.status, chat.snapshot.error, lines(chat.snapshot)]).toEqual([
        'idle',
        undefined,
        ['user: Hi', 'assistant: ok'],
      ]);
      expect(asked[1].messages).toEqual(asked[0].messages);
    },
  );

  test('that cannot be reached gives a network error', async () => {
    const { url } = await listen((request) => request.socket.destroy());
    const chat = testClient({ agentUrl: url }).chat();
    await chat.send('Hi');
    expect(chat.snapshot.error?.code).toBe('network');
  });

  test('that drops mid-run leaves the partial text, as incomplete', async () => {
    const { url, server } = await listen((_, response) => response.write(OK.split('\n\n')[0] + '\n\n'));
    const chat = testClient({ agentUrl: url }).chat();
    const sending = chat.send('Hi');
    await until(chat, ({ messages }) => messages[1]?.content);
    server.closeAllConnections();
    await sending;
    expect(chat.snapshot).toMatchObject({
      error: { code: 'incomplete' },
      messages: [{}, { content: 'ok', status: 'failed' }],
    });
  });

  test('gets fresh headers with every request', async () => {
    const seen: unknown[] = [];
    const { url } = await listen(
      (request, response) => seen.push(request.headers.authorization) && response.end(OK),
    );
    let token = 0;
    const chat = testClient({
      agentUrl: url,
      headers: async () => ({ authorization: `Bearer ${++token}` }),
    }).chat();
    await chat.send('One');
    await chat.send('Two');
    expect(seen).toEqual(['Bearer 1', 'Bearer 2']);
  });

  test('may be aimock’s AG-UI server', async () => {
    const mock = new AGUIMock({ port: 0, host: '127.0.0.1' });
    mock
      .onMessage('hello', 'Hello from the mock')
      .onToolCall('dim', 'dim', '{"level":20}', { result: 'dimmed' });
    const chat = testClient({ agentUrl: await mock.start() }).chat();
    onTestFinished(() => mock.stop());
    await chat.send('hello');
    await chat.send('dim');
    expect(chat.snapshot).toMatchObject({
      status: 'idle',
      messages: [
        {},
        { content: 'Hello from the mock' },
        {},
        { toolCalls: [{ args: { level: 20 }, result: 'dimmed' }] },
        {},
      ],
    });
  });
});

test('a client needs exactly one of url and agentUrl', () => {
  expect(() => createClient({})).toThrow(/either url/);
  expect(() => createClient({ url: '/a', agentUrl: '/b' })).toThrow(/either url/);
});

test('requests go one at a time until one succeeds, so that a browser gets one identity', async () => {
  const server = await startRuntime(scriptedAgent(['Hello']), { identify: anonymous() });
  const identities = new Set<string>();
  let cookie = '';
  let failures = 1;
  const fetch = async (url: string, init: RequestInit) => {
    if (failures-- > 0) throw new TypeError('Offline');
    (init.headers as Headers).set('cookie', cookie);
    const response = await globalThis.fetch(url, init);
    const given = response.headers.get('set-cookie')?.split(';')[0];
    if (given) identities.add((cookie = given));
    return response;
  };
  const client = server.client({ fetch });
  const list = client.threads();
  await Promise.allSettled(['a', 'b', 'c'].map((id) => list.archiveThread(id)));
  expect(identities.size).toBe(1);
});

test.each([
  [{ url: '/api/heddle' }, 'include'],
  [{ url: '/api/heddle', credentials: 'omit' }, 'omit'],
  [{ agentUrl: '/agent' }, undefined],
] as const)('a client with %j sends its requests with credentials %s', async (options, expected) => {
  const used = new Set<unknown>();
  const fetch = async (_url: string, init: RequestInit) => {
    used.add(init.credentials);
    return new Response(null, { status: 401 });
  };
  const client = createClient({ ...options, fetch });
  onTestFinished(() => client.dispose());
  await client.chat().send('Hi');
  expect([...used]).toEqual([expected]);
});
