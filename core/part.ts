import { defer, Observable, retry, tap, timer } from 'rxjs';
import { HeddleError, messageOf } from './errors.js';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

/** Code that is downloaded when it is first needed. After a failure, the next need tries again. */
export class Part<Module> {
  #module?: Module;
  #loading?: Promise<Module>;
  #hasFailed = false;

  /** @param name What the user misses without it, for messages. */
  constructor(
    private readonly name: string,
    private readonly download: () => Promise<Module>,
  ) {}

  /** The code, once it is here. */
  get module(): Module | undefined {
    return this.#module;
  }

  get hasFailed(): boolean {
    return this.#hasFailed && !this.#module;
  }

  /** For a caller that has imported the code itself. */
  provide(module: Module): void {
    this.#module = module;
  }

  /** @throws A `network` error, of which the console hears once. */
  async load(): Promise<Module> {
    return (this.#module ??= await (this.#loading ??= this.download().catch((cause: unknown) => {
      const message = `Could not load ${this.name}. Check the connection, or reload the page.`;
      if (!this.#hasFailed) console.warn(`[heddle] ${message} ${messageOf(cause)}`);
      this.#hasFailed = true;
      this.#loading = undefined;
      throw new HeddleError('network', message, { cause });
    })));
  }

  /**
   * Loads the code for as long as someone subscribes, at growing intervals after a failure. It emits after each
   * attempt, and not at all if the code is here already.
   */
  readonly attempts$ = new Observable<void>((subscriber) => {
    if (this.#module) return subscriber.complete();
    const tell = (): void => subscriber.next();
    const pause = (_: unknown, count: number): Observable<unknown> =>
      timer(Math.min(FIRST_RETRY_MS * 2 ** (count - 1), LAST_RETRY_MS));
    return defer(() => this.load())
      .pipe(tap({ error: tell }), retry({ delay: pause }))
      .subscribe({ next: tell, complete: () => subscriber.complete() });
  });
}
