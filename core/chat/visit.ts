import { nanoid } from 'nanoid';
import { BehaviorSubject, filter, firstValueFrom, Subscription, type Observable } from 'rxjs';
import { HeddleError } from '../errors.js';
import type { MessageFeedback } from '../log/types.js';
import type { AgentEvent, Message } from '../protocol/types.js';
import type { Backend, ThreadLink, ThreadUpdate } from '../transport/backend.js';
import { Effects, type EffectTargets } from './effects.js';
import { isFinal } from './machine/link.js';
import type { Outgoing } from './machine/outbox.js';
import { initialState, step } from './machine/step.js';
import type { ChatState, Effect, Facts, Input, Request } from './machine/types.js';
import { Ratings } from './ratings.js';

export interface VisitOptions extends EffectTargets {
  readonly backend: Backend;
  /** The id was made here, so there is no history to wait for. */
  readonly isNew: boolean;
  readonly initialMessages?: readonly Message[];
  readonly defersFiles: () => boolean;
  /** Something changed: by streaming, which may wait for a frame, or otherwise. */
  readonly onChange: (isStreamed: boolean) => void;
  readonly onEvent: (event: AgentEvent) => void;
}

/**
 * One stay on one thread. It holds the chat's state, gives each input to `step`, and starts the effects. They all
 * end with the visit, so nothing of one thread can land in another, or in a later visit to the same one.
 */
export class Visit {
  readonly facts: Facts;
  readonly #state$: BehaviorSubject<ChatState>;
  readonly #link: ThreadLink;
  readonly #effects: Effects;
  readonly #life = new Subscription();
  readonly #ratings = new Ratings();
  readonly #initialIds: ReadonlySet<string>;
  #isOpen = false;
  #rewrites = 0;
  #actionError?: HeddleError;

  constructor(readonly options: VisitOptions) {
    const { backend, settings, offer, isNew, initialMessages = [] } = options;
    this.#link = backend.open(options.threadId, isNew, options.defersFiles);
    this.#effects = new Effects(this.#link, options);
    this.#initialIds = new Set(initialMessages.map(({ id }) => id));
    this.facts = {
      log: this.#link.log,
      get tools() {
        return offer.tools;
      },
      initialMessages,
      maxToolRounds: settings.limits.maxToolRounds,
      newId: nanoid,
    };
    this.#state$ = new BehaviorSubject(initialState(backend.isRemote && !isNew, this.facts));
  }

  get state(): ChatState {
    return this.#state$.value;
  }

  get state$(): Observable<ChatState> {
    return this.#state$;
  }

  /** The messages that were sent or added, and that the thread does not have yet, in their order. */
  get unsent(): Outgoing[] {
    const { messages, queue } = this.state.outbox;
    return [...messages, ...queue].filter(
      ({ id, role, appendOnly }) =>
        (role === 'user' || appendOnly) && role !== 'tool' && !this.#initialIds.has(id),
    );
  }

