import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { HeddleError } from 'heddle';
import type Database from 'libsql';
import { isRecord, messageOf } from '#basics';
import { migrate } from './schema.js';

/** How long work waits for another connection's lock. It is under the runtime's limit for a call to a store. */
const LOCK_WAIT_MS = 8000;
/** Nothing is served yet while the file opens, so that may wait in the usual way, for another node's migration. */
const OPENING_WAIT_MS = 60_000;

const isBusy = (error: unknown): boolean =>
  isRecord(error) && /^SQLITE_(BUSY|LOCKED)/.test(String(error.code));

function open(path: string): Database.Database {
  let db: Database.Database | undefined;
  try {
    // The native addon loads only for those who use it.
    const require = createRequire(import.meta.url);
    const Sqlite = require('libsql') as typeof Database;
    if (path !== ':memory:') mkdirSync(dirname(path), { recursive: true });
    db = new Sqlite(path);
    db.exec(`PRAGMA busy_timeout = ${OPENING_WAIT_MS}`);
    migrate(db, path);
    // With these a commit survives a crash of the process without waiting for the disk, and deleted text is overwritten.
    db.exec('PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON; PRAGMA busy_timeout = 0');
    return db;
  } catch (cause) {
    db?.close();
    if (cause instanceof HeddleError) throw cause;
    throw new HeddleError('invalid', `Could not open ${path} as a thread store: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** One connection to a file. SQLite never waits for a lock itself, since that would stop the event loop. */
export class SqliteConnection {
  isClosed = false;
  readonly #db: Database.Database;
  readonly #statements = new Map<string, Database.Statement<unknown[]>>();
  /** The last write in line. */
  #writing: Promise<unknown> = Promise.resolve();

  constructor(path: string) {
    this.#db = open(path);
  }

  /** Runs a statement inside `write`, and says whether it changed anything. */
  run(sql: string, ...values: unknown[]): boolean {
    return this.#prepare(sql).run(values).changes > 0;
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#prepare(sql).all(values) as Row[];
  }

  /** Runs SQL to its end. A prepared statement that met a lock would stay open, and keep later writes from committing. */
  exec(sql: string): void {
    if (this.isClosed) throw new Error('The SQLite store is closed.');
    this.#db.exec(sql);
  }

  async read<Result>(work: () => Result, deadline = performance.now() + LOCK_WAIT_MS): Promise<Result> {
    for (let pauseMs = 1; ; pauseMs = Math.min(2 * pauseMs, 50)) {
      try {
        return work();
      } catch (error) {
        if (!isBusy(error) || performance.now() > deadline) throw error;
      }
      await delay(pauseMs);
    }
  }

  /** Does work in a transaction, after the writes before it. It resolves only once that has committed. */
  write<Result>(work: () => Result): Promise<Result> {
    const deadline = performance.now() + LOCK_WAIT_MS;
    const writing = this.#writing.then(() => this.read(() => this.#transaction(work), deadline));
    this.#writing = writing.catch(() => {});
    return writing;
  }

  /** Moves the write-ahead log into the file and empties it, if no other connection is in the way. */
  emptyLog(): void {
    try {
      this.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // The log keeps all that was committed, and SQLite empties it later.
    }
  }

  close(): void {
    if (this.isClosed) return;
    this.emptyLog();
    this.isClosed = true;
    this.#statements.clear();
    this.#db.close();
  }

  #transaction<Result>(work: () => Result): Result {
    this.exec('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.exec('COMMIT');
      return result;
    } catch (error) {
      if (this.#db.inTransaction) this.exec('ROLLBACK');
      // On a full disk, the log's own space may be all that can be won back.
      this.emptyLog();
      throw error;
    }
  }

  #prepare(sql: string): Database.Statement<unknown[]> {
    if (this.isClosed) throw new Error('The SQLite store is closed.');
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#db.prepare(sql)));
    return statement;
  }
}
