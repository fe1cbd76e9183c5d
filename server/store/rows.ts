import type { Thread } from 'heddle';

/** A thread's row. */
export interface StoredThread extends Thread {
  /** The id that `identify` gave its owner. */
  readonly user: string;
  /** The sequence number of its last event, or 0. */
  readonly seq: number;
  /** The run that has begun in the log and not ended. */
  readonly activeRunId: string | null;
  /** How often its log has been rewritten. Absent until the first time. */
  readonly edition?: number;
}

/** What the runtime saves after a run, so that it need not read the log from the start. A store keeps it as is. */
export interface StoredCheckpoint {
  /** The sequence number of its run's last event. */
  readonly seq: number;
  readonly data: string;
}
