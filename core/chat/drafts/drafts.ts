import { Subject } from 'rxjs';
import { memo } from '../../memo.js';
import type { Message } from '../../protocol/types.js';
import { Shelf, type DraftStorage } from './shelf.js';
import { NOTHING_UNSENT } from './unsent.js';

/** Clients with one storage share its shelves, so files too large to store still outlive a client. */
const shelvesIn = /* @__PURE__ */ memo((_: DraftStorage) => new Map<string, Shelf>());

/** The tab's own storage. A server has none, and a sandboxed frame throws when asked for it. */
export function tabStorage(): DraftStorage | undefined {
  try {
    return globalThis.window?.sessionStorage;
  } catch {
    return undefined;
  }
}

/** What a client's user has not sent. Nothing stored is read, and nothing is stored, until it is known who that is. */
export class Drafts {
  /** The present user's. */
  shelf = new Shelf();
  /** Fires when the user becomes known, with `false`, and with `true` when they give way to another. */
  readonly identified$ = new Subject<boolean>();
  readonly #shelves: Map<string, Shelf>;
  readonly #agentIds = new Set<string>();
  #user?: string;

  /** @param url The backend, whose users and threads these are. */
  constructor(
    private readonly url = '',
    private readonly storage?: DraftStorage,
  ) {
    this.#shelves = storage ? shelvesIn(storage) : new Map();
  }

  identify(user: string): void {
    if (user === this.#user) return;
    const isAnother = this.#user !== undefined;
    const before = this.shelf;
    const prefix = `heddle-draft ${this.url} ${user} `;
    this.#user = user;
    this.shelf = this.#shelves.get(prefix) ?? new Shelf(this.storage, prefix);
    this.#shelves.set(prefix, this.shelf);
    if (!isAnother) this.shelf.takeOver(before);
    this.identified$.next(isAnother);
  }

  /** Agents may share a thread, and each has its own chat and draft there. */
  keyOf(agentId: string, threadId: string): string {
    this.#agentIds.add(agentId);
    return JSON.stringify([agentId, threadId]);
  }

  /** Drops messages that are no longer unsent, whoever the user was when they were written. */
  drop(key: string, gone: readonly Message[]): void {
    for (const shelf of [this.shelf, ...this.#shelves.values()]) {
      const { messages } = shelf.get(key);
      const left = messages.filter(({ id }) => !gone.some((each) => each.id === id));
      if (left.length < messages.length) shelf.set(key, { messages: left });
    }
  }

  /** Drops all that waits in a thread, as when that is deleted. */
  forget(threadId: string): void {
    for (const agentId of this.#agentIds) this.shelf.set(this.keyOf(agentId, threadId), NOTHING_UNSENT);
  }
}
