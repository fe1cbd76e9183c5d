import { anonymous } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import { engine } from '../browsers/launch.js';
import { listen } from '../runtime.js';
import { ask, expectTexts, hasChromium, openPage, pageOf, replies } from './harness.js';

/** A page on `localhost` whose chat has its runtime on `127.0.0.1`, which browsers take for another site. */
async function openEmbed({ js = '', dropsCookies = false } = {}) {
  let html = '';
  const { url: address } = await listen(({ url: path }, response) =>
    response.setHeader('content-type', path === '/' ? 'text/html' : 'text/css').end(path === '/' ? html : ''),
  );
  const site = `http://localhost:${new URL(address).port}`;
  const users = new Set<unknown>();
  const identify = anonymous();
  const { page, url } = await openPage(['Hello', 'Again'], {
    body: '',
    runtime: {
      allowedOrigins: [site],
      async identify(request, context) {
        const user = await identify(request, context);
        if (dropsCookies) context.responseHeaders.delete('set-cookie');
        users.add(user);
        return user;
      },
    },
  });
  expect(new URL(url).hostname).toBe('127.0.0.1');
  html = pageOf(
    `<script>${js}</script><script src="${url}/embed.js"></script><heddle-chat url="${url}"></heddle-chat>`,
  );
  await page.goto(site);
  return { page, users };
}

describe.skipIf(!hasChromium)('an anonymous visitor on another site', () => {
  test.each([
    ['with the browser’s own rules for cookies', false],
    ['where no cookie is kept', true],
  ])('is one user, after a reload too, %s', async (_, dropsCookies) => {
    const { page, users } = await openEmbed({ dropsCookies });
    await ask(page, 'Hi', 'Hello');
    await page.reload();
    await expectTexts(replies(page)).toEqual(['Hello']);
    await ask(page, 'More', 'Again');
    expect(users.size).toBe(1);

    // Where the cookie works, the page's scripts are left with nothing to read.
    const isInStorage = await page.evaluate(() =>
      Object.values(localStorage).some((value) => /^[\w-]{43}$/.test(value)),
    );
    expect(isInStorage).toBe(dropsCookies || engine === 'webkit');
  });

  test('can chat where neither cookies nor storage are allowed', async () => {
    const js = `Object.defineProperty(self, 'localStorage', { get() { throw new DOMException('No.', 'SecurityError'); } })`;
    const { page, users } = await openEmbed({ js, dropsCookies: true });
    await ask(page, 'Hi', 'Hello');
    expect(users.size).toBe(1);
  });
});
