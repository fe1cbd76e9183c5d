/** Gets each message of a channel, and `null` once the coordinator is back after it may have lost messages or locks. */
export type ChannelListener = (message: string | null) => void;

/** What runtimes that share a store use to agree: expiring locks, counters, and messages. It keeps nothing that lasts. */
export interface Coordinator {
  /** Takes a lock if it is free. One that `holder` has already is not. */
  acquire(key: string, holder: string, ttlMs: number): Promise<boolean>;
  /** Extends a lock, if `holder` has it. */
  renew(key: string, holder: string, ttlMs: number): Promise<boolean>;
  /** Frees a lock, if `holder` has it. */
  release(key: string, holder: string): Promise<boolean>;
  /** Who has a lock, exactly as given to `acquire`. */
  holder(key: string): Promise<string | undefined>;
  /** Adds one to a counter, which is forgotten `windowMs` after its first count. */
  count(key: string, windowMs: number): Promise<{ readonly count: number; readonly remainingMs: number }>;
  /** Sends a message to a channel's listeners on every node, this one too, in order. It may be empty, and may be lost. */
  publish(channel: string, message: string): Promise<void>;
  /** Resolves, once messages will arrive, to the function that ends the subscription. */
  subscribe(channel: string, listener: ChannelListener): Promise<() => void>;
  close(): Promise<void>;
}
