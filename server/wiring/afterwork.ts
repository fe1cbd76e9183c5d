import { AsyncLocalStorage } from 'node:async_hooks';
import type { RuntimeOptions } from '../options.js';
import type { Logger } from '../support/logging.js';

/**
 * Keeps a serverless host awake for what a request sets going. Some hosts take promises only until the answer, so
 * each request gives one, at once, which settles after all of its work.
 */
export class Afterwork {
  readonly #request = new AsyncLocalStorage<Promise<unknown>[]>();

  /** @param flush Sends what the work has left for other nodes. */
  constructor(
    private readonly waitUntil: RuntimeOptions['waitUntil'],
    private readonly flush: () => Promise<void>,
    private readonly logger: Logger,
  ) {}

  around(answer: () => Promise<Response>): Promise<Response> {
    if (!this.waitUntil) return answer();
    const pending: Promise<unknown>[] = [];
    const response = this.#request.run(pending, answer);
    pending.push(response);
    try {
      this.waitUntil(this.#settle(pending));
    } catch (error) {
      this.logger.error('waitUntil failed.', { error });
    }
    return response;
  }

  /** Counts work as part of the request that began it. */
  readonly add = (work: Promise<unknown>): void => void this.#request.getStore()?.push(work);

  async #settle(pending: Promise<unknown>[]): Promise<void> {
    while (pending.length) await Promise.allSettled(pending.splice(0));
    await this.flush();
  }
}
