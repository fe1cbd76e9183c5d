import type { Observable } from 'rxjs';
import type { HeddleError } from '../errors.js';
import type { Thread, ThreadMetadata } from '../transport/frames.js';

/** Which of the user's threads to list. */
export interface ThreadListOptions {
  /** Lists only the threads that began with this agent. */
  readonly agentId?: string;
  readonly includeArchived?: boolean;
  /** Lists only the threads whose name or messages have each of these words, or a word that begins so. */
  readonly query?: string;
  /** Lists only the threads whose metadata has each of these members. None may be an object or an array. */
  readonly metadata?: ThreadMetadata;
  /** Threads in a page. Default 50, at most 200. */
  readonly limit?: number;
}

/** The threads that a list has loaded so far. It never changes in place. */
export interface ThreadListSnapshot {
  /** The one with the latest run first. */
  readonly threads: readonly Thread[];
  /** True until the first page has come, or failed to. */
  readonly isLoading: boolean;
  readonly isFetchingMore: boolean;
  readonly hasMoreThreads: boolean;
  /** The latest failure. The next success clears it. */
  readonly error: HeddleError | undefined;
}

/** The list changes, and a promise resolves, only once the server has confirmed. Each rejects with a `HeddleError`. */
export interface ThreadListActions {
  readonly renameThread: (threadId: string, name: string) => Promise<void>;
  /** Replaces a thread's metadata. */
  readonly setThreadMetadata: (threadId: string, metadata: ThreadMetadata) => Promise<void>;
  /** Hides a thread from lists without `includeArchived`. */
  readonly archiveThread: (threadId: string) => Promise<void>;
  readonly unarchiveThread: (threadId: string) => Promise<void>;
  /** Removes a thread's history for good, and stops its run. */
  readonly deleteThread: (threadId: string) => Promise<void>;
  readonly fetchMoreThreads: () => Promise<void>;
}

/** The user's threads, kept in step with every tab. */
export interface ThreadList extends ThreadListActions {
  readonly snapshot: ThreadListSnapshot;
  readonly snapshot$: Observable<ThreadListSnapshot>;
  dispose(): void;
}
