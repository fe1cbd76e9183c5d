export type { RenderRegistration } from '../chat/offer.js';

/** How long a chat waits for a framework to draw a plain update. It may never, as inside a test's `act`. */
export const RENDER_LIMIT_MS = 250;

/** Says whether some work, which calls `done` when it is over, ended within a time. */
export const endsWithin = (ms: number, start: (done: () => void) => unknown): Promise<boolean> =>
  new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false);
    start(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
