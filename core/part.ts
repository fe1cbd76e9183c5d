import { Subject, Subscription } from 'rxjs';
import { HeddleError, messageOf } from './errors.js';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

/** Fires when any part has loaded, or has failed to. */
export const partsChanged$ = /* @__PURE__ */ new Subject<void>();

/** Code that is downloaded when it is first needed. */
export class Part<Module> {
  #module?: Module;
  #loading?: Promise<Module>;
  #failures = 0;
  #isWanted = false;

  /** @param name What the user misses without it, for messages. */
  constructor(
    private readonly name: string,
    private readonly download: () => Promise<Module>,
  ) {}

  /** A part that comes with the rest, except in /embed.js, whose build makes it lazy. Its file's name ends in `part.ts`. */
  static of<Module>(module: Module, name = 'a part of the app'): Part<Module> {
    const part = new Part(name, async () => module);
    part.#module = module;
    return part;
  }

  /** The code, once it is here. */
  get module(): Module | undefined {
    return this.#module;
  }

  get hasFailed(): boolean {
    return this.#failures > 0 && !this.#module;
  }

  /** Makes one attempt, unless the code is here. A failure is a `network` error, and the console hears of the first. */
  async load(): Promise<Module> {
    return this.#module ?? (this.#loading ??= this.#attempt());
  }

  /** Starts one attempt, for code that will soon be needed. Whoever then needs it hears of a failure. */
  prefetch(): void {
    this.load().catch(() => {});
  }

  /** Gives the code if it is here. If not, it loads in the background, with growing pauses after failures. */
  want(): Module | undefined {
    const attempt = (pauseMs: number): void =>
      void this.load().catch(() => setTimeout(attempt, pauseMs, Math.min(2 * pauseMs, LAST_RETRY_MS)));
    if (!this.#isWanted) attempt(FIRST_RETRY_MS);
    this.#isWanted = true;
    return this.#module;
  }

  /** Wants the code, and calls `then` once it is here, which may be at once. */
  use(then: (module: Module) => void): Subscription {
    const waiting = new Subscription();
    const check = (): void => {
      if (!this.#module) return;
      waiting.unsubscribe();
      then(this.#module);
    };
    waiting.add(partsChanged$.subscribe(check));
    this.want();
    check();
    return waiting;
  }

  async #attempt(): Promise<Module> {
    try {
      return (this.#module = await this.download());
    } catch (cause) {
      const message = `Could not load ${this.name}. Check the connection, or reload the page.`;
      if (!this.#failures++) console.warn(`[heddle] ${message} ${messageOf(cause)}`);
      throw new HeddleError('network', message, { cause });
    } finally {
      this.#loading = undefined;
      partsChanged$.next();
    }
  }
}
