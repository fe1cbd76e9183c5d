import { share } from '../json/diff.js';
import { merge } from '../json/merge.js';
import { isEqual } from '../json/values.js';

/** The user's writes to the shared state that no run has carried yet, laid over whatever the agent does meanwhile. */
export class StateDraft {
  #edit?: { readonly base: unknown; readonly value: unknown };
  #shown?: { readonly logged: unknown; readonly value: unknown };

  get isEmpty(): boolean {
    return !this.#edit;
  }

  over(logged: unknown): unknown {
    if (!this.#edit) return logged;
    if (!this.#shown || this.#shown.logged !== logged) {
      this.#shown = {
        logged,
        value: share(this.#shown?.value, merge(this.#edit.base, this.#edit.value, logged)),
      };
    }
    return this.#shown.value;
  }

  /** Makes `value` the state, given that the log holds `logged`. */
  set(logged: unknown, value: unknown): void {
    this.#edit = isEqual(logged, value) ? undefined : { base: logged, value };
    this.#shown = { logged, value };
  }

  clear(): void {
    this.#edit = this.#shown = undefined;
  }
}
