import { share } from '../json/diff.js';
import { merge } from '../json/merge.js';
import { isEqual } from '../json/values.js';

/** The user's writes to the shared state that no run has carried yet, laid over whatever the agent does meanwhile. */
export class StateDraft {
  #edit?: { readonly base: unknown; readonly value: unknown };
  #shown?: { readonly logged: unknown; readonly value: unknown };
  #sent?: { readonly logged: unknown; readonly value: unknown };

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

  /** Gives the state for a request to carry. */
  send(logged: unknown): unknown {
    this.#sent = { logged, value: this.over(logged) };
    return this.#sent.value;
  }

  /** The state that was sent is the log's now. Only what the user wrote since is still to send. */
  confirmSent(): void {
    if (this.#sent) this.set(this.#sent.value, this.over(this.#sent.logged));
    this.#sent = undefined;
  }

  clear(): void {
    this.#edit = this.#shown = this.#sent = undefined;
  }
}
