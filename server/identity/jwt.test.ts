import { jwt, type Identify } from 'heddle/server';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { bearer, JWT_SECRET } from '../../test/cli.js';
import { listen } from '../../test/runtime.js';

const who = (identify: Identify, headers: Record<string, string>) =>
  identify(new Request('http://localhost', { headers }), { responseHeaders: new Headers() });

test('a shared secret admits only a sound token for this audience', async () => {
  const identify = jwt({ secret: JWT_SECRET, audience: 'chat', cookieName: 'token' });
  const claims = { sub: 'ann', aud: 'chat' };
  const good = await bearer(claims);
  expect([
    await who(identify, good),
    await who(identify, { cookie: `token=${good.authorization.slice(7)}` }),
  ]).toEqual(['ann', 'ann']);
  const bad = [
    {},
    { authorization: 'Bearer nonsense' },
    { authorization: `Bearer ${new UnsecuredJWT(claims).encode()}` },
    await bearer(claims, JWT_SECRET.toUpperCase()),
    await bearer({ ...claims, exp: 1 }),
    await bearer({ ...claims, aud: 'other' }),
    await bearer({ aud: 'chat' }),
  ];
  for (const headers of bad) expect(await who(identify, headers as any)).toBeNull();
  expect(() => jwt({ secret: 'short' })).toThrow(/32 characters/);
});

test('public keys verify a token, and their absence is the server’s trouble', async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = [await exportJWK(publicKey)];
  const { url } = await listen((request, response) =>
    request.url === '/keys' ? response.end(JSON.stringify({ keys })) : response.writeHead(500).end(),
  );
  const headers = {
    authorization: `Bearer ${await new SignJWT({ sub: 'ann' }).setProtectedHeader({ alg: 'ES256' }).sign(privateKey)}`,
  };
  expect(await who(jwt({ jwksUrl: `${url}/keys` }), headers)).toBe('ann');
  expect(await who(jwt({ jwksUrl: `${url}/keys` }), await bearer({ sub: 'ann' }))).toBeNull();
  await expect(who(jwt({ jwksUrl: `${url}/broken` }), headers)).rejects.toMatchObject({
    code: 'unavailable',
  });
});
