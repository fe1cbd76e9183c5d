type Resolve<Item> = (result: IteratorResult<Item> | Promise<IteratorResult<Item>>) => void;

/**
 * Lets one reader pull what a source pushes. Every token of some agents passes through here, so it is written out:
 * an async generator takes several promises for each item, and this takes one.
 */
export class Inbox<Item> implements AsyncIterableIterator<Item> {
  #arrived: Item[] = [];
  /** Older than those, and in reverse, since `shift` may copy a whole array. */
  #due: Item[] = [];
  #ending?: { readonly error?: unknown };
  #waiting?: Resolve<Item>;

  /**
   * @param signal Ends it with the signal's reason, whatever the source does.
   * @param onLeave Called when the reader has come to the end, or has left early.
   */
  constructor(
    private readonly signal: AbortSignal,
    private readonly onLeave?: () => void,
  ) {
    signal.throwIfAborted();
    signal.addEventListener('abort', this.#abort);
  }

  push(value: Item): void {
    const waiting = this.#takeWaiting();
    if (waiting) waiting({ value, done: false });
    else this.#arrived.push(value);
  }

  /** The reader gets what has come, and then the end, or the error if there is one. */
  end(ending: { readonly error?: unknown } = {}): void {
    this.#ending ??= ending;
    this.#takeWaiting()?.(this.#finish());
  }

  next(): Promise<IteratorResult<Item>> {
    if (!this.#due.length && this.#arrived.length) [this.#due, this.#arrived] = [this.#arrived.reverse(), []];
    if (this.#due.length) return Promise.resolve({ value: this.#due.pop()!, done: false });
    return this.#ending ? this.#finish() : new Promise((resolve) => (this.#waiting = resolve));
  }

  async return(): Promise<IteratorResult<Item>> {
    this.signal.removeEventListener('abort', this.#abort);
    this.onLeave?.();
    return { value: undefined, done: true };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async #finish(): Promise<IteratorResult<Item>> {
    const result = await this.return();
    if ('error' in this.#ending!) throw this.#ending.error;
    return result;
  }

  #takeWaiting(): Resolve<Item> | undefined {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    return waiting;
  }

  readonly #abort = (): void => this.end({ error: this.signal.reason });
}
