import type Pg from 'pg';
import { missingPeer, unlessEmpty } from '../../support/peers.js';
import { pageQuery, termsFor, THREAD_COLUMNS, tombstoneOf, toThread, type ThreadRow } from '../sql.js';
import { eventsOfRows, type StoredCheckpoint, type StoredThread, type ThreadStore } from '../store.js';
import { postgresExtras, selectThreads } from './extras.js';
import { gathered } from './gather.js';
import { migrate, type PostgresPool } from './schema.js';

export type { PostgresPool };

/** One statement, so that a node which stalls halfway holds no row locked. */
const APPEND = `
  WITH given AS (
    SELECT * FROM unnest($1::text[], $2::text[], $3::int[], $4::int[], $5::bool[], $6::text[], $7::text[])
      WITH ORDINALITY AS given (id, run_id, after, seq, opens, data, checkpoint, position)
  ), held AS (
    UPDATE heddle_threads AS thread
    SET seq = given.seq, active_run_id = CASE WHEN given.checkpoint IS NULL THEN given.run_id END
    FROM given
    WHERE thread.id = ANY ($1) AND thread.id = given.id AND thread.seq = given.after
      AND thread.active_run_id IS NOT DISTINCT FROM CASE WHEN NOT given.opens THEN given.run_id END
    RETURNING given.*
  ), events AS (
    INSERT INTO heddle_events SELECT id, seq, octet_length(data), data FROM held
  ), checkpoints AS (
    INSERT INTO heddle_checkpoints SELECT id, seq, octet_length(checkpoint), checkpoint FROM held WHERE checkpoint IS NOT NULL
  )
  SELECT position::int FROM held`;

const DELETE = `
  WITH former AS (INSERT INTO heddle_former_ids VALUES ($2, $3) ON CONFLICT DO NOTHING)
  DELETE FROM heddle_threads WHERE id = $1 RETURNING id`;

const hasTerm = (term: string): string =>
  ` AND id IN (SELECT thread_id FROM heddle_search WHERE terms @@ ${term}::tsquery)`;

async function loadPg(): Promise<typeof Pg> {
  try {
    return unlessEmpty(await import('pg')).default;
  } catch (cause) {
    throw missingPeer('postgresStore', 'pg', cause);
  }
}

async function createPool(connectionString: string): Promise<PostgresPool & { end(): Promise<void> }> {
  const pg = await loadPg();
  const pool = new pg.Pool({
    connectionString,
    connectionTimeoutMillis: 5000,
    query_timeout: 10_000,
    keepAlive: true,
  });
  // The pool drops an idle connection that fails, and makes another when it needs one.
  return pool.on('error', () => {});
}

/**
 * Keeps threads in PostgreSQL (`npm install pg`), in tables whose names begin with `heddle_`. It creates or
 * migrates them on first use. A pool that the app gives stays the app's to end.
 *
 * @example
 * createRuntime({ agents, identify, store: postgresStore('postgres://heddle@db/app') });
 */
export function postgresStore(source: string | PostgresPool): ThreadStore {
  let own: ReturnType<typeof createPool> | undefined;
  let migrated: Promise<void> | undefined;
  let closed: Promise<void> | undefined;

  async function query<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
    if (closed) throw new Error('The PostgreSQL store is closed.');
    const pool = typeof source === 'string' ? await (own ??= createPool(source)) : source;
    await (migrated ??= migrate(pool).catch((error: unknown) => {
      migrated = undefined;
      throw error;
    }));
    return (await pool.query(sql, values)).rows as Row[];
  }
  const threads = (where: string, ...values: unknown[]): Promise<StoredThread[]> =>
    selectThreads(query, where, ...values);
  const page = (table: string, threadId: string, after: number): Promise<StoredCheckpoint[]> =>
    query(pageQuery(table, '$1', '$2::bigint'), threadId, after);

  return {
    ...postgresExtras(query),
    async create({ id, user, agentId, createdAt, metadata }) {
      const [thread] = await query<ThreadRow>(
        `INSERT INTO heddle_threads (id, user_id, agent_id, created_at, updated_at, metadata)
         VALUES ($1, $2, $3, $4, $4, $5)
         ON CONFLICT (id) DO UPDATE SET seq = heddle_threads.seq RETURNING ${THREAD_COLUMNS}`,
        id,
        user,
        agentId,
        createdAt,
        JSON.stringify(metadata),
      );
      return toThread(thread!);
    },
    get: gathered(async (ids) => {
      // No row can hold a NUL, and one in the query would fail the other ids too.
      const possible = ids.filter((id) => !id.includes('\0'));
      return new Map((await threads('id = ANY ($1)', possible)).map((thread) => [thread.id, thread]));
    }),
    list: ({ user, agentId, includeArchived, after, limit, terms = [], metadata }) =>
      threads(
        `user_id = $1 AND ($2::text IS NULL OR agent_id = $2) AND ($3 OR NOT archived) AND (updated_at, id) < ($4, $5)
         AND ($7::jsonb IS NULL OR metadata::jsonb @> $7)${terms.map((_, i) => hasTerm(`$${8 + i}`)).join('')}
         ORDER BY updated_at DESC, id DESC LIMIT $6`,
        user,
        agentId,
        !!includeArchived,
        after?.updatedAt ?? '~',
        after?.id ?? '',
        limit,
        JSON.stringify(metadata),
        ...termsFor(user, terms).map((term) => `'${term}':*`),
      ),
    async update(id, { name, archived, updatedAt, metadata, ifUnnamed }) {
      const [thread] = await query<ThreadRow>(
        `UPDATE heddle_threads SET name = coalesce($2, name), archived = coalesce($3, archived),
           updated_at = coalesce($4, updated_at), metadata = coalesce($6, metadata), revision = revision + 1
         WHERE id = $1 AND (name IS NULL OR NOT $5) RETURNING ${THREAD_COLUMNS}`,
        id,
        name,
        archived,
        updatedAt,
        !!ifUnnamed,
        JSON.stringify(metadata),
      );
      return thread && toThread(thread);
    },
    async delete(id) {
      const [thread] = await threads('id = $1', id);
      return !!thread && (await query(DELETE, id, ...tombstoneOf(id, thread.user))).length > 0;
    },
    async append(appends) {
      const rows = await query<{ position: number }>(
        APPEND,
        appends.map(({ threadId }) => threadId),
        appends.map(({ runId }) => runId),
        appends.map(({ after }) => after),
        appends.map(({ after, events }) => after + events.length),
        appends.map(({ opens }) => opens),
        appends.map(({ events }) => events.join('\n')),
        appends.map(({ checkpoint }) => checkpoint),
      );
      const held = new Set(rows.map(({ position }) => position));
      return appends.map((_, i) => held.has(i + 1));
    },
    events: async (threadId, after) => eventsOfRows(await page('heddle_events', threadId, after), after),
    checkpoints: (threadId, after) => page('heddle_checkpoints', threadId, after),
    unfinished: () => threads('active_run_id IS NOT NULL'),
    updatedBefore: (time, limit) => threads('updated_at < $1 LIMIT $2', time, limit),
    close: () => (closed ??= (async () => (await own)?.end())()),
  };
}
