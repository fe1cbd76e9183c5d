import type { StoredFeedback, ThreadStoreExtras } from '../extras.js';
import {
  feedbackQuery,
  termRowsFor,
  THREAD_COLUMNS,
  tombstoneOf,
  toFeedback,
  toThread,
  type ThreadRow,
} from '../sql.js';
import { PAGE_ROWS, type StoredThread } from '../store.js';
import type { SqliteConnection } from './connection.js';
import { dropFile, dropTerms, type Sweeper } from './sweeper.js';

/** More than the start of a run writes. */
const PROBE_BYTES = 64 << 10;

export const selectThreads = (db: SqliteConnection, where: string, ...values: unknown[]): StoredThread[] =>
  db.all<ThreadRow>(`SELECT ${THREAD_COLUMNS} FROM threads WHERE ${where}`, ...values).map(toThread);

export function sqliteExtras(db: SqliteConnection, sweeper: Sweeper): ThreadStoreExtras {
  return {
    probe: () =>
      db.write(() => {
        db.run(`INSERT INTO files VALUES ('probe', randomblob(${PROBE_BYTES}))`);
        db.run(`DELETE FROM files WHERE id = 'probe'`);
      }),
    wasAnothers: (id, user) =>
      db.read(
        () =>
          db.all('SELECT 1 FROM former_ids WHERE id = ? AND owner <> ?', ...tombstoneOf(id, user)).length > 0,
      ),

    putFile: (threadId, id, bytes) =>
      db.write(() => {
        if (db.run('INSERT OR IGNORE INTO thread_files SELECT id, ? FROM threads WHERE id = ?', id, threadId))
          db.run('INSERT OR IGNORE INTO files VALUES (?, ?)', id, Buffer.from(bytes));
      }),
    async getFile(threadId, id) {
      const sql =
        'SELECT bytes FROM thread_files JOIN files ON id = file_id WHERE thread_id = ? AND file_id = ?';
      const [file] = await db.read(() => db.all<{ bytes: ArrayBuffer }>(sql, threadId, id));
      return file && new Uint8Array(file.bytes);
    },

    unindexed: (which) =>
      db.read(() =>
        'user' in which
          ? selectThreads(
              db,
              'user_id = ? AND (indexed_revision <> revision OR indexed_seq <> seq)',
              which.user,
            )
          : selectThreads(
              db,
              `indexed_revision <> revision AND updated_at < ? LIMIT ${PAGE_ROWS}`,
              which.before,
            ),
      ),
    index: ({ id, user, createdAt, edition = 0, revision, seq }, terms) =>
      db.write(() => {
        const mark =
          'UPDATE threads SET indexed_revision = ?, indexed_seq = ? WHERE id = ? AND created_at = ? AND edition = ?';
        if (!db.run(mark, revision, seq, id, createdAt, edition)) return;
        dropTerms(db, id);
        for (const row of termRowsFor(user, terms)) {
          db.run('INSERT INTO search_rows (thread_id) VALUES (?)', id);
          db.run('INSERT INTO search (rowid, terms) VALUES ((SELECT max(id) FROM search_rows), ?)', row);
        }
      }),

    putFeedback: (threadId, messageId, feedback) =>
      db.write(() => {
        db.run('DELETE FROM feedback WHERE thread_id = ? AND message_id = ?', threadId, messageId);
        if (!feedback) return;
        const { rating, comment = null, ratedAt } = feedback;
        const values = [messageId, rating, comment, ratedAt, threadId];
        db.run('INSERT INTO feedback SELECT id, ?, ?, ?, ? FROM threads WHERE id = ?', ...values);
      }),
    feedback: (which) =>
      db.read(() => {
        if ('threadId' in which)
          return db.all<StoredFeedback>(feedbackQuery('', 'thread_id = ?'), which.threadId).map(toFeedback);
        const { ratedAt, threadId, messageId } = which.after;
        const sql = feedbackQuery('', '(rated_at, thread_id, message_id) > (?, ?, ?)', PAGE_ROWS);
        return db.all<StoredFeedback>(sql, ratedAt, threadId, messageId).map(toFeedback);
      }),

    async rewrite({ threadId, seq, events, checkpoints, fileIds, name }) {
      const thread = await db.write(() => {
        const mark = `UPDATE threads SET name = ?, revision = revision + 1, edition = edition + 1
          WHERE id = ? AND seq = ? AND active_run_id IS NULL`;
        if (!db.run(mark, name, threadId, seq)) return undefined;
        for (const [table, rows] of Object.entries({ events, checkpoints })) {
          db.run(`DELETE FROM ${table} WHERE thread_id = ?`, threadId);
          for (const row of rows)
            db.run(`INSERT INTO ${table} VALUES (?, ?, ?, ?)`, threadId, row.seq, row.data.length, row.data);
        }
        dropTerms(db, threadId);
        for (const { id } of db.all<{ id: string }>(
          'SELECT file_id AS id FROM thread_files WHERE thread_id = ?',
          threadId,
        ))
          if (!fileIds.includes(id)) dropFile(db, threadId, id);
        return selectThreads(db, 'id = ?', threadId)[0];
      });
      await sweeper.sweep();
      return thread;
    },
  };
}
