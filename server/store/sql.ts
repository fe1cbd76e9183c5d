import { createHash } from 'node:crypto';
import type { StoredFeedback } from './extras.js';
import { PAGE_ROWS, PAGE_SIZE, type StoredThread } from './store.js';

/** The columns of a thread's row, under the names of `StoredThread`. */
export const THREAD_COLUMNS = `id, user_id AS "user", agent_id AS "agentId", name, archived, created_at AS "createdAt",
  updated_at AS "updatedAt", revision, seq, active_run_id AS "activeRunId", metadata, edition`;

export type ThreadRow = Omit<StoredThread, 'metadata'> & { readonly metadata: string | null };

export const toThread = ({ metadata, edition, ...row }: ThreadRow): StoredThread => ({
  ...row,
  archived: !!row.archived,
  ...(metadata && { metadata: JSON.parse(metadata) as StoredThread['metadata'] }),
  ...(edition && { edition }),
});

/** Selects feedback with its user. @param prefix Begins the names of the tables. */
export const feedbackQuery = (prefix: string, where: string, limit = 2 ** 31 - 1): string =>
  `SELECT thread_id AS "threadId", message_id AS "messageId", user_id AS "user", rating, comment, rated_at AS "ratedAt"
   FROM ${prefix}feedback JOIN ${prefix}threads ON id = thread_id
   WHERE ${where} ORDER BY rated_at, thread_id, message_id LIMIT ${limit}`;

export const toFeedback = ({ comment, ...row }: StoredFeedback): StoredFeedback => ({
  ...row,
  ...(comment && { comment }),
});

/** Selects one page of a thread's rows, without reading the data of those that do not fit in it. */
export const pageQuery = (table: string, threadId: string, after: string): string =>
  `SELECT seq, data FROM ${table} WHERE thread_id = ${threadId} AND seq > ${after} AND seq <= (
     SELECT max(seq) FROM (
       SELECT seq, sum(size) OVER (ORDER BY seq) - size AS start FROM (
         SELECT seq, size FROM ${table} WHERE thread_id = ${threadId} AND seq > ${after} ORDER BY seq LIMIT ${PAGE_ROWS}
       ) AS sizes
     ) AS starts WHERE start < ${PAGE_SIZE}
   ) ORDER BY seq`;

export const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 32);

/** What is kept of a deleted thread: enough to tell whether an id was a given user's, and no more. */
export const tombstoneOf = (id: string, user: string): [id: string, owner: string] => [
  digestOf(id),
  digestOf(`${id}\n${user}`),
];

/** Gives each user words of their own in the index, so that a search costs nothing for the threads of others. */
export function termsFor(user: string, terms: readonly string[]): string[] {
  const prefix = digestOf(user).slice(0, 6);
  return terms.map((term) => prefix + term);
}

/** The words of a thread in rows, since PostgreSQL's may not pass 1 MB. */
export const termRowsFor = (user: string, terms: readonly string[]): string[] =>
  Array.from({ length: Math.ceil(terms.length / 5000) }, (_, row) =>
    termsFor(user, terms.slice(row * 5000, (row + 1) * 5000)).join(' '),
  );
