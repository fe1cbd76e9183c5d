import { HeddleError } from 'heddle';
import type Database from 'libsql';
import { assertKnownFormat } from './store.js';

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
];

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
  if (format() === MIGRATIONS.length) return;
  db.transaction(() => {
    // Another process may have got there first.
    for (const step of MIGRATIONS.slice(format())) db.exec(step);
    db.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${MIGRATIONS.length}`);
  }).immediate();
}
