import { HeddleError } from 'heddle';
import { parse } from 'hono/utils/cookie';
import { createRemoteJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import type { Identify } from './identity.js';

/** Where `jwt` finds a token, and how it verifies one. */
export interface JwtOptions {
  /** The shared secret of HS256, HS384 or HS512 tokens: at least 32 characters. Give this or `jwksUrl`. */
  readonly secret?: string;
  /** Where the issuer publishes its public keys. */
  readonly jwksUrl?: string;
  readonly issuer?: string;
  /** Without it, a token that the issuer made for any other service is good here too. */
  readonly audience?: string;
  /** A cookie that holds the token when there is no `Authorization` header. */
  readonly cookieName?: string;
  /** How far the issuer's clock may be from this one. Default 10. */
  readonly clockToleranceSeconds?: number;
}

/** Failures of the key set, which are the server's trouble and say nothing of the token. */
const isOutage = (error: unknown): boolean =>
  !(error instanceof errors.JOSEError) ||
  error instanceof errors.JWKSTimeout ||
  error instanceof errors.JWKSInvalid ||
  error.code === 'ERR_JOSE_GENERIC';

/**
 * Identifies users by the `sub` of a verified JSON Web Token, sent as `Authorization: Bearer …`.
 *
 * @example
 * jwt({ jwksUrl: 'https://auth.example.com/.well-known/jwks.json', audience: 'assistant' });
 */
export function jwt(options: JwtOptions): Identify {
  const {
    secret,
    jwksUrl,
    issuer,
    audience,
    cookieName,
    clockToleranceSeconds: clockTolerance = 10,
  } = options;
  if (!secret === !jwksUrl)
    throw new HeddleError('invalid', 'To verify tokens, give either a secret or a JWKS URL.');
  if (secret && secret.length < 32)
    throw new HeddleError('invalid', 'A JWT secret must have at least 32 characters.');
  if (jwksUrl && !URL.canParse(jwksUrl))
    throw new HeddleError('invalid', `The JWKS URL "${jwksUrl}" is not a URL.`);
  const key: JWTVerifyGetKey = jwksUrl
    ? createRemoteJWKSet(new URL(jwksUrl))
    : () => new TextEncoder().encode(secret);
  const algorithms = secret ? ['HS256', 'HS384', 'HS512'] : undefined;

  return async ({ headers }) => {
    const bearer = /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
    const token = bearer ?? (cookieName && parse(headers.get('cookie') ?? '', cookieName)[cookieName]);
    if (!token) return null;
    try {
      const { sub } = (await jwtVerify(token, key, { issuer, audience, algorithms, clockTolerance })).payload;
      return typeof sub === 'string' ? sub : null;
    } catch (cause) {
      if (!isOutage(cause)) return null;
      throw new HeddleError(
        'unavailable',
        'The server could not fetch the keys that verify tokens. Try again shortly.',
        { cause },
      );
    }
  };
}
