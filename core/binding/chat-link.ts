import { BehaviorSubject } from 'rxjs';
import { listen } from '../chat/callbacks.js';
import type { ChatSession } from '../chat/chat.js';
import { Offer } from '../chat/offer.js';
import type { ChatScope } from '../chat/scope.js';
import type { ChatCallbacks, ChatOptions, ChatSnapshot } from '../chat/types.js';
import { share } from '../json/diff.js';
import { isEqual, isRecord } from '../json/values.js';
import { seatingOf, type Guest, type Seating } from './seating.js';

/** The scope that a component is in. `threadId` is the thread that the scope is on, or is about to open. */
export interface Place {
  readonly scope: ChatScope;
  readonly threadId: string | undefined;
  /** The thread's id was made up, so it has no history. */
  readonly isNew?: boolean;
}

/** The thread that a place is about to open, if its scope is not there yet. */
export const nextThreadOf = ({ scope, threadId }: Place): string | undefined =>
  threadId === scope.threadId ? undefined : threadId;

/** The place for what a component draws inside itself, given the scope that its link is in. */
export const placeWithin = (place: Place, scope: ChatScope): Place =>
  scope === place.scope ? place : { scope, threadId: scope.threadId };

/**
 * One component's tie to a shared chat. A framework renders before it lets a component act, so the link shows
 * the chat as it will be once the component's options have been applied.
 */
export class ChatLink<State = unknown> implements Guest {
  /** The scope whose chat the component has. It is another while the shared chat is wanted on a different thread. */
  readonly scope$: BehaviorSubject<ChatScope>;
  /** The thread that the options named when they were last applied. */
  threadId: string | undefined;
  readonly #shared: ChatSession<State>;
  readonly #seating: Seating;
  readonly #initialState: unknown;
  #attachments = 0;
  /** Where the chat was when the component was last hidden. */
  #leftOn?: string;
  #preview?: { readonly of: ChatSnapshot<State>; readonly key?: string; readonly shown: ChatSnapshot<State> };

  constructor(scope: ChatScope, agentId: string, options: ChatOptions<State>) {
    this.scope$ = new BehaviorSubject(scope);
    this.#shared = scope.chat(agentId, options);
    this.#seating = seatingOf(scope, this.#shared);
    // Only the first counts: one with a date or a random id in it would otherwise never settle.
    this.#initialState = options.initialState;
  }

  get chat(): ChatSession<State> {
    return this.scope$.value.chat(this.#shared.agentId);
  }

  /** The chat for an action, which may come straight after a mount and must not land in the last page's thread. */
  get settledChat(): ChatSession<State> {
    this.#seating.settle();
    return this.chat;
  }

  /** Says that the component is on the page, until the returned function is called. Then it is gone, or hidden. */
  enter(threadId: string | undefined): () => void {
    const leave = this.#seating.admit(this);
    if (!this.#leftOn && !threadId) this.#seating.welcome();
    // While it was hidden, another may have taken its chat elsewhere.
    if (this.#leftOn && this.#leftOn !== this.chat.snapshot.threadId) this.threadId = undefined;
    return () => {
      this.#leftOn = this.chat.snapshot.threadId;
      leave();
    };
  }

  /** Opens the chat, offers it the latest options and calls their callbacks, until the returned function is called. */
  attach(latest: () => ChatOptions<State>): () => void {
    const { chat } = this;
    const { initialMessages } = latest();
    this.#attachments++;
    if (initialMessages) chat.begin(initialMessages);
    const isUsersMove = (): boolean => chat === this.chat && !this.#seating.isArranging;
    const life = listen(chat, () => ({
      ...latest(),
      threadId: this.threadId,
      ...(!isUsersMove() && { onThreadChange: undefined }),
    }));
    life.add(chat.registry.add(() => ({ ...latest(), initialState: this.#initialState })));
    if (chat !== this.#shared) life.add(this.scope$.value.hold());
    life.add(() => this.#attachments--);
    chat.open();
    return () => life.unsubscribe();
  }

  /** Opens the thread that the options name, if that has changed. Otherwise `switchThread` has the last word. */
  follow(threadId: string | undefined): void {
    if (!this.#isNews(threadId)) return;
    this.threadId = threadId || undefined;
    this.#seating.seat(this);
  }

  /** The same reference for as long as the arguments and the link stay the same. */
  show(snapshot: ChatSnapshot<State>, place: Place, threadId: string | undefined): ChatSnapshot<State> {
    const scopeTarget = this.scope$.value === place.scope ? nextThreadOf(place) : undefined;
    const target = this.#isNews(threadId) ? (threadId ?? '') : scopeTarget;
    const key = target === snapshot.threadId ? undefined : target;
    if (key === undefined && (this.#attachments || this.#initialState === undefined)) return snapshot;
    if (this.#preview?.of !== snapshot || this.#preview.key !== key) {
      const base = key === undefined ? snapshot : this.#blank(key, key === scopeTarget && place.isNew);
      this.#preview = { of: snapshot, key, shown: { ...base, state: this.#seeded(base.state) } };
    }
    return this.#preview.shown;
  }

  #isNews(threadId: string | undefined): boolean {
    return (threadId || undefined) !== this.threadId;
  }

  #blank(threadId: string, isNew = false): ChatSnapshot<State> {
    return {
      threadId,
      status: threadId && !isNew ? 'loading' : 'idle',
      messages: [],
      state: new Offer(this.chat.registry).initialState as State,
      interrupts: [],
      error: undefined,
      run: undefined,
      branches: new Map(),
      times: new Map(),
      feedback: new Map(),
    };
  }

  #seeded(state: State): State {
    const initial = this.#initialState;
    if (isRecord(initial) && isRecord(state)) return { ...initial, ...state };
    return initial !== undefined && isEqual(state, {}) ? (initial as State) : state;
  }
}

/** What a component that shares an agent's state asks for. */
export interface AgentOptions<State = unknown, Slice = State>
  extends Pick<ChatOptions<State>, 'agentId' | 'initialState' | 'streamState'>, ChatCallbacks<State> {
  /** Narrows `state` to a slice. A slice that is deeply equal to the last one is no change. */
  readonly select?: (state: State) => Slice;
}

export const selectSlice = <State, Slice>(
  previous: unknown,
  state: State,
  select: ((state: State) => Slice) | undefined,
): Slice => (select ? share(previous, select(state)) : (state as unknown as Slice));
