import { Subject, type Subscription } from 'rxjs';
import { HeddleError } from '../errors.js';
import type { ThreadLog } from '../log/thread-log.js';
import type { Feedback } from '../log/types.js';
import type { AgentEvent, Message } from '../protocol/types.js';
import { toolError } from '../tools/execute.js';
import type { Backend, Settings, ThreadLink, ThreadUpdate } from '../transport/backend.js';
import { OpenCalls } from './calls.js';
import type { Offer } from './offer.js';
import { Outbox } from './outbox.js';
import { Ratings } from './ratings.js';
import type { StateDraft } from './state-draft.js';
import { Turns, type TurnHost } from './turns.js';

export interface VisitOptions {
  readonly backend: Backend;
  readonly settings: Settings;
  readonly agentId: string;
  readonly threadId: string;
  /** The id was made here, so there is no history to wait for. */
  readonly isNew: boolean;
  readonly initialMessages?: readonly Message[];
  readonly offer: Offer;
  readonly draft: StateDraft;
  readonly defersFiles: () => boolean;
  /** Something changed: by streaming, which may wait for a frame, or otherwise. */
  readonly onChange: (isStreamed: boolean) => void;
  readonly onEvent: (event: AgentEvent) => void;
}

/** Whether nothing more will be heard of a thread: it is gone, or the subscription was refused. */
const isFinal = (error?: HeddleError): boolean =>
  ['not-found', 'limit', 'invalid'].includes(error?.code ?? '');

/**
 * One stay on one thread. All that is asynchronous belongs to a visit and ends with it, so nothing of one
 * thread can land in another, or in a later visit to the same one.
 */
export class Visit implements TurnHost {
  readonly log: ThreadLog;
  readonly outbox = new Outbox();
  readonly calls: OpenCalls;
  readonly turns = new Turns(this);
  readonly maxToolRounds: number;
  isLoaded: boolean;
  /** Why the thread is not open, or was taken away. */
  linkError?: HeddleError;
  /** The run in the log is over, and the server could not store its end. */
  isStalled = false;
  readonly ratings = new Ratings();
  readonly #link: ThreadLink;
  readonly #changes$ = new Subject<void>();
  #subscription?: Subscription;
  #isClosed = false;
  #revision: number;
  #rewrites = 0;
  /** The failure of a thumb or an erasure, which the next one clears. */
  actionError?: HeddleError;
  #sentState?: { readonly value: unknown; readonly logged: unknown };

  constructor(readonly options: VisitOptions) {
    const { backend, settings, offer } = options;
    this.#link = backend.open(options.threadId, options.isNew, options.defersFiles);
    this.log = this.#link.log;
    this.#revision = this.log.revision;
    this.maxToolRounds = settings.limits.maxToolRounds;
    this.calls = new OpenCalls(this.log, this.outbox, offer, settings.limits.maxJsonDepth, () =>
      this.changed(),
    );
    this.isLoaded = options.isNew || !backend.isRemote;
    if (this.isLoaded) this.#seed();
  }

  /** The shared state without the user's unsent writes. */
  get loggedState(): unknown {
    return this.log.state ?? this.options.offer.initialState;
  }

  get state(): unknown {
    return this.options.draft.over(this.loggedState);
  }

  /** Whether the user may start something now, rather than queue it. */
  get isFree(): boolean {
    return this.#isReady && !this.turns.work;
  }

