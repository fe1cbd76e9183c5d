import { HeddleError, type Thread, type ThreadMetadata } from 'heddle';
import type { ThreadStoreExtras } from './extras.js';
import type { StoredCheckpoint, StoredThread } from './rows.js';

export type { StoredCheckpoint, StoredThread };

/** What a store is given to create a thread. */
export type NewThread = Pick<StoredThread, 'id' | 'user' | 'agentId' | 'createdAt' | 'metadata'>;

/** The fields of a stored thread to change. Those left out stay as they are. */
export interface ThreadChanges {
  readonly name?: string;
  readonly archived?: boolean;
  readonly updatedAt?: string;
  readonly metadata?: ThreadMetadata;
  /** Makes the change only if the thread has no name. */
  readonly ifUnnamed?: boolean;
}

/** Asks a store for a page of one user's threads. */
export interface ThreadQuery {
  readonly user: string;
  readonly agentId?: string;
  readonly includeArchived?: boolean;
  /** Each must begin one of the words that `index` gave a thread. They have only letters, digits and marks. */
  readonly terms?: readonly string[];
  /** Each of these members, none of which is an object or an array, must equal the thread's. */
  readonly metadata?: ThreadMetadata;
  /** Gives only the threads that sort after this one. */
  readonly after?: Pick<Thread, 'updatedAt' | 'id'>;
  /** Up to 2³¹ − 1, which is how an export asks for all. A store must not lower it. */
  readonly limit: number;
}

/** Events for the end of one thread's log. */
export interface Append {
  readonly threadId: string;
  readonly runId: string;
  /** The `seq` that the thread must have. */
  readonly after: number;
  /** Whether these begin the run. If so the thread must have no active run, and otherwise it must have this one. */
  readonly opens: boolean;
  /** At least one. Each is a JSON text with no line break in it. */
  readonly events: readonly string[];
  /** Given when these end the run, which leaves the thread with no active one: a JSON text to keep beside the log. */
  readonly checkpoint?: string;
}

/**
 * Where threads are kept. Ids and users compare byte for byte, times are ISO 8601 in UTC, and a read sees every
 * write that has resolved, on any node. `threadStoreChecks` tests an implementation against this contract.
 */
export interface ThreadStore extends Partial<ThreadStoreExtras> {
  /** Adds an empty, unnamed thread at revision 1. If the id is taken, it gives that thread, unchanged. */
  create(thread: NewThread): Promise<StoredThread>;
  get(id: string): Promise<StoredThread | undefined>;
  /** Sorted by `updatedAt` and then by the bytes of `id`, both descending. */
  list(query: ThreadQuery): Promise<StoredThread[]>;
  /** Applies the changes and raises the revision. Gives `undefined` if it changed nothing. */
  update(id: string, changes: ThreadChanges): Promise<StoredThread | undefined>;
  /** Removes a thread with its events and checkpoints, and says whether there was one. */
  delete(id: string): Promise<boolean>;
  /**
   * Commits appends together, and says of each whether its conditions held. One whose conditions fail writes
   * nothing, which is what fences off a node that has lost its lock. Of two for one place in a log, one holds.
   */
  append(appends: readonly Append[]): Promise<boolean[]>;
  /** The next events after a sequence number, in order: at least one if there are any, and about 1 MB at most. */
  events(threadId: string, after: number): Promise<string[]>;
  /** The next checkpoints after a sequence number, paged in the same way. */
  checkpoints(threadId: string, after: number): Promise<StoredCheckpoint[]>;
  /** All users' threads that have an active run. */
  unfinished(): Promise<StoredThread[]>;
  /** Some of all users' threads whose `updatedAt` is before a time. */
  updatedBefore(time: string, limit: number): Promise<StoredThread[]>;
  close(): Promise<void>;
}

export const PAGE_SIZE = 1 << 20;
export const PAGE_ROWS = 500;

/** Refuses a database that a later release wrote. Its meaning is unknown here, so it must stay untouched. */
export function assertKnownFormat(found: number, newest: number, where: string): void {
  if (found <= newest) return;
  throw new HeddleError(
    'invalid',
    `${where} holds threads in format ${found}, and this Heddle reads up to ${newest}. Upgrade Heddle.`,
  );
}

/** Unpacks rows that each hold one append's events, a line each, leaving out those up to `after`. */
export function eventsOfRows(rows: readonly StoredCheckpoint[], after: number): string[] {
  const events = rows.flatMap(({ data }) => data.split('\n'));
  return rows.length ? events.slice(events.length - (rows.at(-1)!.seq - after)) : events;
}