  /** The state that the app shares with its agent, with the user's unsent writes. */
  get sharedState(): unknown {
    return this.options.draft.over(this.#effects.loggedState);
  }

  get feedback(): ReadonlyMap<string, MessageFeedback> {
    return this.#ratings.all;
  }

  /** Wrong input, or the failure of a thumb or an erasure, which the user's next action clears. */
  get actionError(): HeddleError | undefined {
    return this.#actionError;
  }

  open(): void {
    if (this.#isOpen || this.#life.closed) return;
    this.#isOpen = true;
    this.#start({ type: 'reconnect' });
  }

  close(): void {
    this.#step({ type: 'leave' });
    this.#life.unsubscribe();
  }

  dispatch(input: Input): void {
    if (input.type === 'update') return this.#hear(input.update);
    if (this.#step(input)) this.#changed();
  }

  /** Resolves when the chat has done all that follows from the request, or the user has left. */
  async request(request: Request | undefined): Promise<void> {
    const isTaken = request && this.#step(request);
    const rested = this.#until(({ turn }) => turn.name === 'resting');
    if (isTaken) {
      this.#actionError = undefined;
      this.#changed();
    }
    await rested;
    await this.#effects.answered;
  }

  /** Whether an id names a message, a call or a question on the branch that shows. */
  has(id: string): boolean {
    const { log } = this.facts;
    const questions = log.path().flatMap(({ run }) => run.interrupts);
    const others = [...this.facts.initialMessages, ...this.unsent, ...questions];
    return !!(log.transcript.get(id) ?? log.transcript.call(id) ?? others.find((each) => each.id === id));
  }

  fail(error: HeddleError): void {
    this.#actionError = error;
    this.#changed();
  }

  setState(next: unknown): void {
    this.options.draft.set(this.#effects.loggedState, next);
    this.#changed();
  }

  async rate(messageId: string, feedback: MessageFeedback | undefined): Promise<void> {
    if (!this.facts.log.transcript.get(messageId)) return;
    const save = async (): Promise<void> => this.#link.rate?.(messageId, feedback);
    const saving = this.#ratings.change(messageId, feedback, save);
    this.#changed();
    await this.#report(saving);
  }

  erase(messageId: string): Promise<void> {
    return this.#report(this.#erase(messageId));
  }

  async loadFile(id: string): Promise<string | undefined> {
    return this.#link.loadFile?.(id);
  }

  /** Opens the thread again if its messages have marks for files, which nobody but a view can read. */
  fetchDeferredFiles(): void {
    if (!this.#isOpen || !this.#link.forgetDeferred?.()) return;
    this.#step({ type: 'update', update: { type: 'rewritten' } });
    this.#start({ type: 'reconnect' });
    // This may be called in the middle of a render.
    this.#changed(true);
  }

  /** Says whether the input did anything. */
  #step(input: Input): boolean {
    const before = this.state;
    const [state, ...effects] = step(before, input, this.facts);
    if (before.turn.name === 'resting' && state.turn.name === 'preparing') this.#effects.beginTurn();
    if (state !== before) this.#state$.next(state);
    for (const effect of effects) this.#start(effect);
    return state !== before || effects.length > 0;
  }

  #start(effect: Effect): void {
    this.#life.add(this.#effects.start(effect).subscribe((input) => this.dispatch(input)));
  }

  #hear(update: ThreadUpdate): void {
    const wasLoading = this.state.link.name === 'loading';
    // Tokens change the log and leave the state as it is.
    const isStreamed = update.type === 'events' && this.state.revision === this.facts.log.revision;
    if (update.type === 'feedback') this.#ratings.take(update.feedback);
    if (update.type === 'deleted') this.#ratings.take([]);
    if (update.type === 'rewritten') this.#rewrites++;
    if (!isStreamed) this.#step({ type: 'update', update });
    if (update.type === 'events' && !wasLoading)
      for (const event of update.events) if (!this.#life.closed) this.options.onEvent(event);
    if (this.state.link.name !== 'loading' || update.type === 'error') this.#changed(isStreamed);
  }

  async #erase(messageId: string): Promise<void> {
    if (this.#step({ type: 'unsend', messageId })) return;
    if (!this.#link.erase) throw new HeddleError('invalid', 'This backend cannot erase a message.');
    const rewrites = this.#rewrites;
    await this.#link.erase(messageId);
    await this.#until(
      ({ link }) => (this.#rewrites > rewrites && link.name !== 'loading') || isFinal(link.error),
    );
  }

  async #report(work: Promise<void>): Promise<void> {
    this.#actionError = await work.then(
      () => undefined,
      (error: HeddleError) => error,
    );
    this.#changed();
  }

  #changed(isStreamed = false): void {
    if (!this.#life.closed) this.options.onChange(isStreamed);
  }

  #until(condition: (state: ChatState) => boolean): Promise<unknown> {
    return firstValueFrom(
      this.#state$.pipe(filter((state) => state.turn.name === 'left' || condition(state))),
    );
  }
}
