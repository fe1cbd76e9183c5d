import type { Chat } from 'heddle';
import { threadStoreChecks } from 'heddle/server';
import { postgresStore } from 'heddle/server/postgres';
import { redisCoordinator } from 'heddle/server/redis';
import { scriptedAgent } from 'heddle/testing';
import { Redis } from 'ioredis';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { bearer, JWT_SECRET, startCli } from '../test/cli.js';
import { hasDatabases, query, startPostgres, startRedis } from '../test/databases.js';
import { startCounter } from '../test/fault-play.js';
import { kill } from '../test/processes.js';
import { gate, lines, runInput, startProxy, startRuntime, testClient, until } from '../test/runtime.js';

describe.skipIf(!hasDatabases)('with PostgreSQL and Redis', { timeout: 90_000 }, () => {
  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(
    async () => void ([postgres, redis] = await Promise.all([startPostgres(), startRedis()])),
    120_000,
  );
  afterAll(() => Promise.all([postgres?.remove(), redis?.remove()]));

  const closing = <T extends { close(): Promise<void> }>(thing: T) => (
    onTestFinished(() => thing.close()),
    thing
  );

  describe('the store', () => {
    let url: string;
    beforeAll(async () => void (url = await postgres.createDatabase()));

    test.each(threadStoreChecks())('$name', ({ run }) => run(closing(postgresStore(url))));

    test('reads the threads that are asked for together in one query, and gives each its own', async () => {
      const pool = new pg.Pool({ connectionString: await postgres.createDatabase() });
      onTestFinished(() => pool.end());
      const store = postgresStore(pool);
      const ids = ['a', 'NULL', 'b","a', '{c}\\'];
      for (const id of ids)
        await store.create({ id, user: `owner of ${id}`, agentId: 'default', createdAt: '2026' });

      const queries = vi.spyOn(pool, 'query');
      const found = await Promise.all(['b', 'a\0', ...ids, 'a'].map((id) => store.get(id)));
      expect(found.map((thread) => thread?.user)).toEqual([
        undefined,
        undefined,
        ...[...ids, 'a'].map((id) => `owner of ${id}`),
      ]);
      expect(queries).toHaveBeenCalledOnce();
    });

    test('migrates once when many nodes start together', async () => {
      const fresh = await postgres.createDatabase();
      await Promise.all(Array.from({ length: 8 }, () => closing(postgresStore(fresh)).get('t')));
      expect(await query(fresh, 'SELECT version FROM heddle_format')).toEqual([{ version: 2 }]);
    });

    test('works in a schema whose name needs quotes', async () => {
      const connectionString = await postgres.createDatabase();
      await query(connectionString, 'CREATE SCHEMA "MyApp"');
      const pool = new pg.Pool({ connectionString, options: '-c search_path="MyApp"' });
      onTestFinished(() => pool.end());
      await postgresStore(pool).get('t');
      expect(await query(connectionString, 'SELECT version FROM "MyApp".heddle_format')).toEqual([
        { version: 2 },
      ]);
    });

    test('uses the app’s pool and leaves it open, and refuses a newer format untouched', async () => {
      const pool = new pg.Pool({ connectionString: await postgres.createDatabase() });
      onTestFinished(() => pool.end());
      const store = postgresStore(pool);
      await store.get('t');
      await store.close();
      await pool.query('UPDATE heddle_format SET version = 99');
      await expect(postgresStore(pool).get('t')).rejects.toThrow(/format 99.*Upgrade/);
      expect((await pool.query('SELECT version FROM heddle_format')).rows).toEqual([{ version: 99 }]);
    });
  });

  describe('the coordinator', () => {
    test('lets only the holder renew or release a lock, which expires by itself', async () => {
      const client = new Redis(redis.url);
      onTestFinished(() => client.disconnect());
      const [one, two] = [closing(redisCoordinator(redis.url)), closing(redisCoordinator(client))];
      expect([await one.acquire('key', 'a', 60_000), await two.acquire('key', 'b', 60_000)]).toEqual([
        true,
        false,
      ]);
      expect([
        await two.renew('key', 'b', 1),
        await two.release('key', 'b'),
        await two.holder('key'),
      ]).toEqual([false, false, 'a']);
      expect(await one.renew('key', 'a', 1)).toBe(true);
      await expect.poll(() => two.acquire('key', 'b', 60_000)).toBe(true);
      expect([await one.release('key', 'a'), await two.release('key', 'b')]).toEqual([false, true]);
      expect([(await one.count('n', 60_000)).count, (await two.count('n', 60_000)).count]).toEqual([1, 2]);
    });

    test('may lose messages, the last of a run too, and the log fills in for them', async () => {
      const [database, hold] = [await postgres.createDatabase(), gate()];
      const agent = scriptedAgent([['abcdefghij', hold, 'End']], { tokenLength: 1, paused: true });
      const real = redisCoordinator(redis.url);
      const publish = async (channel: string, message: string) =>
        void (/"delta":"c"|RUN_FINISHED/.test(message) || (await real.publish(channel, message)));
      const node = (coordinator: typeof real) =>
        startRuntime(agent, { store: postgresStore(database), coordinator, lockKeyPrefix: 'lossy:' });
      const [writer, reader] = [await node({ ...real, publish }), await node(redisCoordinator(redis.url))];
      const chat = reader.client().chat({ threadId: 't' });
      await until(chat, ({ status }) => status === 'idle');
      await writer.request('POST', '/agent/default/start', runInput('t'));
      expect(await real.holder('lossy:lock:t')).toBeDefined();
      agent.step(3);
      await expect.poll(async () => (await writer.get('/threads/t')).messages[1]?.content).toBe('abc');
      agent.resume();
      await until(chat, ({ messages }) => messages[1]?.content === 'abcdefghij');
      hold.open();
      expect(lines(await until(chat, ({ run }) => run?.status === 'finished')).slice(1)).toEqual([
        'assistant: abcdefghij',
        'assistant: End',
      ]);
    });
  });

  /** Two `heddle serve` processes, in front of an agent that counts until it is stopped, or told "once". */
  async function startCluster() {
    const agent = await startCounter();
    const database = await postgres.createDatabase();
    const args = [
      '--agent',
      agent.url,
      '--postgres',
      database,
      '--redis',
      redis.url,
      '--jwt-secret',
      JWT_SECRET,
      '--no-thread-names',
    ];
    const locks = [
      '--lock-ttl-seconds',
      '4',
      '--lock-heartbeat-seconds',
      '0.5',
      '--lock-key-prefix',
      `${crypto.randomUUID()}:`,
    ];
    const [a, b] = await Promise.all([startCli([...args, ...locks]), startCli([...args, ...locks])]);
    const headers = { ...(await bearer({ sub: 'ann' })), 'content-type': 'application/json' };
    const seen = new Map<Chat, unknown[]>();

    function open(url: string, transport?: 'sse') {
      const chat = testClient({ url, headers, transport }).chat({ threadId: 't' });
      seen.set(chat, []);
      chat.events$.subscribe((event) => seen.get(chat)!.push(event));
      return until(chat, ({ status }) => status === 'idle').then(() => chat);
    }
    const start = (url: string) =>
      fetch(`${url}/agent/default/start`, { method: 'POST', headers, body: JSON.stringify(runInput('t')) });

    /** Runs one more turn, and checks the whole log against all that each client saw. */
    async function verify(chat: Chat, runs: number) {
      await chat.send('once');
      expect([chat.snapshot.status, lines(chat.snapshot).at(-1)]).toEqual(['idle', 'assistant: 0 ']);
      const rows = await query(database, 'SELECT data FROM heddle_events ORDER BY seq');
      const log = rows.flatMap(({ data }) => data.split('\n')).map((line) => JSON.parse(line));
      for (const events of seen.values()) await expect.poll(() => events).toEqual(log);
      const ends = log.flatMap(({ type }) => (type === 'RUN_STARTED' ? '(' : /^RUN_/.test(type) ? ')' : []));
      expect(ends.join('')).toBe('()'.repeat(runs));
      let run = { id: '', next: 0 };
      for (const event of log) {
        if (event.type === 'RUN_STARTED') run = { id: event.runId, next: 0 };
        if (event.delta)
          expect([event.messageId, event.delta]).toEqual([`${run.id}-reply`, `${run.next++} `]);
      }
    }
    return { a: a!, b: b!, headers, open, start, verify };
  }

  const hasCounted = (chat: Chat, count = 5) =>
    until(chat, ({ messages }) => String(messages.at(-1)?.content).split(' ').length > count);
  const hasFailed = (chat: Chat) => until(chat, ({ run }) => run?.status === 'failed');
  const health = (url: string) => fetch(`${url}/health`).then(({ status }) => status);

  test('a run on one node streams on the other and is stopped from it, and of 50 racing runs one starts', async () => {
    const { a, b, headers, open, start, verify } = await startCluster();
    const chat = await open(b.url);
    const list = testClient({ url: b.url, headers }).threads();
    await until(list, ({ isLoading }) => !isLoading);
    await start(a.url);
    await Promise.all([hasCounted(chat), until(list, ({ threads }) => threads.length)]);
    chat.stop();
    await until(chat, ({ run }) => run?.status === 'cancelled');

    const statuses = await Promise.all(
      Array.from({ length: 50 }, async (_, i) => (await start((i % 2 ? a : b).url)).status),
    );
    expect(statuses.sort()).toEqual([202, ...Array(49).fill(409)]);
    await until(chat, ({ run }) => run?.status === 'running');
    chat.stop();
    await verify(chat, 3);
  });

  test('after kill -9 a node’s clients resume on the other, and its run is closed', async () => {
    const { a, b, open, verify } = await startCluster();
    const balancer = await startProxy(a.url);
    const [mover, watcher] = [await open(balancer.url), await open(b.url, 'sse')];
    const sending = mover.send('Count');
    await hasCounted(watcher);
    await kill(a.child, 'SIGKILL');
    balancer.target = b.url;
    await sending;
    expect(mover.snapshot.error?.code).toBe('incomplete');
    await verify(mover, 2);
  });

  test('a node that stalls past its TTL cannot write into a later run', async () => {
    const { a, b, open, verify } = await startCluster();
    const [stalled, other] = [await open(a.url), await open(b.url)];
    void stalled.send('Count');
    await hasCounted(other);
    a.child.kill('SIGSTOP');
    await hasFailed(other);
    const sending = other.send('Count again');
    await hasCounted(other);
    a.child.kill('SIGCONT');
    await until(stalled, ({ messages }) => messages.length === 4);
    await hasCounted(stalled, 30);
    stalled.stop();
    await sending;
    await verify(stalled, 3);
  });

  test.each(['Redis', 'PostgreSQL'])(
    'while %s is down requests get 503, and service returns by itself',
    async (name) => {
      const { a, b, open, start, verify } = await startCluster();
      const chats = [await open(a.url), await open(b.url, 'sse')];
      const sending = chats[0]!.send('Count');
      await hasCounted(chats[1]!);
      const service = name === 'Redis' ? redis : postgres;
      await service.stop();
      const refusal = await start(b.url);
      expect([refusal.status, (await refusal.json()).error.code, await health(a.url)]).toEqual([
        503,
        'unavailable',
        503,
      ]);
      await service.start();
      await expect.poll(() => Promise.all([health(a.url), health(b.url)])).toEqual([200, 200]);

      // A run needs no Redis to go on. Without its store it may fail, if it had anything to write meanwhile.
      const counted = String(chats[1]!.snapshot.messages[1]!.content).split(' ').length;
      await Promise.race([
        hasCounted(chats[1]!, counted + 50),
        ...(name === 'Redis' ? [] : [hasFailed(chats[1]!)]),
      ]);
      chats[1]!.stop();
      await sending;
      await verify(chats[1]!, 2);
    },
  );
});
