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

export type Query = <Row>(sql: string, ...values: unknown[]) => Promise<Row[]>;

export const selectThreads = async (
  query: Query,
  where: string,
  ...values: unknown[]
): Promise<StoredThread[]> =>
  (await query<ThreadRow>(`SELECT ${THREAD_COLUMNS} FROM heddle_threads WHERE ${where}`, ...values)).map(
    toThread,
  );

// Each write is one statement, so that a node which stalls halfway holds no row locked.

/** It takes the table locks that a run needs, and writes a row. */
const PROBE = `
  WITH threads AS (UPDATE heddle_threads SET seq = seq WHERE false),
    events AS (DELETE FROM heddle_events WHERE false), checkpoints AS (DELETE FROM heddle_checkpoints WHERE false)
  UPDATE heddle_format SET version = version`;

/** The update locks a file that is there already, so that it cannot go with its last other thread meanwhile. */
const PUT_FILE = `
  WITH file AS (
    INSERT INTO heddle_files SELECT $2, $3 FROM heddle_threads WHERE id = $1
    ON CONFLICT (id) DO UPDATE SET id = $2 RETURNING id
  )
  INSERT INTO heddle_thread_files SELECT $1, id FROM file ON CONFLICT DO NOTHING`;

const INDEX = `
  WITH thread AS (
    UPDATE heddle_threads SET indexed_revision = $4, indexed_seq = $5
    WHERE id = $1 AND created_at = $2 AND edition = $3 RETURNING id
  ), surplus AS (
    DELETE FROM heddle_search WHERE thread_id IN (SELECT id FROM thread) AND part > cardinality($6::text[])
  )
  INSERT INTO heddle_search
  SELECT id, part, array_to_tsvector(string_to_array(terms, ' '))
  FROM thread, unnest($6::text[]) WITH ORDINALITY AS given (terms, part)
  ON CONFLICT (thread_id, part) DO UPDATE SET terms = excluded.terms`;

const replaceRows = (table: string, seqs: string, texts: string): string => `
  old_${table} AS (
    DELETE FROM heddle_${table} WHERE thread_id IN (SELECT id FROM thread) AND seq <> ALL (${seqs}::int[])
  ), new_${table} AS (
    INSERT INTO heddle_${table}
    SELECT id, given.seq, octet_length(data), data FROM thread, unnest(${seqs}::int[], ${texts}::text[]) AS given (seq, data)
    ON CONFLICT (thread_id, seq) DO UPDATE SET size = excluded.size, data = excluded.data
  )`;

const REWRITE = `
  WITH thread AS (
    UPDATE heddle_threads SET name = $3, revision = revision + 1, edition = edition + 1
    WHERE id = $1 AND seq = $2 AND active_run_id IS NULL RETURNING ${THREAD_COLUMNS}
  ), ${replaceRows('events', '$5', '$6')}, ${replaceRows('checkpoints', '$7', '$8')},
  files AS (
    DELETE FROM heddle_thread_files WHERE thread_id IN (SELECT id FROM thread) AND file_id <> ALL ($4::text[])
  ), terms AS (
    DELETE FROM heddle_search WHERE thread_id IN (SELECT id FROM thread)
  )
  SELECT * FROM thread`;

export function postgresExtras(query: Query): ThreadStoreExtras {
  const feedback = async (sql: string, ...values: unknown[]): Promise<StoredFeedback[]> =>
    (await query<StoredFeedback>(sql, ...values)).map(toFeedback);

  return {
    probe: async () => void (await query(PROBE)),
    wasAnothers: async (id, user) =>
      (await query('SELECT FROM heddle_former_ids WHERE id = $1 AND owner <> $2', ...tombstoneOf(id, user)))
        .length > 0,

    putFile: async (threadId, id, bytes) => void (await query(PUT_FILE, threadId, id, Buffer.from(bytes))),
    async getFile(threadId, id) {
      const [file] = await query<{ bytes: Buffer }>(
        'SELECT bytes FROM heddle_thread_files JOIN heddle_files ON id = file_id WHERE thread_id = $1 AND file_id = $2',
        threadId,
        id,
      );
      return file?.bytes;
    },

    unindexed: (which) =>
      'user' in which
        ? selectThreads(
            query,
            'user_id = $1 AND (indexed_revision <> revision OR indexed_seq <> seq)',
            which.user,
          )
        : selectThreads(
            query,
            `indexed_revision <> revision AND updated_at < $1 LIMIT ${PAGE_ROWS}`,
            which.before,
          ),
    index: async ({ id, user, createdAt, edition = 0, revision, seq }, terms) =>
      void (await query(INDEX, id, createdAt, edition, revision, seq, termRowsFor(user, terms))),

    async putFeedback(threadId, messageId, given) {
      if (!given)
        return void (await query(
          'DELETE FROM heddle_feedback WHERE thread_id = $1 AND message_id = $2',
          threadId,
          messageId,
        ));
      await query(
        `INSERT INTO heddle_feedback SELECT id, $2, $3, $4, $5 FROM heddle_threads WHERE id = $1
         ON CONFLICT (thread_id, message_id) DO UPDATE SET rating = $3, comment = $4, rated_at = excluded.rated_at`,
        threadId,
        messageId,
        given.rating,
        given.comment,
        given.ratedAt,
      );
    },
    feedback(which) {
      if ('threadId' in which) return feedback(feedbackQuery('heddle_', 'thread_id = $1'), which.threadId);
      const { ratedAt, threadId, messageId } = which.after;
      const sql = feedbackQuery('heddle_', '(rated_at, thread_id, message_id) > ($1, $2, $3)', PAGE_ROWS);
      return feedback(sql, ratedAt, threadId, messageId);
    },

    async rewrite({ threadId, seq, events, checkpoints, fileIds, name }) {
      const columns = [events, checkpoints].flatMap((rows) => [
        rows.map((row) => row.seq),
        rows.map((row) => row.data),
      ]);
      return (await query<ThreadRow>(REWRITE, threadId, seq, name, fileIds, ...columns)).map(toThread)[0];
    },
  };
}
