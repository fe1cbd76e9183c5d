import { createHash, randomBytes } from 'node:crypto';
import { parse, serialize, type CookieOptions } from 'hono/utils/cookie';
import type { Identify } from './identity.js';

const YEAR_SECONDS = 365 * 86_400;
/** The client sends back what it last got in this header, as a browser does with a cookie. */
const VISITOR = 'heddle-visitor';

const asSecret = (text: string | null | undefined): string | undefined =>
  text && /^[\w-]{43}$/.test(text) ? text : undefined;

function scopeOf({ headers, url }: Request): CookieOptions {
  // A page on another site gets a cookie only in this form, and then a separate one for that site.
  if (headers.get('sec-fetch-site') === 'cross-site')
    return { sameSite: 'None', secure: true, partitioned: true };
  const secure =
    (headers.get('origin') ?? url).startsWith('https:') || headers.get('x-forwarded-proto') === 'https';
  return { sameSite: 'Lax', secure };
}

function mayBeCrossSite({ headers, url }: Request): boolean {
  const [site, origin] = [headers.get('sec-fetch-site'), headers.get('origin')];
  if (site) return site === 'cross-site';
  // Over plain HTTP, a browser names only the page's origin.
  return !!origin && URL.canParse(origin) && new URL(origin).hostname !== new URL(url).hostname;
}

/**
 * Gives each browser an identity of its own, as 256 random bits in an HTTP-only cookie. Where a page on another site
 * is refused that cookie, as in Safari, the client keeps them in the page's `localStorage`.
 *
 * @example
 * createRuntime({ agents, identify: anonymous() });
 */
export function anonymous({ cookieName = 'heddle_id' }: { readonly cookieName?: string } = {}): Identify {
  return (request, { responseHeaders }) => {
    const inCookie = asSecret(parse(request.headers.get('cookie') ?? '', cookieName)[cookieName]);
    const inHeader = asSecret(request.headers.get(VISITOR));
    const secret = inCookie ?? inHeader ?? randomBytes(32).toString('base64url');
    // Set each time, so that it lasts a year from the last visit.
    responseHeaders.append(
      'set-cookie',
      serialize(cookieName, secret, { path: '/', httpOnly: true, maxAge: YEAR_SECONDS, ...scopeOf(request) }),
    );
    // The page holds the secret only until the cookie has come back once, and is never told what a cookie held.
    if (inCookie ? inHeader : mayBeCrossSite(request)) {
      responseHeaders.set(VISITOR, inCookie ? '' : secret);
      responseHeaders.append('access-control-expose-headers', VISITOR);
    }
    // The store and the logs see only a digest, so a copy of either lets nobody in.
    return `anonymous:${createHash('sha256').update(secret).digest('base64url')}`;
  };
}
