import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { ask, button, hasChromium, nextFrames, openPage } from './harness.js';

const TALL = 3000;

/** A chat that ends in a component of the app's, `card`, whose height the test sets with `resize`. */
async function openCard() {
  const event = { type: 'ACTIVITY_SNAPSHOT', messageId: 'a', activityType: 'card', content: {} } as const;
  const { page } = await openPage([['Here it is.', { event }]], {
    js: `var card = document.createElement('div');
      chat.activityView = { card: () => card };
      // Each size is laid out, as when a component measures itself.
      var resize = (element, ...heights) => {
        for (const height of heights) (element.style.height = height + 'px'), element.offsetHeight;
      };
      resize(card, ${TALL});`,
  });
  await ask(page, 'Go', 'Here it is.');
  await expect.poll(() => place(page)).toSatisfy(({ top, gap }) => top > TALL / 2 && gap === 0);
  await nextFrames(page);
  return page;
}

const place = (page: Page) =>
  page.locator('.viewport').evaluate(({ scrollTop, scrollHeight, clientHeight }) => ({
    top: Math.round(scrollTop),
    gap: Math.round(scrollHeight - clientHeight - scrollTop),
  }));

const jump = (page: Page) => button(page, 'Scroll to the latest message');

describe.skipIf(!hasChromium)('following the end', () => {
  test.each([
    ['the content shrinks and grows', `resize(card, 1000, ${TALL + 500})`],
    ['the content shrinks and grows to the same height', `resize(card, 0, ${TALL})`],
    [
      'the content shrinks in one frame and grows before the next',
      `requestAnimationFrame(() => { resize(card, 1000); setTimeout(() => resize(card, ${TALL + 500})); })`,
    ],
    [
      'the chat grows and shrinks',
      'resize(chat, 300); requestAnimationFrame(() => setTimeout(() => resize(chat, 700, 300)))',
    ],
  ])('goes on when %s', async (_, change) => {
    const page = await openCard();
    await page.evaluate(change);
    await nextFrames(page);
    await nextFrames(page);
    expect(await jump(page).isVisible()).toBe(false);
    await page.evaluate(`resize(card, ${2 * TALL})`);
    await expect.poll(() => place(page)).toSatisfy(({ top, gap }) => top > 1.5 * TALL && gap === 0);
  });

  test('leaves no empty room when the content stays shorter', async () => {
    const page = await openCard();
    await page.evaluate('resize(card, 10)');
    await expect.poll(() => place(page)).toEqual({ top: 0, gap: 0 });
  });

  test('ends when the reader turns the wheel, while the content changes in every frame', async () => {
    const page = await openCard();
    await page.evaluate(`(function grow() {
      resize(card, 0, parseInt(card.style.height) + 1);
      requestAnimationFrame(grow);
    })()`);
    await page.mouse.move(640, 300);
    await page.mouse.wheel(0, -400);
    await jump(page).waitFor();
  });

  test('leaves no empty room once the reader has ended it', async () => {
    const page = await openCard();
    await page.locator('.viewport').evaluate((view) => (view.scrollTop = 100));
    await jump(page).waitFor();
    await page.evaluate('resize(card, 10)');
    await expect.poll(() => place(page)).toEqual({ top: 0, gap: 0 });
  });
});
