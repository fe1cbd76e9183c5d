import { HeddleError, type AgentEvent } from 'heddle';
import { Erasure, isErased, type Checkpoint } from '#log';
import { threadLocked } from '../support/errors.js';
import type { ThreadFiles } from '../threads/log/files.js';
import { Packer } from '../threads/log/packer.js';
import type { LoadedThread } from '../threads/log/reader.js';
import type { Append, StoredThread } from '../store/store.js';
import type { Batch, Channels } from '../wiring/channels.js';
import type { GroupCommit } from './group-commit.js';
import type { EventSink } from './sink.js';

/** Characters that may wait for a commit before the agent has to wait too. */
const BUFFER_SIZE = 128 << 10;

/** Files, and raw and custom events, are not held in memory, so they count for less. */
const LIGHT = 1 / 8;

/** What an event counts towards `maxRunSize`. Of a delta only the text is held, and a little to join it. */
export function weightOf(event: AgentEvent, storedSize: number): number {
  if (event.type === 'RAW' || event.type === 'CUSTOM') return LIGHT * storedSize;
  return 'delta' in event && typeof event.delta === 'string' && !event.metadata
    ? event.delta.length + 16
    : storedSize;
}

export interface WriterOptions {
  readonly thread: StoredThread;
  readonly runId: string;
  readonly loaded: LoadedThread;
  readonly files: ThreadFiles;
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
  readonly #packer: Packer;
  readonly #announce: (batch: Batch) => void;
  /** A backend that keeps its own history goes on repeating what was erased. */
  readonly #erasure?: Erasure;
  #weight = 0;
  #seq: number;
  #opens: boolean;
  #buffer: string[] = [];
  #size = 0;
  #checkpoint?: Checkpoint;
  #flushing?: Promise<void>;

  constructor(private readonly options: WriterOptions) {
    this.broken = this.#breaker.signal;
    this.#seq = options.thread.seq;
    this.#announce = options.channels.announcer(options.thread);
    const { log, settledBases, bases } = options.loaded;
    const erased = log.messages.filter(isErased);
    this.#opens = !log.active;
    this.#packer = new Packer(settledBases, bases);
    this.#erasure = erased.length ? new Erasure(erased) : undefined;
  }

  get size(): number {
    return this.#weight + LIGHT * this.options.files.size;
  }

  get isFull(): boolean {
    return this.#size > BUFFER_SIZE || this.options.files.hasUnsaved;
  }

  write(event: AgentEvent, whole: string): void {
    if (this.broken.aborted) return;
    const { loaded, files, runId } = this.options;
    const { log } = loaded;
    const json = files.takeOut(this.#erasure ? JSON.stringify(this.#erasure.apply(event)) : whole);
    // An agent may go on to change an object that it has yielded, so the fold gets what the store gets.
    const holdsObjects = !('delta' in event) || typeof event.delta !== 'string' || !!event.metadata;
    log.apply(holdsObjects ? (JSON.parse(json) as AgentEvent) : event);
    if (!log.active) this.#checkpoint = log.checkpoint(runId);
    const stored = this.#packer.pack(event, json);
    this.#buffer.push(stored);
    this.#size += stored.length;
    this.#weight += weightOf(event, stored.length);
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
    const { thread, files, commits, beforeEnd } = this.options;
    try {
      while (this.#buffer.length) {
        while (files.hasUnsaved) await files.save();
        const ready = this.#buffer.length;
        let append!: Append;
        // An event that comes meanwhile may go too, unless it names a file that is not stored yet.
        const take = (): Append => (append = this.#take(files.hasUnsaved ? ready : this.#buffer.length));
        if (!(await commits.write(take))) return this.#breaker.abort('fenced');
        const { events, checkpoint } = append;
        this.#seq += events.length;
        this.#opens = false;
        if (checkpoint) await beforeEnd();
        this.#announce({
          createdAt: thread.createdAt,
          edition: thread.edition,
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

  #take(count: number): Append {
    const { thread, runId } = this.options;
    const events = this.#buffer.splice(0, count);
    this.#size = this.#buffer.reduce((size, json) => size + json.length, 0);
    const ending = this.#buffer.length ? undefined : this.#checkpoint;
    const checkpoint = ending && JSON.stringify(this.#packer.keep(ending));
    return { threadId: thread.id, runId, after: this.#seq, opens: this.#opens, events, checkpoint };
  }
}
