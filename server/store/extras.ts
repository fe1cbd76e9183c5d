import type { MessageFeedback } from 'heddle';
import type { StoredCheckpoint, StoredThread } from './rows.js';

/** A user's verdict on a message, as the operator reads it. */
export interface StoredFeedback extends MessageFeedback {
  readonly threadId: string;
  readonly messageId: string;
  readonly user: string;
  /** When it was last changed, in ISO 8601. */
  readonly ratedAt: string;
}

/** A whole log to put in place of a thread's, with as many events. */
export interface Rewrite {
  readonly threadId: string;
  /** The `seq` that the thread must have. It must have no active run either. */
  readonly seq: number;
  /** Each row holds events, a line each, and the sequence number of its last. */
  readonly events: readonly StoredCheckpoint[];
  readonly checkpoints: readonly StoredCheckpoint[];
  /** The files that the thread still has. */
  readonly fileIds: readonly string[];
  readonly name: string | null;
}

/**
 * What a store may do beyond keeping logs. The built-in ones do all of it. With one that does not, files stay in
 * the log, and search, metadata, feedback and erasing are refused.
 */
export interface ThreadStoreExtras {
  /** Writes something, and rejects if a run could not be stored now. */
  probe(): Promise<void>;
  /** Whether a thread of another user has had this id, and is deleted. */
  wasAnothers(id: string, user: string): Promise<boolean>;
  /** Keeps a file for as long as any thread has it. One id always has the same bytes. */
  putFile(threadId: string, id: string, bytes: Uint8Array): Promise<void>;
  /** A file, if this thread has it. */
  getFile(threadId: string, id: string): Promise<Uint8Array | undefined>;
  /** One user's threads that have changed since `index`, or some of anyone's that had no run since a time. */
  unindexed(which: { readonly user: string } | { readonly before: string }): Promise<StoredThread[]>;
  /** Replaces the words by which `list` finds a thread, unless it is gone or has been rewritten since that row. */
  index(thread: StoredThread, terms: readonly string[]): Promise<void>;
  /** Replaces the verdict on a message, or removes it. */
  putFeedback(
    threadId: string,
    messageId: string,
    feedback?: MessageFeedback & { ratedAt: string },
  ): Promise<void>;
  /** All of one thread's feedback, or a page of everyone's, by `ratedAt`, `threadId` and `messageId`. */
  feedback(
    which:
      | { readonly threadId: string }
      | { readonly after: Pick<StoredFeedback, 'ratedAt' | 'threadId' | 'messageId'> },
  ): Promise<StoredFeedback[]>;
  /** Replaces a log at once, raises `revision` and `edition`, and drops the thread's words. Gives the new row. */
  rewrite(rewrite: Rewrite): Promise<StoredThread | undefined>;
}
