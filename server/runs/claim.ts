import { setTimeout as delay } from 'node:timers/promises';
import type { RunAgentInput } from 'heddle';
import { threadLocked } from '../support/errors.js';
import type { RunStarts } from '../threads/log/reader.js';
import type { StoredThread } from '../store/store.js';
import type { Location, Threads } from '../threads/threads.js';
import type { Lock, Locks } from './locks.js';

/** Where a run's events are: in which thread, and after which sequence number. */
export interface RunPlace {
  readonly thread: StoredThread;
  readonly after: number;
}

/** A thread as it stood once its lock was taken. */
export interface Claim extends Location {
  readonly lock: Lock;
}

const CLAIM_ATTEMPTS = 100;
const CLAIM_PAUSE_MS = 20;

/** Takes a thread's lock or, for a request that is a repeat, finds its run. */
export async function claim(
  locks: Locks,
  threads: Threads,
  user: string,
  { threadId, runId }: RunAgentInput,
): Promise<Claim | RunPlace> {
  let seen: StoredThread | undefined;
  let starts: RunStarts = new Map();
  // The key is found first, so that nobody else can hold a thread up.
  let location = await threads.locate(user, threadId);
  for (let attempt = 0; attempt < CLAIM_ATTEMPTS; attempt++) {
    const { key } = location;
    const lock = await locks.thread(key, runId);
    const holder = lock ? undefined : await locks.threadHolder(key);
    location = await threads.locate(user, threadId).catch(async (error: unknown) => {
      await lock?.release();
      throw error;
    });
    if (lock && location.key === key) return { ...location, lock };
    await lock?.release();
    // Another user has begun a thread with this id meanwhile.
    if (location.key !== key) continue;

    const { thread } = location;
    if (thread?.seq !== seen?.seq || thread?.createdAt !== seen?.createdAt)
      starts = thread ? await threads.logs.starts(thread) : new Map();
    seen = thread;
    if (thread && starts.has(runId)) return { thread, after: starts.get(runId)! };
    if (!holder) continue;
    // A lock may outlast its run, when the coordinator was away as the run ended.
    if (starts.has(holder.runId) && holder.runId !== thread?.activeRunId) await holder.evict();
    // The holder is this request's twin, or is closing a dead run or making the thread. Each takes only a moment.
    else if (holder.runId === runId || !holder.runId || !thread) await delay(CLAIM_PAUSE_MS);
    else break;
  }
  throw threadLocked();
}
