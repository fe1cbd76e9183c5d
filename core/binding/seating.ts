import type { BehaviorSubject } from 'rxjs';
import type { ChatSession } from '../chat/chat.js';
import { ChatScope } from '../chat/scope.js';

/** A mounted component that uses a scope's chat with an agent. */
export interface Guest {
  /** The thread that it names. */
  readonly threadId: string | undefined;
  /** Whose chat it has: the shared scope's, or that of a scope which was made for its thread. */
  readonly scope$: BehaviorSubject<ChatScope>;
}

/**
 * Decides who gets which chat, among the components of one scope that talk to one agent. The first that names a
 * thread takes the shared chat there, along with all that name none. Any that names another gets a chat apart.
 */
export class Seating {
  /** Options are moving a chat, and the user is not. */
  isArranging = false;
  readonly #guests = new Set<Guest>();
  /** The thread that the shared chat was given by a component which has gone. */
  #leftBehind?: string;
  #hasNewcomer = false;

  constructor(
    private readonly scope: ChatScope,
    private readonly agentId: string,
  ) {}

  /** Counts a guest in, until the returned function is called. */
  admit(guest: Guest): () => void {
    this.#guests.add(guest);
    return () => {
      this.#guests.delete(guest);
      if (guest.threadId && guest.scope$.value === this.scope) this.#leftBehind = guest.threadId;
    };
  }

  /** Opens the thread that a guest names now, in a chat that no earlier guest wants elsewhere. */
  seat(guest: Guest): void {
    const seated = new Map<string, ChatScope>();
    for (const { threadId, scope$ } of this.#guests) {
      if (!threadId) continue;
      const isTaken = [...seated.values()].includes(scope$.value);
      const scope =
        seated.get(threadId) ?? (isTaken ? new ChatScope(this.scope.home, threadId) : scope$.value);
      seated.set(threadId, scope);
      if (scope !== scope$.value) scope$.next(scope);
    }
    this.#move(guest.scope$.value, guest.threadId);
  }

  /** A component that names no thread has mounted. One that does may follow it in the same render. */
  welcome(): void {
    this.#hasNewcomer = true;
    queueMicrotask(() => this.settle());
  }

  /** Keeps a newcomer from inheriting the thread of a page that has gone. */
  settle(): void {
    if (!this.#hasNewcomer) return;
    const { scope } = this;
    const isNamed = [...this.#guests].some(({ threadId, scope$ }) => threadId && scope$.value === scope);
    const isLeftBehind = !isNamed && scope.chat(this.agentId).snapshot.threadId === this.#leftBehind;
    this.#hasNewcomer = false;
    this.#leftBehind = undefined;
    if (isLeftBehind) this.#move(scope, scope.isNew ? undefined : scope.threadId);
  }

  #move(scope: ChatScope, threadId: string | undefined): void {
    this.isArranging = true;
    try {
      scope.chat(this.agentId).switchThread(threadId);
    } finally {
      this.isArranging = false;
    }
  }
}

const seatings = /* @__PURE__ */ new WeakMap<object, Seating>();

export function seatingOf(scope: ChatScope, shared: Pick<ChatSession, 'agentId'>): Seating {
  if (!seatings.has(shared)) seatings.set(shared, new Seating(scope, shared.agentId));
  return seatings.get(shared)!;
}
