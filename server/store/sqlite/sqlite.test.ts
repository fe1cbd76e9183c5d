import { readFileSync, writeFileSync } from 'node:fs';
import { sqliteStore, threadStoreChecks } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { scratchFile, startRuntime } from '../../../test/runtime.js';

test.each(threadStoreChecks())('the SQLite store $name', async ({ run }) => {
  const store = sqliteStore(scratchFile());
  await run(store);
  await store.close();
});

test('the checks fail a store that does not fence', async () => {
  const store = sqliteStore(':memory:');
  const careless = {
    ...store,
    append: async (appends: any) => (await store.append(appends)).map(() => true),
  };
  await expect(
    threadStoreChecks()
      .find(({ name }) => name.startsWith('fences'))!
      .run(careless),
  ).rejects.toThrow();
});

function execute(path: string, sql: string) {
  const db = new Database(path);
  db.exec(`${sql}; PRAGMA wal_checkpoint(TRUNCATE)`);
  db.close();
}

test.each([
  [
    'a newer format',
    /format 99.*Upgrade/,
    (path: string) =>
      sqliteStore(path)
        .close()
        .then(() => execute(path, 'PRAGMA user_version = 99')),
  ],
  [
    'another program’s database',
    /another program/,
    (path: string) => execute(path, 'CREATE TABLE threads (x)'),
  ],
  [
    'a file that is no database',
    /Could not open/,
    (path: string) => writeFileSync(path, 'Dear diary, '.repeat(100)),
  ],
])('%s is refused untouched', async (_, message, prepare) => {
  const path = scratchFile();
  await prepare(path);
  const before = readFileSync(path);
  expect(() => sqliteStore(path)).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a deleted thread’s text is gone from the file', async () => {
  const path = scratchFile();
  const { client, runtime } = await startRuntime(scriptedAgent(['Noted']), { store: sqliteStore(path) });
  const onDisk = () => [path, `${path}-wal`].some((file) => readFileSync(file).includes('my secret'));
  await client().chat().send('my secret');
  expect(onDisk()).toBe(true);
  expect(await runtime.deleteThreads('ann')).toBe(1);
  expect(onDisk()).toBe(false);
});
