import { pageQuery, termsFor, tombstoneOf } from '../sql.js';
import {
  eventsOfRows,
  type Append,
  type StoredCheckpoint,
  type StoredThread,
  type ThreadQuery,
  type ThreadStore,
} from '../store.js';
import { SqliteConnection } from './connection.js';
import { selectThreads, sqliteExtras } from './extras.js';
import { dropTerms, Sweeper } from './sweeper.js';

function appendTo(
  db: SqliteConnection,
  { threadId, runId, after, opens, events, checkpoint }: Append,
): boolean {
  const seq = after + events.length;
  // Setting the run rewrites an index, which most appends have no need of.
  const held =
    opens || checkpoint
      ? db.run(
          'UPDATE threads SET seq = ?, active_run_id = ? WHERE id = ? AND seq = ? AND active_run_id IS ?',
          seq,
          checkpoint ? null : runId,
          threadId,
          after,
          opens ? null : runId,
        )
      : db.run(
          'UPDATE threads SET seq = ? WHERE id = ? AND seq = ? AND active_run_id = ?',
          seq,
          threadId,
          after,
          runId,
        );
  if (!held) return false;
  const data = events.join('\n');
  db.run('INSERT INTO events VALUES (?, ?, ?, ?)', threadId, seq, data.length, data);
  if (checkpoint)
    db.run('INSERT INTO checkpoints VALUES (?, ?, ?, ?)', threadId, seq, checkpoint.length, checkpoint);
  return true;
}

function list(db: SqliteConnection, query: ThreadQuery): StoredThread[] {
  const { user, agentId, includeArchived, after, limit, terms = [], metadata } = query;
  const hasTerm = ` AND id IN (SELECT thread_id FROM search JOIN search_rows ON search_rows.id = search.rowid WHERE search MATCH ?)`;
  return selectThreads(
    db,
    `user_id = ?1 AND (?2 IS NULL OR agent_id = ?2) AND (?3 OR NOT archived) AND (updated_at, id) < (?4, ?5)
     AND (?6 IS NULL OR NOT EXISTS (
       SELECT key, type, value FROM json_each(?6) EXCEPT SELECT key, type, value FROM json_each(metadata)
     ))${hasTerm.repeat(terms.length)}
     ORDER BY updated_at DESC, id DESC LIMIT ?`,
    user,
    agentId ?? null,
    includeArchived ? 1 : 0,
    after?.updatedAt ?? '~',
    after?.id ?? '',
    metadata ? JSON.stringify(metadata) : null,
    ...termsFor(user, terms).map((term) => `"${term}"*`),
    limit,
  );
}

/**
 * Keeps threads in one SQLite file, which it creates or migrates. `':memory:'` keeps them until the process ends.
 *
 * @example
 * createRuntime({ agents, identify, store: sqliteStore('data/threads.db') });
 */
export function sqliteStore(path: string): ThreadStore {
  const db = new SqliteConnection(path);
  const sweeper = new Sweeper(db);
  const get = (id: string): StoredThread | undefined => selectThreads(db, 'id = ?', id)[0];
  const page = (
    table: 'events' | 'checkpoints',
    threadId: string,
    after: number,
  ): Promise<StoredCheckpoint[]> => db.read(() => db.all(pageQuery(table, '?1', '?2'), threadId, after));
  if (db.all('SELECT 1 FROM deletions LIMIT 1').length) void sweeper.sweep();

  return {
    ...sqliteExtras(db, sweeper),
    async create({ id, user, agentId, createdAt, metadata }) {
      if (await db.read(() => sweeper.isPending(id))) await sweeper.sweep();
      return db.write(() => {
        if (sweeper.isPending(id)) throw new Error('An earlier thread with this id is still being deleted.');
        db.run(
          `INSERT OR IGNORE INTO threads (id, user_id, agent_id, created_at, updated_at, metadata)
           VALUES (?1, ?2, ?3, ?4, ?4, ?5)`,
          id,
          user,
          agentId,
          createdAt,
          metadata ? JSON.stringify(metadata) : null,
        );
        return get(id)!;
      });
    },
    get: (id) => db.read(() => get(id)),
    list: (query) => db.read(() => list(db, query)),
    update: (id, { name, archived, updatedAt, metadata, ifUnnamed }) =>
      db.write(() => {
        const changed = db.run(
          `UPDATE threads SET name = coalesce(?, name), archived = coalesce(?, archived),
             updated_at = coalesce(?, updated_at), metadata = coalesce(?, metadata), revision = revision + 1
           WHERE id = ? AND (name IS NULL OR NOT ?)`,
          name ?? null,
          archived === undefined ? null : Number(archived),
          updatedAt ?? null,
          metadata ? JSON.stringify(metadata) : null,
          id,
          ifUnnamed ? 1 : 0,
        );
        return changed ? get(id) : undefined;
      }),
    async delete(id) {
      const existed = await db.write(() => {
        const thread = get(id);
        if (!thread) return false;
        db.run('INSERT OR IGNORE INTO former_ids VALUES (?, ?)', ...tombstoneOf(id, thread.user));
        db.run('INSERT INTO deletions VALUES (?)', id);
        db.run('DELETE FROM feedback WHERE thread_id = ?', id);
        dropTerms(db, id);
        return db.run('DELETE FROM threads WHERE id = ?', id);
      });
      if (existed) await sweeper.sweep();
      return existed;
    },
    append: (appends) => db.write(() => appends.map((append) => appendTo(db, append))),
    events: async (threadId, after) => eventsOfRows(await page('events', threadId, after), after),
    checkpoints: (threadId, after) => page('checkpoints', threadId, after),
    unfinished: () => db.read(() => selectThreads(db, 'active_run_id IS NOT NULL')),
    updatedBefore: (time, limit) => db.read(() => selectThreads(db, 'updated_at < ? LIMIT ?', time, limit)),
    close: async () => db.close(),
  };
}
