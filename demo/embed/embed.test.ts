import { describe, test } from 'vitest';
import { button, expectTexts, hasChromium, openDemo } from '../../test/demo.js';

describe.skipIf(!hasChromium)('the plain HTML page', () => {
  test('works the lights, answers with live controls, and reopens its thread', async () => {
    const { page } = await openDemo('/embed/html');
    const kitchen = page.locator('home-light', { hasText: 'Kitchen' }).locator('span');
    await button(page, 'Dim the kitchen').click();
    await expectTexts(kitchen).toEqual(['20%', '20%']);
    await page.reload();
    await page.locator('heddle-chat').getByRole('slider').fill('55');
    await expectTexts(kitchen).toEqual(['55%', '55%']);
  });
});