  get #isReady(): boolean {
    return this.isLoaded && !this.log.active && !this.calls.runElsewhere;
  }

  /** Clears the link's error as the user tries again. The server does not repeat a refusal, so it is asked anew. */
  reopen(): void {
    const { linkError } = this;
    this.linkError = this.actionError = undefined;
    if (!isFinal(linkError)) return;
    this.#subscription?.unsubscribe();
    this.#subscription = undefined;
    this.open();
  }

  open(): void {
    if (!this.#isClosed) this.#subscription ??= this.#link.updates$.subscribe((update) => this.#take(update));
  }

  close(): void {
    this.#isClosed = true;
    this.turns.close();
    this.calls.expectResults(false);
    this.#subscription?.unsubscribe();
    this.#changes$.next();
  }

  changed(isStreamed = false): void {
    if (this.#isClosed) return;
    if (!isStreamed) this.#changes$.next();
    this.options.onChange(isStreamed);
  }

  stop(): void {
    const runId = this.log.active?.run.id ?? (this.turns.work && this.turns.runId);
    this.turns.stop();
    this.calls.expectResults(false);
    if (runId) {
      this.#link.stop(runId).catch((error: HeddleError) => {
        if (this.log.active) this.linkError = error;
        this.changed();
      });
    }
    this.changed();
  }

  async rate(messageId: string, feedback: Feedback | undefined): Promise<void> {
    if (!this.log.transcript.get(messageId)) return;
    const saving = this.ratings.change(messageId, feedback, async () =>
      this.#link.rate?.(messageId, feedback),
    );
    this.changed();
    await this.#report(saving);
  }

  async erase(messageId: string): Promise<void> {
    const rewrites = this.#rewrites;
    await this.#report(
      (async () => {
        if (!this.#link.erase) throw new HeddleError('invalid', 'Erasing a message needs a Heddle runtime.');
        await this.#link.erase(messageId);
        await this.#until(() => (this.#rewrites > rewrites && this.isLoaded) || isFinal(this.linkError));
      })(),
    );
  }

  async loadFile(id: string): Promise<string | undefined> {
    return this.#link.loadFile?.(id);
  }

  /** Opens the thread again if its messages have marks for files, which nobody but a view can read. */
  fetchDeferredFiles(): void {
    if (!this.#subscription || !this.#link.forgetDeferred?.()) return;
    this.#subscription.unsubscribe();
    this.#subscription = undefined;
    this.isLoaded = false;
    this.open();
    // This may be called in the middle of a render.
    this.changed(true);
  }

  async ready(): Promise<void> {
    await this.#until(() => this.#isReady || (!this.isLoaded && !!this.linkError));
    if (!this.isLoaded && this.linkError) throw this.linkError;
  }

  takeQueued(count: number): void {
    const { outbox, calls } = this;
    for (const id of calls.questions)
      outbox.messages.push(toolError(id, 'The user declined, and wrote a message instead.'));
    for (const { id } of calls.interrupts)
      outbox.answer(this.log.headId, { interruptId: id, status: 'cancelled' });
    // Many backends ignore the messages of a run that resumes, so these wait for the run after it.
    if (!outbox.answers.length) outbox.take(count);
    this.turns.runId = undefined;
    this.changed();
  }

  async run(runId: string): Promise<void> {
    const { log, outbox } = this;
    const { agentId, threadId, offer, draft } = this.options;
    const isOffLatest = log.headId !== log.latestId;
    const sendsState = !draft.isEmpty || log.state === null;
    this.#sentState = sendsState ? { value: this.state, logged: this.loggedState } : undefined;
    const request = {
      threadId,
      runId,
      ...(isOffLatest && log.headId && { parentRunId: log.headId }),
      ...(sendsState && { state: this.state }),
      ...(outbox.answers.length > 0 && { resume: [...outbox.answers] }),
      messages: [...outbox.messages],
      ...offer.toRequest({
        ...(isOffLatest && !log.headId && { fromStart: true }),
        ...(outbox.onlyDeclines && { messageFollows: true }),
      }),
    };
    try {
      await this.#link.start(agentId, request, offer.createFilters());
    } catch (error) {
      // The answer may have been lost while the run went ahead.
      if (!log.node(runId)) throw error;
    }
    await this.#until(() => !!log.checkpoint(runId) || isFinal(this.linkError) || this.isStalled);
    if (isFinal(this.linkError)) throw this.linkError;
    if (this.isStalled) throw this.linkError;
    this.#confirmState();
  }

  async #report(work: Promise<void>): Promise<void> {
    this.actionError = await work.then(
      () => undefined,
      (error: HeddleError) => error,
    );
    this.changed();
  }

  #take(update: ThreadUpdate): void {
    const wasLoaded = this.isLoaded;
    if (update.type === 'ready') {
      this.isLoaded = true;
      if (!wasLoaded) this.#seed();
      if (this.turns.error === this.linkError && !this.outbox.queue.length) this.turns.error = undefined;
      // The news that the thread was deleted stays until it has begun afresh.
      if (!wasLoaded || this.log.latestId || this.linkError?.code !== 'not-found') this.linkError = undefined;
    } else if (update.type === 'error') {
      // Once the thread is open, what passes by itself is a matter for the connection's status.
      const { error } = update;
      if (!wasLoaded || isFinal(error) || error.code === 'unauthorized') this.linkError = error;
    } else if (update.type === 'stalled') {
      this.isStalled = !!this.log.active;
      if (this.isStalled) this.linkError ??= update.error;
    } else if (update.type === 'feedback') {
      this.ratings.take(update.feedback);
    } else if (update.type === 'rewritten') {
      // The history comes again, and nothing is shown until it is whole.
      this.isLoaded = false;
      this.#rewrites++;
    } else if (update.type === 'deleted') {
      this.ratings.take([]);
      this.linkError = new HeddleError(
        'not-found',
        'This thread was deleted. A new message starts it afresh.',
      );
      this.turns.stop();
      this.options.draft.clear();
    }
    const isBoundary = this.#revision !== this.log.revision;
    if (isBoundary) this.#runsChanged(wasLoaded);
    if (update.type === 'events' && wasLoaded)
      for (const event of update.events) if (!this.#isClosed) this.options.onEvent(event);
    if (this.isLoaded || update.type === 'error') this.changed(update.type === 'events' && !isBoundary);
  }

  /** A run began or ended. */
  #runsChanged(isLive: boolean): void {
    const { log, turns, calls } = this;
    this.#revision = log.revision;
    const own = log.node(turns.runId);
    this.outbox.settle(log, own?.origin.messageIds);
    if (own) this.#confirmState();
    if (log.latestId) this.linkError = undefined;
    this.isStalled = false;
    const isOwnTurn = !!own && !!turns.work && own.run === log.run;
    if (isOwnTurn && !turns.isStopped) calls.reserve(calls.pending);
    calls.expectResults(isLive && !isOwnTurn);
    if (own && !turns.work) turns.error = turns.runId = undefined;
  }

  /** The state that was sent is the log's now. Only what the user wrote since is still to send. */
  #confirmState(): void {
    const { draft } = this.options;
    if (this.#sentState) draft.set(this.#sentState.value, draft.over(this.#sentState.logged));
    this.#sentState = undefined;
  }

  #seed(): void {
    if (!this.log.latestId) this.outbox.messages.unshift(...(this.options.initialMessages ?? []));
  }

  #until(condition: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!this.#isClosed && !condition()) return;
        subscription.unsubscribe();
        resolve();
      };
      const subscription = this.#changes$.subscribe(check);
      check();
    });
  }
}
