import { HeddleError } from 'heddle';
import type Database from 'libsql';
import { assertKnownFormat } from '../store.js';

/** Marks the file as Heddle's: "Hddl" in ASCII. */
const APPLICATION_ID = 0x4864646c;

/** Step n takes a database from format n to format n + 1. A step that has been released never changes. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE threads (
     id TEXT PRIMARY KEY,
     user_id TEXT NOT NULL,
     agent_id TEXT NOT NULL,
     name TEXT,
     archived INTEGER NOT NULL DEFAULT 0,
     created_at TEXT NOT NULL,
     updated_at TEXT NOT NULL,
     revision INTEGER NOT NULL DEFAULT 1,
     seq INTEGER NOT NULL DEFAULT 0,
     active_run_id TEXT
   ) WITHOUT ROWID;
   CREATE INDEX threads_by_user ON threads (user_id, updated_at, id);
   CREATE INDEX threads_by_age ON threads (updated_at);
   CREATE INDEX threads_unfinished ON threads (active_run_id) WHERE active_run_id IS NOT NULL;
   CREATE TABLE events (
     thread_id TEXT NOT NULL,
     seq INTEGER NOT NULL,
     size INTEGER NOT NULL,
     data TEXT NOT NULL,
     PRIMARY KEY (thread_id, seq)
   );
   CREATE TABLE checkpoints (
     thread_id TEXT NOT NULL,
     seq INTEGER NOT NULL,
     size INTEGER NOT NULL,
     data TEXT NOT NULL,
     PRIMARY KEY (thread_id, seq)
   );`,
  `ALTER TABLE threads ADD metadata TEXT;
   ALTER TABLE threads ADD edition INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE threads ADD indexed_revision INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE threads ADD indexed_seq INTEGER NOT NULL DEFAULT 0;
   CREATE INDEX threads_unindexed ON threads (updated_at) WHERE indexed_revision <> revision;
   CREATE TABLE files (id TEXT PRIMARY KEY, bytes BLOB NOT NULL);
   CREATE TABLE thread_files (
     thread_id TEXT NOT NULL,
     file_id TEXT NOT NULL,
     PRIMARY KEY (thread_id, file_id)
   ) WITHOUT ROWID;
   CREATE INDEX thread_files_by_file ON thread_files (file_id);
   CREATE TABLE feedback (
     thread_id TEXT NOT NULL,
     message_id TEXT NOT NULL,
     rating TEXT NOT NULL,
     comment TEXT,
     rated_at TEXT NOT NULL,
     PRIMARY KEY (thread_id, message_id)
   ) WITHOUT ROWID;
   CREATE INDEX feedback_by_time ON feedback (rated_at);
   CREATE TABLE search_rows (id INTEGER PRIMARY KEY, thread_id TEXT NOT NULL);
   CREATE INDEX search_rows_by_thread ON search_rows (thread_id);
   CREATE VIRTUAL TABLE search USING fts5 (terms, tokenize = 'ascii', columnsize = 0);
   INSERT INTO search (search, rank) VALUES ('secure-delete', 1);
   CREATE TABLE former_ids (id TEXT PRIMARY KEY, owner TEXT NOT NULL) WITHOUT ROWID;
   CREATE TABLE deletions (thread_id TEXT PRIMARY KEY) WITHOUT ROWID;`,
];

const INCREMENTAL = 2;

/** Brings a database to the newest format, in one transaction. It writes nothing to one that it refuses. */
export function migrate(db: Database.Database, path: string): void {
  const read = (sql: string): number => (db.prepare(sql).raw().get() as [number])[0];
  const format = (): number => {
    if (read('PRAGMA application_id') !== APPLICATION_ID && read('SELECT count(*) FROM sqlite_master')) {
      throw new HeddleError(
        'invalid',
        `${path} is another program’s database. Give Heddle a file of its own.`,
      );
    }
    const found = read('PRAGMA user_version');
    assertKnownFormat(found, MIGRATIONS.length, path);
    return found;
  };
  if (format() < MIGRATIONS.length) {
    db.transaction(() => {
      // Another process may have got there first.
      for (const step of MIGRATIONS.slice(format())) db.exec(step);
      db.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${MIGRATIONS.length}`);
    }).immediate();
  }
  if (read('PRAGMA auto_vacuum') !== INCREMENTAL) letShrink(db);
  db.exec('PRAGMA journal_mode = WAL');
}

/** Only a file that has been copied once in this mode can give space back. The copy is one transaction too. */
function letShrink(db: Database.Database): void {
  try {
    db.exec(`PRAGMA auto_vacuum = ${INCREMENTAL}; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)`);
  } catch {
    // The disk has no room for it. The file works as it is, and the next start tries again.
  }
}
