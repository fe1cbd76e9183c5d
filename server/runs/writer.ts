import { HeddleError, type AgentEvent } from 'heddle';
import type { Checkpoint, ThreadLog } from '#core';
import { threadLocked } from '../errors.js';
import type { Append, StoredThread } from '../store/store.js';
import type { Channels } from '../threads/channels.js';
import type { GroupCommit } from './group-commit.js';
import type { EventSink } from './sink.js';

/** Characters that may wait for a commit before the agent has to wait too. */
const BUFFER_SIZE = 128 << 10;

export interface WriterOptions {
  readonly thread: StoredThread;
  readonly runId: string;
  readonly log: ThreadLog;
  readonly commits: GroupCommit;
  readonly channels: Channels;
  /** Awaited between storing the run's last event and announcing it, so that the next run finds the thread free. */
  readonly beforeEnd: () => Promise<void>;
}

/** Puts one run's events in its thread's log, and announces each batch once it is stored. */
export class RunWriter implements EventSink {
  /** Aborts when an append fails, or is fenced off. Nothing more is written then. */
  readonly broken: AbortSignal;
  readonly #breaker = new AbortController();
  #seq: number;
  #opens: boolean;
  #buffer: string[] = [];
  #size = 0;
  #checkpoint?: Checkpoint;
  #flushing?: Promise<void>;

  constructor(private readonly options: WriterOptions) {
    this.broken = this.#breaker.signal;
    this.#seq = options.thread.seq;
    this.#opens = !options.log.active;
  }

  get isFull(): boolean {
    return this.#size > BUFFER_SIZE;
  }

  write(event: AgentEvent, json: string): void {
    if (this.broken.aborted) return;
    const { log, runId } = this.options;
    // An agent may go on to change an object that it has yielded, so the fold gets what the store gets.
    const holdsObjects = !('delta' in event) || typeof event.delta !== 'string' || !!event.metadata;
    log.apply(holdsObjects ? (JSON.parse(json) as AgentEvent) : event);
    if (!log.active) this.#checkpoint = log.checkpoint(runId);
    this.#buffer.push(json);
    this.#size += json.length;
    this.#flushing ??= this.#flush();
  }

  /** Writes the runtime's own events, and rejects unless they are stored. */
  async store(events: readonly AgentEvent[]): Promise<void> {
    for (const event of events) this.write(event, JSON.stringify(event));
    await this.drained();
    if (this.broken.aborted)
      throw this.broken.reason instanceof HeddleError ? this.broken.reason : threadLocked();
  }

  /** Resolves when all that was written is stored, or the writer is broken. */
  async drained(): Promise<void> {
    await this.#flushing;
  }

  async #flush(): Promise<void> {
    const { thread, commits, channels, beforeEnd } = this.options;
    try {
      while (this.#buffer.length) {
        let append!: Append;
        if (!(await commits.write(() => (append = this.#take())))) return this.#breaker.abort('fenced');
        const { events, checkpoint } = append;
        this.#seq += events.length;
        this.#opens = false;
        if (checkpoint) await beforeEnd();
        channels.stored(thread.id, {
          createdAt: thread.createdAt,
          user: thread.user,
          seq: this.#seq,
          endsRun: !!checkpoint,
          events,
        });
      }
    } catch (error) {
      this.#breaker.abort(error);
    } finally {
      this.#flushing = undefined;
    }
  }

  #take(): Append {
    const { thread, runId } = this.options;
    const events = this.#buffer;
    this.#buffer = [];
    this.#size = 0;
    const checkpoint = this.#checkpoint && JSON.stringify(this.#checkpoint);
    return { threadId: thread.id, runId, after: this.#seq, opens: this.#opens, events, checkpoint };
  }
}
