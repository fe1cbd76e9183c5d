import { HeddleError } from 'heddle';
import { toHeddleError } from '#basics';
import type { Topic } from '#protocol';
import type { Operations } from '../runs/operations.js';
import { isNotFound } from '../support/errors.js';
import { wholeForm, type LogForm } from '../threads/log/forms.js';
import type { Buffered } from '../runs/sink.js';
import type { StoredFeedback } from '../store/extras.js';
import type { StoredCheckpoint, StoredThread } from '../store/store.js';
import type { Batch } from '../wiring/channels.js';

/** Gets a thread's log, in order, with no gap and no repeat. */
export interface Reader {
  /** By default, plain AG-UI. */
  readonly form?: LogForm;
  events(events: readonly string[], seq: number): void;
  /** A reader without this gets every event. */
  checkpoints?(checkpoints: readonly StoredCheckpoint[]): void;
  /** The thread exists. This comes before its first event. */
  found?(thread: StoredThread): void;
  /** All that was stored when the feed began has been given. */
  ready?(): void;
  /** The log has been rewritten, and comes again from its start. A reader without this goes on where it is. */
  rewritten?(edition: number): void;
  feedback?(all: readonly StoredFeedback[]): void;
  /** The run is over, and its end cannot be stored yet. */
  stalled?(error: HeddleError): void;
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
  #edition: number;
  #isReady = false;
  #needsHistory: boolean;
  #needsFeedback = true;
  readonly #form: LogForm;
  #isRunning = true;
  #isSyncing = false;
  #isStale = false;
  #quietChecks = 0;
  #unsubscribe?: () => void;
  #isClosed = false;
  readonly #timer: NodeJS.Timeout;

  constructor(
    private readonly operations: Operations,
    private readonly user: string,
    private readonly topic: Topic & { readonly threadId: string },
    private readonly outlet: Buffered,
    private readonly reader: Reader,
  ) {
    this.#seq = topic.after ?? 0;
    this.#createdAt = topic.createdAt;
    this.#edition = topic.edition ?? 0;
    this.#needsHistory = topic.after === undefined;
    this.#form = reader.form ?? wholeForm(operations.threads.logs);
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
    this.#needsFeedback ||= !batch;
    const isOurs =
      batch && this.#isReady && batch.createdAt === this.#createdAt && (batch.edition ?? 0) === this.#edition;
    if (isOurs && batch.seq <= this.#seq) return;
    const isNext = isOurs && batch.seq - batch.events.length === this.#seq;
    if (!isNext || this.#isSyncing || this.outlet.isFull || !this.#form.passes(batch.events))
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
      this.#unsubscribe ??= await this.operations.channels.onThread(
        { id: this.topic.threadId, user: this.user },
        this.#hear,
      );
      while (this.#isStale && !this.#isClosed) {
        this.#isStale = false;
        await this.#catchUp();
      }
    } catch (failure) {
      // A thread that went or was rewritten in mid-read is found out at the next check.
      this.#isRunning = true;
      if (!this.#isClosed && !this.#isReady && !this.outlet.isFull && !isNotFound(failure))
        this.reader.failed(toHeddleError(failure, 'unavailable'));
    } finally {
      this.#isSyncing = false;
      this.#quietChecks = 0;
      if (this.#isClosed) this.close();
    }
  }

  async #catchUp(): Promise<void> {
    const { threads, runs } = this.operations;
    const { reader } = this;
    await this.outlet.drained();
    const thread = await threads.find(this.user, this.topic.threadId);
    if (this.#isClosed) return;
    const wasReplaced = this.#createdAt ? this.#createdAt !== thread?.createdAt : false;
    if (wasReplaced || this.#seq > (thread?.seq ?? 0)) {
      this.#seq = this.#edition = 0;
      this.#createdAt = undefined;
      this.#form.reset();
      reader.deleted();
    }
    if (thread && !this.#isClosed) await this.#follow(thread);
    this.#isRunning = !!thread?.activeRunId || this.#seq !== (thread?.seq ?? 0);
    if (this.#isClosed) return;
    if (!this.#isReady) reader.ready?.();
    this.#isReady = true;
    this.#needsHistory = false;
    if (thread && !(await runs.recovery.check(thread)) && !this.#isClosed)
      reader.stalled?.(
        new HeddleError(
          'unavailable',
          'The server could not store this reply, so it has stopped. Try again shortly.',
        ),
      );
  }

  async #follow(thread: StoredThread): Promise<void> {
    const { store, threads } = this.operations;
    const { reader } = this;
    const form = this.#form;
    const { edition = 0 } = thread;
    if (!this.#createdAt) reader.found?.(thread);
    this.#createdAt = thread.createdAt;
    if (edition !== this.#edition) {
      this.#edition = edition;
      form.reset();
      reader.rewritten?.(edition);
      if (reader.rewritten) [this.#seq, this.#needsHistory, this.#isReady] = [0, true, false];
    }
    if (
      reader.checkpoints &&
      (this.#needsHistory || (!this.#isReady && thread.seq - this.#seq > FAR_BEHIND))
    ) {
      await this.#read(
        thread,
        () => store.checkpoints(thread.id, this.#seq),
        async (stored) => {
          const page = await form.checkpoints(thread, stored);
          this.#seq = page.at(-1)!.seq;
          form.reset();
          if (!this.#isClosed) reader.checkpoints!(page);
        },
      );
    }
    await this.#read(
      thread,
      () => store.events(thread.id, this.#seq),
      async (stored) => {
        const page = await form.events(thread, stored, this.#seq);
        if (!this.#isClosed) reader.events(page, (this.#seq += page.length));
      },
    );
    if (!reader.feedback || !this.#needsFeedback) return;
    this.#needsFeedback = false;
    const feedback = await threads.feedbackOn(thread);
    if (!this.#isClosed) reader.feedback(feedback);
  }

  async #read<Item>(
    thread: StoredThread,
    next: () => Promise<Item[]>,
    give: (page: Item[]) => Promise<void>,
  ): Promise<void> {
    while (this.#seq < thread.seq && !this.#isClosed) {
      await this.outlet.drained();
      const page = await next();
      if (!page.length) return;
      if (!(await this.operations.threads.logs.isStanding(thread))) return void (this.#isStale = true);
      await give(page);
    }
  }
}
