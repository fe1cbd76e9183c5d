import { HeddleError, type ErrorCode } from 'heddle';
import type { ErrorHandler, MiddlewareHandler } from 'hono';
import { RateLimitError } from '../errors.js';
import type { Config, Logger } from '../options.js';
import type { Services } from '../services.js';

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

/** Whether a request comes from the runtime's own origin, from an allowed one, or from no browser at all. */
export function isAllowedOrigin(
  header: (name: string) => string | null | undefined,
  host: string | undefined,
  { allowedOrigins }: Config,
): boolean {
  const origin = header('origin');
  if (!origin || allowedOrigins.includes(origin)) return true;
  // Browsers send this on secure pages, and it holds even behind a proxy that changes the host.
  const site = header('sec-fetch-site');
  if (site) return site === 'same-origin';
  return (
    URL.canParse(origin) && [host, header('host'), header('x-forwarded-host')].includes(new URL(origin).host)
  );
}

export function guardOrigin(config: Config): MiddlewareHandler<RouteEnv> {
  return async (c, next) => {
    const origin = c.req.header('origin');
    if (!isAllowedOrigin((name) => c.req.header(name), new URL(c.req.url).host, config)) {
      throw new HeddleError(
        'forbidden',
        `Pages on ${origin} may not use this runtime. Add the origin to allowedOrigins.`,
      );
    }
    if (c.req.method === 'OPTIONS') {
      c.res = new Response(null, { status: 204 });
      c.res.headers.set('access-control-allow-methods', 'GET, POST, PATCH, DELETE');
      c.res.headers.set(
        'access-control-allow-headers',
        c.req.header('access-control-request-headers') ?? 'content-type',
      );
      c.res.headers.set('access-control-max-age', '600');
    } else {
      await next();
    }
    const { headers } = c.res;
    headers.append('vary', 'Origin');
    headers.set('x-content-type-options', 'nosniff');
    if (!headers.has('cache-control')) headers.set('cache-control', 'no-store');
    if (!origin) return;
    headers.set('access-control-allow-origin', origin);
    headers.set('access-control-allow-credentials', 'true');
    headers.set('access-control-expose-headers', 'Retry-After');
  };
}

export function guardIdentity({ options, config, coordinator }: Services): MiddlewareHandler<RouteEnv> {
  const { maxRequestsPerMinute } = config.limits;
  return async (c, next) => {
    const responseHeaders = new Headers();
    const user = await options.identify(c.req.raw, { responseHeaders });
    if (!user)
      throw new HeddleError(
        'unauthorized',
        'The server does not know who you are. Sign in, or check the headers option.',
      );
    if (typeof user !== 'string' || /[\p{Cc}\p{Cs}]/u.test(user))
      throw new TypeError('identify must give a string of printable characters, or null.');
    // A user who is over the limit must still be able to stop a run.
    if (maxRequestsPerMinute < Infinity && !/\/threads\/[^/]+\/stop$/.test(c.req.path)) {
      const { count, remainingMs } = await coordinator.count(`${config.keyPrefix}rate:${user}`, 60_000);
      const seconds = Math.max(1, Math.ceil(remainingMs / 1000));
      if (count > maxRequestsPerMinute) {
        throw new RateLimitError(
          `More than ${maxRequestsPerMinute} requests in a minute (maxRequestsPerMinute). Try again in ${seconds} s.`,
          seconds,
        );
      }
    }
    c.set('user', user);
    await next();
    for (const [name, value] of responseHeaders) c.res.headers.append(name, value);
  };
}

/** A `HeddleError` is meant for the client. Any other error is logged, and not sent. */
export function answerError(logger: Logger): ErrorHandler<RouteEnv> {
  return (error, c) => {
    if (!(error instanceof HeddleError)) {
      logger.error('A request failed.', { method: c.req.method, path: c.req.path, error });
      return Response.json(
        { error: { code: 'run-failed', message: 'The server failed. Its log has the details.' } },
        { status: 500 },
      );
    }
    const { code, message } = error;
    const wait =
      error instanceof RateLimitError ? error.retryAfterSeconds : code === 'unavailable' ? 1 : undefined;
    return Response.json(
      { error: { code, message } },
      { status: STATUSES[code] ?? 500, headers: wait ? { 'retry-after': `${wait}` } : {} },
    );
  };
}
