import type { AgentEvent } from 'heddle';

/** Something that takes data faster than it can pass it on. A writer waits for `drained` while it `isFull`. */
export interface Buffered {
  readonly isFull: boolean;
  drained(): Promise<void>;
}

/** Where the strict events of a run go. */
export interface EventSink extends Buffered {
  /** How much of the run it has kept, towards `maxRunSize`. */
  readonly size?: number;
  write(event: AgentEvent, json: string): void;
}
