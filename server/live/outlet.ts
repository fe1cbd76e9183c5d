import type { Buffered } from '../runs/sink.js';

/** Bytes that may wait for one connection. Past that nothing more is read for it, and the store holds the rest. */
export const OUTLET_SIZE = 256 << 10;

/** The sending half of a connection. */
export interface Outlet extends Buffered {
  /** Aborts when either side closes it. */
  readonly closed: AbortSignal;
  /** Sends JSON texts, one message each. */
  send(messages: readonly string[]): void;
  close(): void;
}
