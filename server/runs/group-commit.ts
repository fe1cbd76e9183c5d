import { setTimeout as delay } from 'node:timers/promises';
import type { Append, ThreadStore } from '../store/store.js';

interface Waiting {
  readonly take: () => Append;
  readonly resolve: (held: boolean) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * After a commit for many runs the next one waits, so that each run brings several events for the price of one
 * row and one write to its socket. A quiet server does not wait, and a busy one still sends 25 times a second.
 */
const PAUSE_MS_PER_APPEND = 0.4;
const MAX_PAUSE_MS = 40;

/** Gathers the appends of all runs into one transaction at a time, so a commit's cost is shared. */
export class GroupCommit {
  #waiting: Waiting[] = [];
  #isBusy = false;

  constructor(private readonly store: ThreadStore) {}

  /** @param take Called as the commit begins, so that it holds all that has come by then. */
  write(take: () => Append): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ take, resolve, reject });
      this.#schedule();
    });
  }

  #schedule(): void {
    if (this.#isBusy || !this.#waiting.length) return;
    this.#isBusy = true;
    setImmediate(() => void this.#commit());
  }

  async #commit(): Promise<void> {
    const group = this.#waiting;
    this.#waiting = [];
    try {
      const results = await this.store.append(group.map(({ take }) => take()));
      group.forEach(({ resolve }, i) => resolve(results[i]!));
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
    const pauseMs = Math.min(group.length * PAUSE_MS_PER_APPEND, MAX_PAUSE_MS);
    if (pauseMs >= 1) await delay(pauseMs);
    this.#isBusy = false;
    this.#schedule();
  }
}
