import { describe, expect, test } from 'vitest';
import { realModel } from '../../demo/server/real-model.js';
import { expectTexts, hasChromium, openDemo } from '../demo.js';
import { HOME_PAGES, homeOn, LEVELS_AT_FIRST } from '../smart-home.js';

const NO_LIMIT = 0;

describe.skipIf(!hasChromium).each(HOME_PAGES)('the smart home in $binding', ({ path }) => {
  test('dims a light through the page’s tool, and draws its control', async () => {
    const { page } = await openDemo(path, { model: realModel(process.env), namesThreads: false });
    const home = homeOn(page);
    await home.converse('Dim the kitchen to 20', NO_LIMIT);
    await expectTexts(home.levels).toEqual(LEVELS_AT_FIRST.with(1, '20%'));
    await expectTexts(home.drawn).toContain('Kitchen');
    expect(await home.alert.count()).toBe(0);
  });
});
