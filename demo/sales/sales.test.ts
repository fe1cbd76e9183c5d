import { describe, expect, test } from 'vitest';
import { button, expectTexts, FRAMEWORKS, hasChromium, openDemo } from '../../test/demo.js';

describe.skipIf(!hasChromium).each(FRAMEWORKS)('the sales dashboard in %s', (framework) => {
  test('fills in from a suggestion as it streams, and is there after a reload', async () => {
    const { page, holdAt } = await openDemo(`/sales/${framework}`);
    const release = holdAt('Asia Pac');
    await button(page, 'Quarter overview').click();
    await expectTexts(page.locator('.metric strong')).toEqual(['$1.43M', '31%', '$400k']);
    await expectTexts(page.locator('.pie li b')).toEqual(['$655k', '$412k']);
    await expectTexts(page.locator('.progress')).toEqual(['Building section 3…']);
    expect(await page.locator('.bars, .deal').count()).toBe(0);

    release();
    await button(page, 'Open deals').waitFor();
    await page.reload();
    await expectTexts(page.locator('.deal strong')).toEqual(['$180k', '$124k', '$96k']);
    expect(await page.locator('.bars li').count()).toBe(6);
    await page.getByText('against a target of $1.40M').waitFor();
    await button(page, 'By region').click();
    await page.getByRole('cell', { name: '46%' }).waitFor();
  });
});
