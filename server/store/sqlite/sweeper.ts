import { setImmediate as nextTurn } from 'node:timers/promises';
import { PAGE_ROWS, PAGE_SIZE } from '../store.js';
import type { SqliteConnection } from './connection.js';

const RETRY_MS = 10_000;
const VACUUM_PAGES = 256;

export function dropTerms(db: SqliteConnection, threadId: string): void {
  db.run('DELETE FROM search WHERE rowid IN (SELECT id FROM search_rows WHERE thread_id = ?)', threadId);
  db.run('DELETE FROM search_rows WHERE thread_id = ?', threadId);
}

/** Takes a file from a thread, and from the store if that was its last. */
export function dropFile(db: SqliteConnection, threadId: string, fileId: string): void {
  db.run('DELETE FROM thread_files WHERE thread_id = ? AND file_id = ?', threadId, fileId);
  db.run(
    'DELETE FROM files WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM thread_files WHERE file_id = ?1)',
    fileId,
  );
}

/** Removes what deleted threads have left, and gives the space back, in steps so short that nobody waits for it. */
export class Sweeper {
  #sweeping: Promise<void> = Promise.resolve();

  constructor(private readonly db: SqliteConnection) {}

  /** Whether an id's earlier thread still has rows. */
  isPending(threadId: string): boolean {
    return this.db.all('SELECT 1 FROM deletions WHERE thread_id = ?', threadId).length > 0;
  }

  /** Never rejects. What it could not do is noted in the file, and tried again. */
  sweep(): Promise<void> {
    return (this.#sweeping = this.#sweeping
      .then(() => this.#sweepAll())
      .catch(() => void (this.db.isClosed || setTimeout(() => void this.sweep(), RETRY_MS).unref())));
  }

  async #sweepAll(): Promise<void> {
    const { db } = this;
    while (await db.write(() => this.#dropSome() || this.#shrink())) await nextTurn();
    // The write-ahead log still holds the text.
    db.emptyLog();
  }

  #dropSome(): boolean {
    const { db } = this;
    const [{ id } = {}] = db.all<{ id?: string }>('SELECT thread_id AS id FROM deletions LIMIT 1');
    if (id === undefined) return false;
    for (const table of ['events', 'checkpoints']) {
      const rows = db.all<{ seq: number; size: number }>(
        `SELECT seq, size FROM ${table} WHERE thread_id = ? ORDER BY seq LIMIT ${PAGE_ROWS}`,
        id,
      );
      let total = 0;
      const last = rows.find(({ size }) => (total += size) >= PAGE_SIZE) ?? rows.at(-1);
      if (last) return db.run(`DELETE FROM ${table} WHERE thread_id = ? AND seq <= ?`, id, last.seq);
    }
    const [file] = db.all<{ id: string }>(
      'SELECT file_id AS id FROM thread_files WHERE thread_id = ? LIMIT 1',
      id,
    );
    if (file) dropFile(db, id, file.id);
    else db.run('DELETE FROM deletions WHERE thread_id = ?', id);
    return true;
  }

  #shrink(): boolean {
    const free = (): number =>
      this.db.all<{ freelist_count: number }>('PRAGMA freelist_count')[0]!.freelist_count;
    const before = free();
    this.db.all(`PRAGMA incremental_vacuum(${VACUUM_PAGES})`);
    return free() < before;
  }
}
