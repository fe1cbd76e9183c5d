import { createHash, randomBytes } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';

/**
 * Gives the id of the user who made a request, or `null` to refuse it with HTTP 401. It must not read the body.
 *
 * @example
 * const identify: Identify = async (request) => (await sessionOf(request))?.userId ?? null;
 */
export type Identify = (
  request: Request,
  context: { /** Added to the response, for a cookie. */ readonly responseHeaders: Headers },
) => string | null | undefined | Promise<string | null | undefined>;

const everyone: Identify = () => 'user';

export const isSingleUser = (identify: Identify): boolean => identify === everyone;

/** Takes everyone who can reach the runtime for the user `'user'`. It suits development and personal tools. */
export function singleUser(): Identify {
  return everyone;
}

const YEAR_SECONDS = 365 * 86_400;

/** Gives each browser an identity of its own, as 256 random bits in an HTTP-only cookie. */
export function anonymous({ cookieName = 'heddle_id' }: { readonly cookieName?: string } = {}): Identify {
  return (request, { responseHeaders }) => {
    const given = parse(request.headers.get('cookie') ?? '', cookieName)[cookieName];
    const secret = given && /^[\w-]{43}$/.test(given) ? given : randomBytes(32).toString('base64url');
    // A page on another site gets a cookie only in this form, and then a separate one for that site.
    const scope =
      request.headers.get('sec-fetch-site') === 'cross-site'
        ? ({ sameSite: 'None', secure: true, partitioned: true } as const)
        : ({
            sameSite: 'Lax',
            secure:
              (request.headers.get('origin') ?? request.url).startsWith('https:') ||
              request.headers.get('x-forwarded-proto') === 'https',
          } as const);
    // Set each time, so that it lasts a year from the last visit.
    responseHeaders.append(
      'set-cookie',
      serialize(cookieName, secret, { path: '/', httpOnly: true, maxAge: YEAR_SECONDS, ...scope }),
    );
    // The store and the logs see only a digest, so a copy of either lets nobody in.
    return `anonymous:${createHash('sha256').update(secret).digest('base64url')}`;
  };
}
