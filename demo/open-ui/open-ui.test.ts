import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { clickInFrame } from '../../test/chromium.js';
import { button, hasChromium, openDemo } from '../../test/demo.js';

const frameOf = (page: Page) => page.frameLocator('iframe >> nth=-1');
const themeOf = (page: Page) => page.evaluate(() => document.documentElement.style.colorScheme);

/** Waits for the reply that follows an interface. Until its run is over, the chat may scroll under the mouse. */
async function built(page: Page, hint: string) {
  await page.locator('.markdown', { hasText: hint }).waitFor();
  await button(page, 'Stop').waitFor({ state: 'hidden' });
}

/** The calculator's keys are drawn, and take clicks, before the expression that wires them has run. */
async function pressKeys(page: Page, names: string) {
  for (const name of names) {
    const key = frameOf(page).getByRole('button', { name });
    await expect.poll(() => key.evaluate((element: HTMLElement) => !!element.onclick)).toBe(true);
    await clickInFrame(key);
  }
}

describe.skipIf(!hasChromium).each(['react', 'angular', 'element'])(
  'the interface builder in %s',
  (binding) => {
    const path = `/open-ui/${binding}`;

    test('streams a calculator that works, and works after a reload', async () => {
      const { page, holdAt } = await openDemo(path);
      const frame = frameOf(page);
      const pastCss = holdAt('#pad');
      await button(page, 'Calculator').click();
      await page.getByText('Laying out the keys…').waitFor();
      const pastKeys = holdAt('<button>4');
      pastCss();
      await frame.getByText('7').waitFor();
      expect(await frame.getByText('=').count()).toBe(0);
      pastKeys();
      await built(page, 'Click the keys');

      for (const sum of ['12×(3+4)=', '90−6=']) {
        await pressKeys(page, sum);
        await expect.poll(() => frame.locator('output').innerText()).toBe('84');
        await page.reload();
      }
    });

    test('draws a chart with Chart.js from another origin, and switches the host’s theme', async () => {
      // An emulated colour scheme would override the one that a frame inherits.
      const { page, url } = await openDemo(path, { colorScheme: null });
      const frame = frameOf(page);
      await button(page, 'Chart').click();
      const tealPixels = (canvas: HTMLCanvasElement) => {
        // Chromium warns when one canvas is read more than once, so each look is at a copy.
        const copy = new OffscreenCanvas(canvas.width || 1, canvas.height || 1).getContext('2d')!;
        if (canvas.width && canvas.height) copy.drawImage(canvas, 0, 0);
        const { data } = copy.getImageData(0, 0, copy.canvas.width, copy.canvas.height);
        return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff94a314).length;
      };
      await expect.poll(() => frame.locator('canvas').evaluate(tealPixels)).toBeGreaterThan(10_000);
      expect(new URL((await frame.locator('script[src]').getAttribute('src'))!).origin).not.toBe(url);

      await button(page, 'Settings panel').click();
      await built(page, 'Pick a theme');
      await frame.locator('[value=system]:checked').waitFor();
      await clickInFrame(frame.getByLabel('Dark'));
      await expect.poll(() => themeOf(page)).toBe('dark');
      const colourOf = (body: HTMLElement) => getComputedStyle(body).color;
      await expect.poll(() => frame.locator('body').evaluate(colourOf)).toBe('rgb(255, 255, 255)');
      const refusal = frame
        .locator('body')
        .evaluate(() => (self as any).Websandbox.connection.remote.setTheme({ mode: 'red' }));
      await expect(refusal).rejects.toThrow('Invalid arguments for setTheme');
      expect(await themeOf(page)).toBe('dark');
    });
  },
);

describe.skipIf(!hasChromium)('the element', () => {
  test('needs no option of its own, and takes functions with plain JSON Schema later', async () => {
    const { page } = await openDemo('/open-ui/element');
    const frame = frameOf(page);
    const element = page.locator('heddle-chat');
    await element.evaluate((chat: any) => void (chat.openGenerativeUI = undefined));
    await button(page, 'Calculator').click();
    await built(page, 'Click the keys');
    await pressKeys(page, '7');
    await expect.poll(() => frame.locator('output').innerText()).toBe('7');

    await element.evaluate((chat: any) => {
      const parameters = { type: 'object', properties: { n: { type: 'number' } } };
      chat.openGenerativeUI = {
        sandboxFunctions: [{ name: 'double', description: '', parameters, handler: ({ n }: any) => n * 2 }],
      };
    });
    const double = (n: unknown) =>
      frame.locator('body').evaluate((_, n) => (self as any).Websandbox.connection.remote.double({ n }), n);
    expect(await double(4)).toBe(8);
    await expect(double('4')).rejects.toThrow('Invalid arguments');
  });
});
