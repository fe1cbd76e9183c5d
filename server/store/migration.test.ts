import { execFile } from 'node:child_process';
import { sqliteStore, type ThreadStore } from 'heddle/server';
import { postgresStore } from 'heddle/server/postgres';
import Database from 'libsql';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasDatabases, query } from '../../test/databases.js';
import { formatOneInPostgres, formatOneInSqlite } from '../../test/format-one.js';

async function contentsOf(store: ThreadStore) {
  onTestFinished(() => store.close());
  const threads = await store.list({ user: 'ann', includeArchived: true, limit: 10 });
  return Promise.all(
    threads.map(async (thread) => [
      thread,
      await store.events(thread.id, 0),
      await store.checkpoints(thread.id, 0),
    ]),
  );
}

const expected = async () => {
  const contents = await contentsOf(sqliteStore(formatOneInSqlite()));
  expect(contents).toHaveLength(3);
  return contents;
};

describe('in SQLite, the migration', { timeout: 120_000 }, () => {
  /** Opens a store in a process of its own, which is killed after the first statement that holds `lastWords`. */
  const openElsewhere = (path: string, lastWords = '\0') => {
    const script = `
      const { prototype } = (await import('node:module')).createRequire(process.cwd() + '/')('libsql');
      const { exec } = prototype;
      prototype.exec = function (sql) {
        exec.call(this, sql);
        if (sql.includes(${JSON.stringify(lastWords)})) process.kill(process.pid, 'SIGKILL');
      };
      await (await import('./server/store/sqlite/index.ts')).sqliteStore(${JSON.stringify(path)}).close();`;
    const args = ['--import', 'tsx', '--input-type=module', '--eval', script];
    return new Promise((resolve) =>
      execFile(process.execPath, args, (error) => resolve(error?.signal ?? error)),
    );
  };
  const formatOf = (path: string) =>
    (new Database(path).prepare('PRAGMA user_version').raw().get() as number[])[0];

  test('survives being killed halfway', async () => {
    const path = formatOneInSqlite();
    expect([await openElsewhere(path, 'ALTER TABLE'), formatOf(path)]).toEqual(['SIGKILL', 1]);
    expect([await contentsOf(sqliteStore(path)), formatOf(path)]).toEqual([await expected(), 2]);
  });

  test('survives several nodes that start together', async () => {
    const path = formatOneInSqlite();
    expect(await Promise.all([1, 2, 3, 4].map(() => openElsewhere(path)))).toEqual(Array(4).fill(null));
    expect(await contentsOf(sqliteStore(path))).toEqual(await expected());
  });
});

test.skipIf(!hasDatabases)(
  'in PostgreSQL, it survives being killed halfway, and then several nodes',
  async () => {
    const url = await formatOneInPostgres();
    // The migration's last table has this name, so it waits there.
    const blocker = new pg.Client(url);
    await blocker.connect();
    await blocker.query('BEGIN; CREATE TABLE heddle_former_ids ()');
    const killed = expect(contentsOf(postgresStore(url))).rejects.toThrow(/terminat/);
    const killWaiting = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event = 'transactionid' AND datname = current_database()`;
    await expect.poll(() => query(url, killWaiting)).toHaveLength(1);
    await killed;
    await blocker.end();
    expect(await query(url, 'SELECT version FROM heddle_format')).toEqual([{ version: 1 }]);

    const all = await Promise.all([1, 2, 3, 4].map(() => contentsOf(postgresStore(url))));
    expect(all).toEqual(Array(4).fill(await expected()));
  },
  120_000,
);
