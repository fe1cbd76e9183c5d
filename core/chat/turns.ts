import { nanoid } from 'nanoid';
import { HeddleError, toHeddleError } from '../errors.js';
import type { ThreadLog } from '../log/thread-log.js';
import type { OpenCalls } from './calls.js';
import type { Outbox } from './outbox.js';

/** What the loop needs from the visit that it works for. */
export interface TurnHost {
  readonly log: ThreadLog;
  readonly outbox: Outbox;
  readonly calls: OpenCalls;
  readonly maxToolRounds: number;
  /** Resolves once the history is there and no other tab's run is in the way. */
  ready(): Promise<void>;
  /** Moves queued messages into the outbox. */
  takeQueued(count: number): void;
  /** Sends the outbox, and resolves when that run has ended. */
  run(runId: string): Promise<void>;
  changed(): void;
}

/** The loop of a chat: send, run the tools that the reply asks for, send their results, take the next message. */
export class Turns {
  /** Settles when the loop has nothing more to do. */
  work?: Promise<void>;
  error?: HeddleError;
  /** The run that this client has asked for, until it ends. It outlasts a refusal, so a retry cannot start two. */
  runId?: string;
  #due = false;
  #closed = false;
  #turn = new AbortController();

  constructor(private readonly host: TurnHost) {}

  /** Whether the user has stopped the turn in progress. */
  get isStopped(): boolean {
    return this.#turn.signal.aborted;
  }

  /** Starts the loop if it is at rest. With `due`, the outbox holds something to send now. */
  async start(due: boolean): Promise<void> {
    if (this.#closed) return;
    this.#due ||= due;
    this.error = undefined;
    this.work ??= this.#loop();
    const { work } = this;
    this.host.changed();
    return work;
  }

  stop(): void {
    this.#due = false;
    this.#turn.abort();
    this.host.calls.release();
  }

  close(): void {
    this.#closed = true;
    this.#turn.abort();
  }

  async #loop(): Promise<void> {
    const { host } = this;
    const { log, outbox, calls } = host;
    let { signal } = (this.#turn = new AbortController());
    try {
      for (let rounds = 0, isFirst = true; ; isFirst = false) {
        // This also lets the rest of the page register its tools when a message is sent on mount.
        await host.ready();
        if (calls.reserved && !signal.aborted) {
          await calls.execute(signal);
          // Meanwhile another tab may have begun a run, or answered the same calls.
          await host.ready();
          outbox.settle(log);
          this.#due = (this.#due || !signal.aborted) && !outbox.isEmpty;
        }
        // A message that was sent just before the user left still goes to its thread.
        if (this.#closed && !(isFirst && this.#due)) return;
        if (!this.#due) {
          // Queued messages wait behind a question that the user has not seen yet.
          if (!outbox.queue.length || calls.awaitUser) return;
          host.takeQueued(1);
          rounds = 0;
        }
        this.#due = false;
        if (calls.awaitUser) return;
        if (signal.aborted && !this.#closed) ({ signal } = this.#turn = new AbortController());

        await host.run((this.runId ??= nanoid()));
        this.runId = undefined;
        if (this.#closed || log.run?.status === 'failed') return;
        if (calls.reserved && ++rounds > host.maxToolRounds) {
          throw new HeddleError(
            'limit',
            `The agent was still calling tools after ${host.maxToolRounds} rounds (maxToolRounds).`,
          );
        }
      }
    } catch (error) {
      this.error = toHeddleError(error, 'invalid');
    } finally {
      calls.release();
      this.work = undefined;
      this.#due = false;
      host.changed();
    }
  }
}
