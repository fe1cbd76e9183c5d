import { createHash } from 'node:crypto';
import { HeddleError, type ErrorCode } from 'heddle';
import type { ErrorHandler, MiddlewareHandler } from 'hono';
import { USER_HEADER } from '#protocol';
import { RateLimitError } from '../support/errors.js';
import { sparing } from '../support/logging.js';
import type { Logger } from '../support/logging.js';
import type { Dependencies } from '../wiring/dependencies.js';
import { requestCounter } from './rates.js';

/** What the routes know beside the request. */
export interface RouteEnv {
  Bindings: { readonly hasWebSocket: boolean };
  Variables: { user: string };
}

const STATUSES: Partial<Record<ErrorCode, number>> = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  'thread-locked': 409,
  conflict: 409,
  limit: 413,
  'rate-limited': 429,
  unavailable: 503,
};

/** Finds out whose request this is, and holds each user to the rate limit. */
export function guardIdentity(dependencies: Dependencies): MiddlewareHandler<RouteEnv> {
  const count = requestCounter(dependencies);
  return async (c, next) => {
    const responseHeaders = new Headers();
    try {
      const user = checkUser(await dependencies.options.identify(c.req.raw, { responseHeaders }));
      responseHeaders.set(USER_HEADER, createHash('sha256').update(user).digest('base64url').slice(0, 22));
      await count(user, c.req);
      c.set('user', user);
      await next();
    } finally {
      // After a throw, Hono carries these over to the error's response.
      for (const [name, value] of responseHeaders) c.res.headers.append(name, value);
    }
  };
}

function checkUser(user: unknown): string {
  if (!user)
    throw new HeddleError(
      'unauthorized',
      'The server does not know who you are. Sign in, or check the headers option.',
    );
  if (typeof user !== 'string' || /[\p{Cc}\p{Cs}]/u.test(user))
    throw new TypeError('identify must give a string of printable characters, or null.');
  return user;
}

/** A `HeddleError` is meant for the client. Its cause and any other error are logged, and not sent. */
export function answerError(logger: Logger): ErrorHandler<RouteEnv> {
  const causes = sparing(logger);
  return (error, c) => {
    const request = { method: c.req.method, path: c.req.path };
    if (!(error instanceof HeddleError)) {
      logger.error('A request failed.', { ...request, error });
      return Response.json(
        { error: { code: 'run-failed', message: 'The server failed. Its log has the details.' } },
        { status: 500 },
      );
    }
    const { code, message, cause } = error;
    if (cause && !c.req.raw.signal.aborted) causes.error(message, { ...request, error: cause });
    const wait =
      error instanceof RateLimitError ? error.retryAfterSeconds : code === 'unavailable' ? 1 : undefined;
    return Response.json(
      { error: { code, message } },
      { status: STATUSES[code] ?? 500, headers: wait ? { 'retry-after': `${wait}` } : {} },
    );
  };
}
