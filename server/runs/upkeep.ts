import type { Operations } from './operations.js';
import { ignore } from '../support/errors.js';
import { indexThreads } from '../threads/search.js';

const BATCH = 100;
/** A thread that is still in use would soon have to be indexed again. */
const QUIET_MS = 10 * 60_000;

/**
 * Closes the runs of dead nodes, indexes quiet threads and deletes expired ones, now and once in each lock TTL. Any number of nodes
 * may do so at once. Returns the function that ends it.
 */
export function startUpkeep({ config, store, threads, runs }: Operations): () => Promise<void> {
  let isStopped = false;
  let timer: NodeJS.Timeout | undefined;

  async function sweep(): Promise<void> {
    for (const thread of await store.unfinished())
      if (!isStopped) await runs.recovery.check(thread, true).catch(ignore);
    const quiet = await store.unindexed?.({ before: new Date(Date.now() - QUIET_MS).toISOString() });
    await indexThreads(store, threads.logs, quiet ?? [], () => isStopped);
    while (config.retentionMs < Date.now() && !isStopped) {
      const cutoff = new Date(Date.now() - config.retentionMs).toISOString();
      const expired = await store.updatedBefore(cutoff, BATCH);
      // A thread may get a new run while those before it are deleted.
      await threads.deleteEach(expired, ({ updatedAt }) => updatedAt < cutoff);
      if (expired.length < BATCH) return;
    }
  }

  async function round(): Promise<void> {
    await sweep().catch(ignore);
    if (!isStopped) timer = setTimeout(() => (current = round()), config.lockTtlMs).unref();
  }

  let current = round();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    return current;
  };
}
