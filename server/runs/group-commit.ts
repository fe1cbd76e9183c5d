import type { Append, ThreadStore } from '../store/store.js';

interface Waiting {
  readonly take: () => Append;
  readonly resolve: (held: boolean) => void;
  readonly reject: (error: unknown) => void;
}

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
    this.#isBusy = false;
    this.#schedule();
  }
}
