import type { HeddleError } from 'heddle';
import { toHeddleError, type Topic } from '#core';
import type { Engine } from '../engine.js';
import type { Buffered } from '../runs/sink.js';
import type { StoredCheckpoint, StoredThread } from '../store/store.js';
import type { Batch } from '../threads/channels.js';

/** Gets a thread's log, in order, with no gap and no repeat. */
export interface Reader {
  events(events: readonly string[], seq: number): void;
  /** A reader without this gets every event. */
  checkpoints?(checkpoints: readonly StoredCheckpoint[]): void;
  /** The thread exists. This comes before its first event. */
  found?(thread: StoredThread): void;
  /** All that was stored when the feed began has been given. */
  ready?(): void;
  deleted(): void;
  failed(error: HeddleError): void;
}

/** While a run is quiet, the store is asked this often whether news was lost or the run's node has died. */
const CHECK_INTERVAL_MS = 1000;
/** A thread with no run is checked once in this many intervals. */
const IDLE_CHECKS = 30;
/** A client that comes back further behind than this gets checkpoints. */
const FAR_BEHIND = 2000;

/**
 * Follows one thread for one reader. Announced events go straight through while they are the next ones and
 * the connection has room. In every other case they are dropped and read from the store, so a slow reader,
 * a lost message and a reconnect are all the same thing, and none of them holds memory.
 */
export class Feed {
  #seq: number;
  #createdAt: string | undefined;
  #isReady = false;
  #isRunning = true;
  #isSyncing = false;
  #isStale = false;
  #quietChecks = 0;
  #unsubscribe?: () => void;
  #isClosed = false;
  readonly #timer: NodeJS.Timeout;

  constructor(
    private readonly engine: Engine,
    private readonly user: string,
    private readonly topic: Topic & { readonly threadId: string },
    private readonly outlet: Buffered,
    private readonly reader: Reader,
  ) {
    this.#seq = topic.after ?? 0;
    this.#createdAt = topic.createdAt;
    this.#timer = setInterval(() => {
      if (++this.#quietChecks > (this.#isRunning ? 1 : IDLE_CHECKS)) void this.#sync();
    }, CHECK_INTERVAL_MS).unref();
    void this.#sync();
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.#unsubscribe?.();
  }

  readonly #hear = (batch?: Batch): void => {
    const isOurs = batch && this.#isReady && batch.user === this.user && batch.createdAt === this.#createdAt;
    if (isOurs && batch.seq <= this.#seq) return;
    if (!isOurs || this.#isSyncing || this.outlet.isFull || batch.seq - batch.events.length !== this.#seq)
      return void this.#sync();
    this.#seq = batch.seq;
    this.#isRunning = !batch.endsRun;
    this.#quietChecks = 0;
    this.reader.events(batch.events, batch.seq);
  };

  async #sync(): Promise<void> {
    this.#isStale = true;
    if (this.#isSyncing) return;
    this.#isSyncing = true;
    try {
      this.#unsubscribe ??= await this.engine.channels.onThread(this.topic.threadId, this.#hear);
      while (this.#isStale && !this.#isClosed) {
        this.#isStale = false;
        await this.#catchUp();
      }
    } catch (failure) {
      const error = toHeddleError(failure, 'unavailable');
      const isFinal = error.code === 'not-found';
      this.#isRunning = true;
      if (!this.#isClosed && (isFinal || (!this.#isReady && !this.outlet.isFull))) this.reader.failed(error);
      if (isFinal) this.#isClosed = true;
    } finally {
      this.#isSyncing = false;
      this.#quietChecks = 0;
      if (this.#isClosed) this.close();
    }
  }

  async #catchUp(): Promise<void> {
    const { threads, runs, store } = this.engine;
    const { reader } = this;
    await this.outlet.drained();
    const thread = await threads.find(this.user, this.topic.threadId);
    if (this.#isClosed) return;
    const wasReplaced = this.#createdAt ? this.#createdAt !== thread?.createdAt : false;
    if (wasReplaced || this.#seq > (thread?.seq ?? 0)) {
      this.#seq = 0;
      this.#createdAt = undefined;
      reader.deleted();
    }
    if (thread && !this.#isClosed) {
      if (!this.#createdAt) reader.found?.(thread);
      this.#createdAt = thread.createdAt;
      if (
        reader.checkpoints &&
        !this.#isReady &&
        (this.topic.after === undefined || thread.seq - this.#seq > FAR_BEHIND)
      ) {
        await this.#read(
          thread,
          () => store.checkpoints(thread.id, this.#seq),
          (page) => {
            this.#seq = page.at(-1)!.seq;
            reader.checkpoints!(page);
          },
        );
      }
      await this.#read(
        thread,
        () => store.events(thread.id, this.#seq),
        (page) => reader.events(page, (this.#seq += page.length)),
      );
    }
    this.#isRunning = !!thread?.activeRunId || this.#seq !== (thread?.seq ?? 0);
    if (this.#isClosed) return;
    if (!this.#isReady) reader.ready?.();
    this.#isReady = true;
    if (thread) await runs.recovery.check(thread);
  }

  async #read<Item>(
    thread: StoredThread,
    next: () => Promise<Item[]>,
    give: (page: Item[]) => void,
  ): Promise<void> {
    while (this.#seq < thread.seq && !this.#isClosed) {
      await this.outlet.drained();
      const page = await next();
      if (!page.length) return;
      if (!(await this.engine.threads.reread(thread))) return void (this.#isStale = true);
      if (!this.#isClosed) give(page);
    }
  }
}
