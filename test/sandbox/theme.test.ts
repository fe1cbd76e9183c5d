import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { hasChromium } from '../chromium.js';
import { logging, openSandbox } from './harness.js';

const [LIGHT, DARK] = ['rgb(1, 1, 1)', 'rgb(2, 2, 2)'];
const BOTH = `p { color: light-dark(${LIGHT}, ${DARK}) }`;

const setScheme = (page: Page, scheme: string) =>
  page.evaluate((value) => void (document.documentElement.style.colorScheme = value), scheme);

async function openThemed(args: { css: string; html?: string }, system: 'light' | 'dark', scheme: string) {
  const { page, frame, generate } = await openSandbox({ context: { colorScheme: system } });
  await setScheme(page, scheme);
  await generate({ html: '<p>Text</p>', ...args });
  const expectColor = () => expect.poll(() => frame.locator('p').evaluate((p) => getComputedStyle(p).color));
  return { page, frame, expectColor };
}

describe.skipIf(!hasChromium)('the theme of a generated interface', () => {
  test.each([
    ['its root', { css: `:root { color-scheme: light dark } ${BOTH}` }],
    ['a nested rule', { css: `@layer a { body { & p { color-scheme: light dark } } } ${BOTH}` }],
    ['a later style', { css: BOTH, html: '<p>Text</p><style>body { color-scheme: light dark }</style>' }],
    ['an attribute', { css: BOTH, html: '<p style="color-scheme: light dark">Text</p>' }],
    ['a meta tag', { css: BOTH, html: '<meta name="color-scheme" content="light dark"><p>Text</p>' }],
    [
      'a media query',
      { css: `p { color: ${LIGHT} } @media (prefers-color-scheme: dark) { p { color: ${DARK} } }` },
    ],
  ])('follows the chat’s, and not the system’s, when it is set by %s', async (_, args) => {
    const { page, expectColor } = await openThemed(args, 'light', 'dark');
    await expectColor().toBe(DARK);
    await setScheme(page, 'light');
    await expectColor().toBe(LIGHT);
    await setScheme(page, 'dark');
    await expectColor().toBe(DARK);
  });

  test('is light in a light chat on a dark system, and catches up with a change while it was hidden', async () => {
    const css = `:root { color-scheme: light dark } ${BOTH}`;
    const { page, expectColor } = await openThemed({ css }, 'dark', 'light');
    await expectColor().toBe(LIGHT);
    await page.evaluate(() => (document.body.hidden = true));
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
    await setScheme(page, 'light dark');
    await page.evaluate(() => (document.body.hidden = false));
    await expectColor().toBe(DARK);
  });

  test('is what its code is told', async () => {
    const { page, generate, expectOutput } = await openSandbox();
    await setScheme(page, 'dark');
    await generate(logging([`log(matchMedia('(prefers-color-scheme: dark)').matches)`]));
    await expectOutput().toBe('true;');
  });

  test('stays light, on white, if it has no dark form', async () => {
    const { page, frame, expectColor } = await openThemed({ css: BOTH }, 'light', 'dark');
    await expectColor().toBe(LIGHT);
    await page.locator('[aria-busy=false]').waitFor();
    const picture = await page.locator('iframe').screenshot();
    const pixel = await frame.locator('p').evaluate(async (_, base64) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
      canvas.drawImage(image, 0, 0);
      return [...canvas.getImageData(300, 20, 1, 1).data];
    }, picture.toString('base64'));
    expect(pixel).toEqual([255, 255, 255, 255]);
  });
});
