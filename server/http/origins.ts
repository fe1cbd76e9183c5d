import { HeddleError } from 'heddle';
import type { MiddlewareHandler } from 'hono';
import { USER_HEADER } from '#protocol';
import { sparing } from '../support/logging.js';
import type { Dependencies } from '../wiring/dependencies.js';
import type { RouteEnv } from './guards.js';
import { hostCheck } from './hosts.js';

type Header = (name: string) => string | undefined;

function isOwn(origin: string, header: Header, host: string | undefined): boolean {
  // Browsers send this on secure pages, and it holds even behind a proxy that changes the host.
  const site = header('sec-fetch-site');
  if (site) return site === 'same-origin';
  return (
    URL.canParse(origin) && [host, header('host'), header('x-forwarded-host')].includes(new URL(origin).host)
  );
}

/** Gives the test of whether a request comes from the runtime's own origin, an allowed one, or no browser at all. */
export function originCheck({ config, logger }: Dependencies): (header: Header, host?: string) => boolean {
  const refusals = sparing(logger);
  return (header, host) => {
    const origin = header('origin');
    if (!origin || config.allowedOrigins.includes(origin) || isOwn(origin, header, host)) return true;
    // CORS hides the answer from the page, so the log is the only place where anyone can read the reason.
    refusals.warn(
      `Refused a page on ${JSON.stringify(origin.slice(0, 200))}. If it is yours, add it to allowedOrigins (--origin).`,
      { host: header('host') ?? host, allowedOrigins: config.allowedOrigins },
    );
    return false;
  };
}

/** Refuses pages on other origins, and answers the rest with CORS headers. */
export function guardOrigin(dependencies: Dependencies): MiddlewareHandler<RouteEnv> {
  const admits = originCheck(dependencies);
  const admitsHost = hostCheck(dependencies);
  return async (c, next) => {
    const origin = c.req.header('origin');
    if (!admitsHost(c.req.header('host') ?? new URL(c.req.url).host))
      throw new HeddleError(
        'forbidden',
        'This runtime does not answer to that name. Add it to allowedHosts.',
      );
    if (!admits((name) => c.req.header(name), new URL(c.req.url).host)) {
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
    headers.append('access-control-expose-headers', `Retry-After, ${USER_HEADER}`);
  };
}
