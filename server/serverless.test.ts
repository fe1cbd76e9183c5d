import { execFile } from 'node:child_process';
import { singleUser } from 'heddle/server';
import { postgresStore } from 'heddle/server/postgres';
import { redisCoordinator } from 'heddle/server/redis';
import { scriptedAgent } from 'heddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { hasDatabases, startRedis } from '../test/databases.js';
import { lines, runInput, startRuntime, until } from '../test/runtime.js';
import { createPostgresDatabase } from '../test/stores.js';

test.skipIf(!hasDatabases)(
  'with waitUntil, a run, its hook and its naming finish on a host that ends each process',
  async () => {
    const [database, redis] = await Promise.all([createPostgresDatabase(), startRedis()]);
    onTestFinished(() => redis.remove());
    // This one stands for the function whose response is the client's open stream.
    const options = {
      identify: singleUser(),
      store: postgresStore(database),
      coordinator: redisCoordinator(redis.url),
    };
    const client = (await startRuntime(scriptedAgent([]), options)).client({ transport: 'sse' });
    const [chat, list] = [client.chat({ threadId: 't' }), client.threads()];
    await Promise.all([
      until(chat, ({ status }) => status === 'idle'),
      until(list, ({ isLoading }) => !isLoading),
    ]);

    for (const route of ['start', 'run']) {
      const args = [
        '--import',
        'tsx',
        'test/serverless-host.ts',
        database,
        redis.url,
        `/agent/default/${route}`,
      ];
      const output = await new Promise((resolve) =>
        execFile(process.execPath, [...args, JSON.stringify(runInput('t', route))], (_, out, errors) =>
          resolve(out + errors),
        ),
      );
      expect(output).toBe(`${route === 'start' ? 202 : 200}\nHook done\n`);
      await expect.poll(() => list.snapshot.threads[0]?.name).toBe('Counting slowly');
    }
    await expect
      .poll(() => [chat.snapshot.run?.status, ...lines(chat.snapshot)])
      .toEqual([
        'finished',
        'user: start',
        'assistant: One two three',
        'user: run',
        'assistant: One two three',
      ]);
  },
  120_000,
);
