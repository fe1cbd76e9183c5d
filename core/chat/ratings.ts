import type { MessageFeedback } from '../log/types.js';

/** A thread's thumbs: those that are stored, with the changes that are on their way over them. */
export class Ratings {
  /** A new map after each change. */
  all: ReadonlyMap<string, MessageFeedback> = new Map();
  #stored = new Map<string, MessageFeedback | undefined>();
  readonly #changes: (readonly [string, MessageFeedback | undefined])[] = [];
  #saving: Promise<unknown> = Promise.resolve();

  take(stored: readonly (readonly [string, MessageFeedback])[]): void {
    this.#stored = new Map(stored);
    if (stored.length || this.all.size) this.#update();
  }

  /** Shows a change at once, and takes it back if `save` fails. Changes are saved in their order. */
  change(messageId: string, feedback: MessageFeedback | undefined, save: () => Promise<void>): Promise<void> {
    this.#changes.push([messageId, feedback]);
    this.#update();
    const saved = this.#saving
      .then(save)
      .then(() => void this.#stored.set(messageId, feedback))
      .finally(() => {
        this.#changes.shift();
        this.#update();
      });
    this.#saving = saved.catch(() => {});
    return saved;
  }

  #update(): void {
    const latest = [...new Map([...this.#stored, ...this.#changes])];
    this.all = new Map(latest.filter((entry): entry is [string, MessageFeedback] => !!entry[1]));
  }
}
