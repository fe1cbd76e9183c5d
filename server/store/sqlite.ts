import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { HeddleError } from 'heddle';
import Database from 'libsql';
import { messageOf } from '#core';
import { pageQuery, THREAD_COLUMNS } from './sql.js';
import { migrate } from './sqlite-schema.js';
import {
  eventsOfRows,
  type Append,
  type StoredCheckpoint,
  type StoredThread,
  type ThreadStore,
} from './store.js';

function open(path: string): Database.Database {
  let db: Database.Database | undefined;
  try {
    if (path !== ':memory:') mkdirSync(dirname(path), { recursive: true });
    db = new Database(path);
    db.exec('PRAGMA busy_timeout = 5000');
    migrate(db, path);
    // With these a commit survives a crash of the process without waiting for the disk, and a deleted
    // thread's text is overwritten.
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON');
    return db;
  } catch (cause) {
    db?.close();
    if (cause instanceof HeddleError) throw cause;
    throw new HeddleError('invalid', `Could not open ${path} as a thread store: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/**
 * Keeps threads in one SQLite file, which it creates or migrates. `':memory:'` keeps them until the process ends.
 *
 * @example
 * createRuntime({ agents, identify, store: sqliteStore('data/threads.db') });
 */
export function sqliteStore(path: string): ThreadStore {
  const db = open(path);
  const statements = new Map<string, Database.Statement<unknown[]>>();
  let isClosed = false;

  function prepare(sql: string): Database.Statement<unknown[]> {
    if (isClosed) throw new Error('The SQLite store is closed.');
    let statement = statements.get(sql);
    if (!statement) statements.set(sql, (statement = db.prepare(sql)));
    return statement;
  }
  const run = (sql: string, ...values: unknown[]): boolean => prepare(sql).run(values).changes > 0;
  const all = <Row>(sql: string, ...values: unknown[]): Row[] => prepare(sql).all(values) as Row[];
  const threads = (where: string, ...values: unknown[]): StoredThread[] =>
    all<StoredThread>(`SELECT ${THREAD_COLUMNS} FROM threads WHERE ${where}`, ...values).map((row) => ({
      ...row,
      archived: !!row.archived,
    }));
  const get = (id: string): StoredThread | undefined => threads('id = ?', id)[0];

  const page = (table: 'events' | 'checkpoints', threadId: string, after: number): StoredCheckpoint[] =>
    all(pageQuery(table, '?1', '?2'), threadId, after);

  function appendOne({ threadId, runId, after, opens, events, checkpoint }: Append): boolean {
    const seq = after + events.length;
    // Setting the run rewrites an index, which most appends have no need of.
    const held =
      opens || checkpoint
        ? run(
            'UPDATE threads SET seq = ?, active_run_id = ? WHERE id = ? AND seq = ? AND active_run_id IS ?',
            seq,
            checkpoint ? null : runId,
            threadId,
            after,
            opens ? null : runId,
          )
        : run(
            'UPDATE threads SET seq = ? WHERE id = ? AND seq = ? AND active_run_id = ?',
            seq,
            threadId,
            after,
            runId,
          );
    if (!held) return false;
    const data = events.join('\n');
    run('INSERT INTO events VALUES (?, ?, ?, ?)', threadId, seq, data.length, data);
    if (checkpoint)
      run('INSERT INTO checkpoints VALUES (?, ?, ?, ?)', threadId, seq, checkpoint.length, checkpoint);
    return true;
  }

  function transaction<Result>(work: () => Result): Result {
    run('BEGIN IMMEDIATE');
    try {
      const result = work();
      run('COMMIT');
      return result;
    } catch (error) {
      if (db.inTransaction) run('ROLLBACK');
      throw error;
    }
  }

  return {
    async create({ id, user, agentId, createdAt }) {
      run(
        'INSERT OR IGNORE INTO threads (id, user_id, agent_id, created_at, updated_at) VALUES (?1, ?2, ?3, ?4, ?4)',
        id,
        user,
        agentId,
        createdAt,
      );
      return get(id)!;
    },
    get: async (id) => get(id),
    list: async ({ user, agentId, includeArchived, after, limit }) =>
      threads(
        `user_id = ?1 AND (?2 IS NULL OR agent_id = ?2) AND (?3 OR NOT archived) AND (updated_at, id) < (?4, ?5)
         ORDER BY updated_at DESC, id DESC LIMIT ?6`,
        user,
        agentId ?? null,
        includeArchived ? 1 : 0,
        after?.updatedAt ?? '~',
        after?.id ?? '',
        limit,
      ),
    async update(id, { name, archived, updatedAt, ifUnnamed }) {
      const changed = run(
        `UPDATE threads SET name = coalesce(?, name), archived = coalesce(?, archived),
           updated_at = coalesce(?, updated_at), revision = revision + 1
         WHERE id = ? AND (name IS NULL OR NOT ?)`,
        name ?? null,
        archived === undefined ? null : Number(archived),
        updatedAt ?? null,
        id,
        ifUnnamed ? 1 : 0,
      );
      return changed ? get(id) : undefined;
    },
    async delete(id) {
      const existed = transaction(() => {
        run('DELETE FROM events WHERE thread_id = ?', id);
        run('DELETE FROM checkpoints WHERE thread_id = ?', id);
        return run('DELETE FROM threads WHERE id = ?', id);
      });
      // The write-ahead log still holds the text.
      if (existed) db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      return existed;
    },
    append: async (appends) => transaction(() => appends.map(appendOne)),
    events: async (threadId, after) => eventsOfRows(page('events', threadId, after), after),
    checkpoints: async (threadId, after) => page('checkpoints', threadId, after),
    unfinished: async () => threads('active_run_id IS NOT NULL'),
    updatedBefore: async (time, limit) => threads('updated_at < ? LIMIT ?', time, limit),
    async close() {
      if (isClosed) return;
      isClosed = true;
      statements.clear();
      db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      db.close();
    },
  };
}
