import { describe, test } from 'vitest';
import { button, expectTexts, hasChromium, openDemo, say } from '../../test/demo.js';
import { homeOn } from '../../test/smart-home.js';

describe.skipIf(!hasChromium)('the plain HTML page', () => {
  test('streams a card of scenes in, whose Apply changes the lights', async () => {
    const { page, holdAt } = await openDemo('/embed/html');
    const home = homeOn(page);
    const release = holdAt('"movie');
    await say(page, 'show all scenes');
    await expectTexts(home.drawn).toEqual(['Morning', 'Focus']);

    release();
    await expectTexts(home.drawn).toEqual(['Morning', 'Focus', 'Movie night', 'Bedtime']);
    await expectTexts(home.calls('complete')).toEqual(['list_scenes']);
    await button(home.chat, 'Apply Focus').click();
    await expectTexts(home.levels).toEqual(['20%', 'Off', 'Off', '100%', 'Off']);
  });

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
