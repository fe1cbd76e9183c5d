import type { ChatSession } from '../chat/chat.js';
import { Offer } from '../chat/offer.js';
import type { ChatScope } from '../chat/scope.js';
import type { ChatOptions, ChatSnapshot } from '../chat/types.js';
import { share } from '../json/diff.js';
import { isEqual, isRecord } from '../json/values.js';

/** The scope that a component is in. `threadId` is the thread that the scope is on, or is about to open. */
export interface Place {
  readonly scope: ChatScope;
  readonly threadId: string | undefined;
}

/**
 * One component's tie to a shared chat. A framework renders before it lets a component act, so the link shows
 * the chat as it will be once the component's options have been applied.
 */
export class ChatLink<State = unknown> {
  readonly #initialState: unknown;
  #isAttached = false;
  #threadId?: string;
  #preview?: { readonly of: ChatSnapshot<State>; readonly key?: string; readonly shown: ChatSnapshot<State> };

  constructor(
    readonly chat: ChatSession<State>,
    { initialState }: ChatOptions<State>,
  ) {
    // Only the first counts: one with a date or a random id in it would otherwise never settle.
    this.#initialState = initialState;
  }

  /** Offers the latest options to the agent, until the returned function is called. */
  attach(latest: () => ChatOptions<State>): () => void {
    this.#isAttached = true;
    const { initialMessages } = latest();
    if (initialMessages) this.chat.begin(initialMessages);
    const remove = this.chat.registry.add(() => ({ ...latest(), initialState: this.#initialState }));
    return () => {
      this.#isAttached = false;
      remove();
    };
  }

  /** Opens the thread that the options name, if that has changed. Otherwise `switchThread` has the last word. */
  follow(threadId: string | undefined): void {
    if (!this.#isNews(threadId)) return;
    this.#threadId = threadId || undefined;
    this.chat.switchThread(threadId);
  }

  /** The same reference for as long as the arguments and the link stay the same. */
  show(snapshot: ChatSnapshot<State>, place: Place, threadId: string | undefined): ChatSnapshot<State> {
    const scopeTarget = place.threadId === place.scope.threadId ? undefined : place.threadId;
    const target = this.#isNews(threadId) ? (threadId ?? '') : scopeTarget;
    const key = target === snapshot.threadId ? undefined : target;
    if (key === undefined && (this.#isAttached || this.#initialState === undefined)) return snapshot;
    if (this.#preview?.of !== snapshot || this.#preview.key !== key) {
      const base = key === undefined ? snapshot : this.#blank(key);
      this.#preview = { of: snapshot, key, shown: { ...base, state: this.#seeded(base.state) } };
    }
    return this.#preview.shown;
  }

  #isNews(threadId: string | undefined): boolean {
    return (threadId || undefined) !== this.#threadId;
  }

  #blank(threadId: string): ChatSnapshot<State> {
    return {
      threadId,
      status: threadId ? 'loading' : 'idle',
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
export interface AgentOptions<State = unknown, Slice = State> extends Pick<
  ChatOptions<State>,
  'agentId' | 'initialState' | 'streamState'
> {
  /** Narrows `state` to a slice. A slice that is deeply equal to the last one is no change. */
  readonly select?: (state: State) => Slice;
}

export const selectSlice = <State, Slice>(
  previous: unknown,
  state: State,
  select: ((state: State) => Slice) | undefined,
): Slice => (select ? share(previous, select(state)) : (state as unknown as Slice));
