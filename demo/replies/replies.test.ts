import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { button, expectTexts, FRAMEWORKS, hasChromium, openDemo } from '../../test/demo.js';

describe.skipIf(!hasChromium)('a long reply', () => {
  test.each(FRAMEWORKS)('shows all that it holds on a phone, in %s', async (framework) => {
    const { page, holdAt } = await openDemo(`/replies/${framework}`, {
      viewport: { width: 360, height: 700 },
      colorScheme: framework === 'react' ? 'light' : 'dark',
      reducedMotion: 'reduce',
    });
    const reply = page.locator('.assistant-message');
    const resume = holdAt('**2/2 twill');
    await button(page, 'Plan a twill').click();
    await expectTexts(reply.locator('strong')).toEqual(['2/2 twill']);
    await page.getByText('Writing the answer').waitFor();
    resume();
    await button(page, 'Regenerate').waitFor();

    const counts = {
      '.weave i': 64,
      math: 8,
      'pre [style*=color]': true,
      '.citation a': 2,
      '.source': 2,
      '.file': 2,
      '.usage': 1,
      '.reasoning': 1,
    };
    for (const [selector, count] of Object.entries(counts))
      await expect
        .poll(
          async () =>
            count === true ? !!(await page.locator(selector).count()) : page.locator(selector).count(),
          { message: selector },
        )
        .toBe(count);
    expect(await reply.first().innerText()).toContain('8*60*2.5 = 1200 m, which costs between $18 and $25');

    await button(page.locator('.assistant-message .toolbar'), 'Copy').waitFor();

    const isWider = (selector: string) =>
      page
        .locator(selector)
        .first()
        .evaluate((element) => element.scrollWidth > element.clientWidth);
    for (const selector of ['.table', 'pre', '.heddle-maths.display'])
      expect(await isWider(selector), selector).toBe(true);
    for (const selector of ['html', '.assistant-message', '.content'])
      expect(await isWider(selector), selector).toBe(false);
    await page.evaluate(axe.source);
    expect((await page.evaluate<axe.AxeResults>('axe.run()')).violations).toEqual([]);
  });
});
