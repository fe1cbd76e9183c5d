import { assertKnownFormat } from '../store.js';

/** The part of `pg`'s `Pool` that the store uses. */
export interface PostgresPool extends Queryable {
  connect(): Promise<
    Queryable & { release(destroy?: boolean): void; on(event: 'error', listener: () => void): unknown }
  >;
}

export interface Queryable {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

/** "Hddl" in ASCII. */
const MIGRATION_LOCK = 0x4864646c;

/** Step n takes a database from format n to format n + 1. A step that has been released never changes. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE heddle_threads (
     id text COLLATE "C" PRIMARY KEY,
     user_id text COLLATE "C" NOT NULL,
     agent_id text NOT NULL,
     name text,
     archived boolean NOT NULL DEFAULT false,
     created_at text COLLATE "C" NOT NULL,
     updated_at text COLLATE "C" NOT NULL,
     revision integer NOT NULL DEFAULT 1,
     seq integer NOT NULL DEFAULT 0,
     active_run_id text
   ) WITH (fillfactor = 70);
   CREATE INDEX heddle_threads_by_user ON heddle_threads (user_id, updated_at, id);
   CREATE INDEX heddle_threads_by_age ON heddle_threads (updated_at);
   CREATE INDEX heddle_threads_unfinished ON heddle_threads (active_run_id) WHERE active_run_id IS NOT NULL;
   CREATE TABLE heddle_events (
     thread_id text COLLATE "C" NOT NULL REFERENCES heddle_threads ON DELETE CASCADE,
     seq integer NOT NULL,
     size integer NOT NULL,
     data text NOT NULL,
     PRIMARY KEY (thread_id, seq)
   );
   CREATE TABLE heddle_checkpoints (
     thread_id text COLLATE "C" NOT NULL REFERENCES heddle_threads ON DELETE CASCADE,
     seq integer NOT NULL,
     size integer NOT NULL,
     data text NOT NULL,
     PRIMARY KEY (thread_id, seq)
   );
   CREATE TABLE heddle_format (version integer NOT NULL);
   INSERT INTO heddle_format VALUES (0);`,
  `ALTER TABLE heddle_threads
     ADD metadata text,
     ADD edition integer NOT NULL DEFAULT 0,
     ADD indexed_revision integer NOT NULL DEFAULT 0,
     ADD indexed_seq integer NOT NULL DEFAULT 0;
   CREATE INDEX heddle_threads_unindexed ON heddle_threads (updated_at) WHERE indexed_revision <> revision;
   CREATE TABLE heddle_files (id text COLLATE "C" PRIMARY KEY, bytes bytea NOT NULL);
   ALTER TABLE heddle_files ALTER bytes SET STORAGE EXTERNAL;
   CREATE TABLE heddle_thread_files (
     thread_id text COLLATE "C" NOT NULL REFERENCES heddle_threads ON DELETE CASCADE,
     file_id text COLLATE "C" NOT NULL REFERENCES heddle_files,
     PRIMARY KEY (thread_id, file_id)
   );
   CREATE INDEX heddle_thread_files_by_file ON heddle_thread_files (file_id);
   CREATE FUNCTION heddle_drop_unused_file() RETURNS trigger LANGUAGE plpgsql AS $$
   BEGIN
     PERFORM FROM heddle_files WHERE id = OLD.file_id FOR UPDATE;
     DELETE FROM heddle_files
     WHERE id = OLD.file_id AND NOT EXISTS (SELECT FROM heddle_thread_files WHERE file_id = OLD.file_id);
     RETURN NULL;
   END $$;
   CREATE TRIGGER heddle_drop_unused_file AFTER DELETE ON heddle_thread_files
     FOR EACH ROW EXECUTE FUNCTION heddle_drop_unused_file();
   CREATE TABLE heddle_feedback (
     thread_id text COLLATE "C" NOT NULL REFERENCES heddle_threads ON DELETE CASCADE,
     message_id text COLLATE "C" NOT NULL,
     rating text NOT NULL,
     comment text,
     rated_at text COLLATE "C" NOT NULL,
     PRIMARY KEY (thread_id, message_id)
   );
   CREATE INDEX heddle_feedback_by_time ON heddle_feedback (rated_at, thread_id, message_id);
   CREATE TABLE heddle_search (
     thread_id text COLLATE "C" NOT NULL REFERENCES heddle_threads ON DELETE CASCADE,
     part integer NOT NULL,
     terms tsvector NOT NULL,
     PRIMARY KEY (thread_id, part)
   );
   CREATE INDEX heddle_search_by_term ON heddle_search USING gin (terms);
   CREATE TABLE heddle_former_ids (id text COLLATE "C" PRIMARY KEY, owner text NOT NULL);`,
];

async function formatOf(db: Queryable): Promise<number> {
  // A query of the catalog sees a table that was made a moment ago, which a cached lookup by name may not.
  const tables = await db.query(
    "SELECT FROM pg_class WHERE relname = 'heddle_format' AND relnamespace = quote_ident(current_schema())::regnamespace",
  );
  if (!tables.rows.length) return 0;
  const [{ version }] = (await db.query('SELECT version FROM heddle_format')).rows as [{ version: number }];
  assertKnownFormat(version, MIGRATIONS.length, 'The PostgreSQL database');
  return version;
}

/** Brings a database to the newest format, in one transaction. Nodes that start together take turns. */
export async function migrate(pool: PostgresPool): Promise<void> {
  if ((await formatOf(pool)) === MIGRATIONS.length) return;
  const client = await pool.connect();
  // A dropped connection also fails the query that is under way.
  client.on('error', () => {});
  try {
    await client.query(
      `BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`,
    );
    for (const step of MIGRATIONS.slice(await formatOf(client))) await client.query(step);
    await client.query(`UPDATE heddle_format SET version = ${MIGRATIONS.length}; COMMIT`);
  } finally {
    // Ending the connection rolls back whatever did not commit.
    client.release(true);
  }
}
