import { describe, expect, test } from 'vitest';
import { anonymous } from './anonymous.js';

const CROSS_SITE = { origin: 'https://shop.example', 'sec-fetch-site': 'cross-site' };

async function identify(headers: Record<string, string>) {
  const responseHeaders = new Headers();
  const user = await anonymous()(new Request('http://chat.example/info', { headers }), { responseHeaders });
  const cookie = responseHeaders.get('set-cookie')!.split(';')[0]!;
  return { user, cookie, visitor: responseHeaders.get('heddle-visitor') };
}

describe('anonymous', () => {
  test.each([
    ['over HTTPS', CROSS_SITE],
    ['over plain HTTP', { origin: 'http://shop.example' }],
  ])('knows a page on another site by a header, %s', async (_, site) => {
    const { user, visitor } = await identify(site);
    expect((await identify({ ...site, 'heddle-visitor': visitor! })).user).toBe(user);
    expect((await identify(site)).user).not.toBe(user);
  });

  test.each<Record<string, string>>([
    {},
    { origin: 'http://chat.example:5173' },
    { origin: 'https://chat.example', 'sec-fetch-site': 'same-origin' },
    { origin: 'https://www.chat.example', 'sec-fetch-site': 'same-site' },
  ])('keeps the secret from a page that can have the cookie: %j', async (headers) => {
    expect((await identify(headers)).visitor).toBeNull();
  });

  test('prefers the cookie, never shows it, and takes the header back', async () => {
    const [{ user, cookie }, other] = [await identify(CROSS_SITE), await identify(CROSS_SITE)];
    expect(await identify({ ...CROSS_SITE, cookie })).toEqual({ user, cookie, visitor: null });
    const both = await identify({ ...CROSS_SITE, cookie, 'heddle-visitor': other.visitor! });
    expect(both).toEqual({ user, cookie, visitor: '' });
  });

  test('replaces a header that is no secret of its own', async () => {
    expect((await identify({ ...CROSS_SITE, 'heddle-visitor': 'guest' })).visitor).toMatch(/^[\w-]{43}$/);
  });
});
