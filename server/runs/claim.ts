import { setTimeout as delay } from 'node:timers/promises';
import type { RunAgentInput } from 'heddle';
import { threadLocked } from '../errors.js';
import type { StoredThread } from '../store/store.js';
import type { RunStarts, Threads } from '../threads/threads.js';
import type { Lock, Locks } from './locks.js';

/** Where a run's events are: in which thread, and after which sequence number. */
export interface RunPlace {
  readonly thread: StoredThread;
  readonly after: number;
}

const CLAIM_ATTEMPTS = 100;
const CLAIM_PAUSE_MS = 20;

/** Takes a thread's lock or, for a request that is a repeat, finds its run. */
export async function claim(
  locks: Locks,
  threads: Threads,
  user: string,
  { threadId, runId }: RunAgentInput,
): Promise<Lock | RunPlace> {
  let seen: StoredThread | undefined;
  let starts: RunStarts = new Map();
  for (let attempt = 0; attempt < CLAIM_ATTEMPTS; attempt++) {
    // The owner is checked first, so that nobody else can hold a thread up.
    await threads.find(user, threadId);
    const lock = await locks.thread(threadId, runId);
    if (lock) return lock;
    const holder = await locks.threadHolder(threadId);
    const thread = await threads.find(user, threadId);
    if (thread?.seq !== seen?.seq || thread?.createdAt !== seen?.createdAt)
      starts = thread ? await threads.starts(thread) : new Map();
    seen = thread;
    if (thread && starts.has(runId)) return { thread, after: starts.get(runId)! };
    if (!holder) continue;
    // A lock may outlast its run, when the coordinator was away as the run ended.
    if (starts.has(holder.runId) && holder.runId !== thread?.activeRunId) await holder.evict();
    // The holder is this request's twin, or is closing a dead run. Either takes only a moment.
    else if (holder.runId === runId || !holder.runId) await delay(CLAIM_PAUSE_MS);
    else break;
  }
  throw threadLocked();
}
