import { remoteAgent, sqliteStore } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { serveAgent } from '../../../test/backends.js';
import { graphAgent, noise, photoOf } from '../../../test/graph-agent.js';
import { startRuntime, testClient, until } from '../../../test/runtime.js';
import { databases } from '../../../test/stores.js';

const MB = 1_000_000;
const photo = photoOf(MB, 1);
const isIdle = ({ status }: any) => status === 'idle';

describe.each(databases)('a file in $name', ({ create }) => {
  test('is stored once for all its threads, and goes with the last', async () => {
    const database = await create();
    const open = () => startRuntime(graphAgent, { store: database.open() });
    let server = await open();
    for (const threadId of ['a', 'b']) await server.client().chat({ threadId }).send([photo]);
    await server.close();
    expect((await database.size()) / MB).toSatisfy((size: number) => size > 1 && size < 1.3);

    server = await open();
    await server.request('DELETE', '/threads/a');
    expect((await server.get('/threads/b')).messages[0].content).toEqual([photo]);
    await server.request('DELETE', '/threads/b');
    expect(await database.size()).toBeLessThan(0.2 * MB);
  });

  test('is whole for the agent, a client, the routes and the export, and is read once', async () => {
    const store = (await create()).open();
    let reads = 0;
    const agent = scriptedAgent(() => 'Seen');
    const getFile: typeof store.getFile = (...args) => (reads++, store.getFile!(...args));
    const { client, get, runtime } = await startRuntime(agent, { store: { ...store, getFile } });
    const chat = client().chat({ threadId: 't' });
    for (const content of [[photo], 'Two', 'Three']) await chat.send(content);
    await chat.regenerate(chat.snapshot.messages[1]!.id);
    expect(reads).toBe(1);

    const contents = [
      ...agent.requests.map(({ messages }) => messages[0]!.content),
      chat.snapshot.messages[0]!.content,
      (await until(client().chat({ threadId: 't' }), isIdle)).messages[0]!.content,
      (await get('/threads/t/events')).events[0].input.messages[0].content,
    ];
    for await (const { events } of runtime.exportThreads('ann'))
      contents.push((events[0] as any).input.messages[0].content);
    expect(contents).toEqual(Array(8).fill([photo]));
  });

  test('is served only to its owner, and never as a page', async () => {
    const { client, request } = await startRuntime(
      scriptedAgent(() => 'Seen'),
      { store: (await create()).open() },
    );
    const bob = { 'x-user': 'bob' };
    await client().chat({ threadId: 't' }).send([photo]);
    const paths: string[] = [];
    const noting: typeof fetch = (url, init) => (paths.push(String(url)), fetch(url, init));
    await until(client({ fetch: noting }).chat({ threadId: 't' }), isIdle);
    const [path, id] = /\/threads\/t\/files\/(\w+)/.exec(paths.join(' '))!;

    const response = await request('GET', path);
    expect(Buffer.from(await response.arrayBuffer()).equals(noise(MB, 1))).toBe(true);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': 'attachment',
      'content-security-policy': expect.stringContaining('sandbox'),
      'x-content-type-options': 'nosniff',
    });
    const claim = [
      { type: 'image', source: { type: 'data', mimeType: 'image/png', value: `heddle-file:${id}` } },
    ] as const;
    const his = client({ headers: bob }).chat({ threadId: 't' });
    await his.send(claim);
    expect([(await request('GET', path, undefined, bob)).status, his.snapshot.messages[0]!.content]).toEqual([
      404,
      claim,
    ]);
  });
});

test.each(['remoteAgent', 'agentUrl'])(
  'large photos that a backend repeats do not end a thread, with %s',
  async (way) => {
    const url = await serveAgent(graphAgent as never);
    const client =
      way === 'agentUrl'
        ? testClient({ agentUrl: url })
        : (await startRuntime(remoteAgent({ url }))).client();
    const chat = client.chat();
    for (const seed of [1, 2, 3]) await chat.send([photoOf(2.5 * MB, seed)]);
    await chat.send('And now?');
    expect([chat.snapshot.error, chat.snapshot.messages.length]).toEqual([undefined, 8]);
  },
  120_000,
);

test('a store with only the first contract keeps files in its log, and refuses what it cannot do', async () => {
  const {
    create,
    get,
    list,
    update,
    append,
    events,
    checkpoints,
    unfinished,
    updatedBefore,
    close,
    ...rest
  } = sqliteStore(':memory:');
  const store = {
    create,
    get,
    list,
    update,
    append,
    events,
    checkpoints,
    unfinished,
    updatedBefore,
    close,
    delete: rest.delete,
  };
  const server = await startRuntime(graphAgent, { store });
  await server.client().chat({ threadId: 't' }).send([photo]);
  expect((await until(server.client().chat({ threadId: 't' }), isIdle)).messages[0]!.content).toEqual([
    photo,
  ]);
  expect(await server.get('/health')).toEqual({ status: 'ok' });
  expect((await server.get('/threads?query=x')).error.message).toContain('cannot search');
});
