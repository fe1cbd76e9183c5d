import { describe, expect, test } from 'vitest';
import { bundledApp, PAGES } from './apps.js';
import { ask, box, button, expectFocus, hasChromium, openPage, violations } from './harness.js';

describe.skipIf(!hasChromium)('a chat in a Radix dialog', () => {
  test.each([
    ['after', '/'],
    ['before', '/?first'],
  ])('takes its turn at Tab, with Close %s it, and keeps its own Escape', async (_, path) => {
    const { page } = await openPage(['Hello'], { ...(await bundledApp(`${PAGES}/dialog.tsx`)), path });
    await button(page, 'Help').click();
    await page.locator('[slot=heddle-end]').waitFor({ state: 'attached' });
    const [close, viewport, add] = [
      button(page, 'Close'),
      page.locator('.viewport'),
      button(page, 'Add photos or files'),
    ];
    await close.focus();
    for (const [key, stops] of [
      ['Tab', [viewport, box(page), add, close]],
      ['Shift+Tab', [add, box(page), viewport, close]],
    ] as const) {
      for (const stop of stops) {
        await page.keyboard.press(key);
        await expectFocus(stop);
      }
    }

    await ask(page, 'Hi', 'Hello');
    expect(await violations(page)).toEqual([]);
    await button(page, 'Edit').press('Enter');
    await page.keyboard.press('Escape');
    await expectFocus(button(page, 'Edit'));
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
  });
});
