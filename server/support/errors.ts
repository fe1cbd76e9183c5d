import { HeddleError } from 'heddle';

/** A refusal that passes with time. */
export class RateLimitError extends HeddleError {
  constructor(
    message: string,
    readonly retryAfterSeconds: number,
  ) {
    super('rate-limited', message);
  }
}

export const threadLocked = (): HeddleError =>
  new HeddleError('thread-locked', 'Another run is going on in this thread. Try again when it has ended.');

/** Another user's thread gets the same answer as one that does not exist. */
export const threadNotFound = (): HeddleError => new HeddleError('not-found', 'There is no such thread.');

export const isNotFound = (error: unknown): boolean =>
  error instanceof HeddleError && error.code === 'not-found';

/** One of a store's optional methods. */
export function needs<Method>(method: Method | undefined, purpose: string): Method {
  if (!method) throw new HeddleError('invalid', `The server’s thread store cannot ${purpose}.`);
  return method;
}

/** For work whose failure has been logged already, and that a later check makes good. */
export const ignore = (): undefined => undefined;
