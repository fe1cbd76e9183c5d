import { describe, expect, test } from 'vitest';
import { realModel } from '../../demo/server/real-model.js';
import { hasChromium, openDemo } from '../demo.js';
import { HOME_PAGES, homeOn } from '../smart-home.js';

const NO_LIMIT = 0;

describe.skipIf(!hasChromium).each(HOME_PAGES)('the smart home in $binding', ({ path, binding }) => {
  test('works a light and draws its control', async () => {
    const model = realModel(process.env);
    const { page } = await openDemo(path, { model, namesThreads: false });
    const home = homeOn(page);
    for (const text of ['Dim the kitchen to 20', 'Show the porch light']) {
      await home.converse(text, NO_LIMIT);
      console.log(
        await home.chat.innerText(),
        await home.levels.allInnerTexts(),
        await home.drawn.allInnerTexts(),
      );
      await page.screenshot({ path: `/tmp/home-${binding}.png` });
    }
  });
});
