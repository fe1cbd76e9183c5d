import { PAGE_ROWS, PAGE_SIZE } from './store.js';

/** The columns of a thread's row, under the names of `StoredThread`. */
export const THREAD_COLUMNS = `id, user_id AS "user", agent_id AS "agentId", name, archived, created_at AS "createdAt",
  updated_at AS "updatedAt", revision, seq, active_run_id AS "activeRunId"`;

/** Selects one page of a thread's rows, without reading the data of those that do not fit in it. */
export const pageQuery = (table: string, threadId: string, after: string): string =>
  `SELECT seq, data FROM ${table} WHERE thread_id = ${threadId} AND seq > ${after} AND seq <= (
     SELECT max(seq) FROM (
       SELECT seq, sum(size) OVER (ORDER BY seq) - size AS start FROM (
         SELECT seq, size FROM ${table} WHERE thread_id = ${threadId} AND seq > ${after} ORDER BY seq LIMIT ${PAGE_ROWS}
       ) AS sizes
     ) AS starts WHERE start < ${PAGE_SIZE}
   ) ORDER BY seq`;
