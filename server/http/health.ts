import { HeddleError } from 'heddle';
import { nanoid } from 'nanoid';
import type { Dependencies } from '../wiring/dependencies.js';
import { within } from '../support/time-limit.js';

/** A load balancer waits about five seconds. */
const LIMIT_MS = 3000;

/** Gives the check of whether a run could start now. Reading would not tell, so it writes. */
export function healthCheck({ store, coordinator, config }: Dependencies): () => Promise<void> {
  let probing: Promise<unknown> | undefined;
  const probe = (): Promise<unknown> =>
    Promise.all([
      store.probe?.() ?? store.append([{ threadId: '', runId: '', after: 1, opens: false, events: ['{}'] }]),
      coordinator.acquire(`${config.keyPrefix}health`, nanoid(), 1),
    ]);
  return async () => {
    // Anyone may ask, so those who ask together share one write.
    probing ??= within(LIMIT_MS, probe()).finally(() => (probing = undefined));
    await probing.catch((error: unknown) => {
      throw error instanceof HeddleError
        ? error
        : new HeddleError('unavailable', 'The server’s store or coordinator is not answering.');
    });
  };
}
