import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LABELS } from '#binding';
import {
  animationsOver,
  ask,
  box,
  button,
  chatTag,
  EMBED,
  expectFocus,
  hasChromium,
  nextFrames,
  openPage,
  PIXEL,
  RICH_REPLY,
  say,
  violations,
} from '../../../test/view/harness.js';

const LIST = '<heddle-thread-list></heddle-thread-list>';
const css = 'main { display: grid; grid-template: 100% / 250px 1fr }';

describe.skipIf(!hasChromium)('a floating chat', () => {
  test.each(['popup', 'sidebar'])(
    'opens as a %s, closes on Escape, and gives the focus back',
    async (mode) => {
      const { page } = await openPage([], {
        body: `${EMBED}<button id="help">Help</button>${chatTag(`mode="${mode}"`)}`,
        js: `help.onclick = () => (chat.open = true); chat.toolsMenu = [{ label: 'Search', action() {} }];`,
      });
      const dialog = page.getByRole('dialog', { name: 'Chat' });
      for (const opener of ['Open chat', 'Help']) {
        await button(page, opener).press('Enter');
        await expectFocus(box(page));
        await button(page, 'Tools').click();
        await page.keyboard.press('Escape');
        expect(await dialog.isVisible()).toBe(true);
        await page.keyboard.press('Escape');
        await dialog.waitFor({ state: 'hidden' });
        await expectFocus(button(page, opener));
      }
    },
  );

  test('fills a phone, mirrors right to left, and holds still if motion is reduced', async () => {
    const { page } = await openPage([RICH_REPLY], {
      body: EMBED + chatTag('mode="popup"'),
      root: 'dir="rtl"',
      context: { viewport: { width: 320, height: 640 }, reducedMotion: 'reduce' },
    });
    expect((await button(page, 'Open chat').boundingBox())!.x).toBe(20);
    await button(page, 'Open chat').click();
    expect(await page.getByRole('dialog').evaluate((panel) => getComputedStyle(panel).animationName)).toBe(
      'none',
    );
    expect(await page.getByRole('dialog').boundingBox()).toEqual({ x: 0, y: 0, width: 320, height: 640 });
    await ask(page, 'Hi', 'select');
    expect((await page.locator('.bubble').boundingBox())!.x).toBeLessThan(40);
    expect(await page.locator('.viewport').evaluate((view) => view.scrollWidth)).toBe(320);
  });
});

/** Every kind of thing that the views show. */
async function fillUp(attributes: string, js = '') {
  const script = [
    [{ reasoning: 'Hmm.' }, { tool: 'query', result: 1 }, RICH_REPLY],
    [
      { tool: 'mail', id: 'c', args: { to: 'a' } },
      { interrupt: { id: 'q', reason: 'tool_call', toolCallId: 'c' } },
    ],
    { error: 'Busy.' },
  ];
  const { page } = await openPage(script, {
    body: EMBED + LIST + chatTag(`feedback ${attributes}`),
    js: `chat.toolsMenu = [{ label: 'Search', action() {} }]; chat.suggestions = { suggestions: [{ title: 'Sum', message: 'Sum' }] }; ${js}`,
    css,
    context: { reducedMotion: 'reduce', viewport: { width: 1100, height: 1100 } },
  });
  const input = page.locator('textarea');
  const stages = [
    () => page.locator('.suggestion').waitFor(),
    async () => {
      await page.locator('.suggestion').click();
      await page.locator('.assistant-message .toolbar').waitFor();
      await page.locator('.reasoning summary').click();
      await input.fill('Mail');
      await input.press('Enter');
      await page.locator('.approval').waitFor();
      const files = ['a.png', 'b.txt', 'c.exe'].map((name) => ({
        name,
        mimeType: name === 'a.png' ? 'image/png' : '',
        buffer:
          name === 'a.png'
            ? PIXEL
            : Buffer.from(name === 'b.txt' ? 'b' : 'MZ\x90\0\x03\0\0\0\x04\0\0\0\x01\x02\0\0', 'latin1'),
      }));
      await page.locator('input[type=file]').setInputFiles(files);
      await page.locator('.problems p').waitFor();
    },
    async () => {
      await page.locator('.approval .primary').click();
      await page.locator('heddle-chat .error').waitFor();
      await page.locator('.controls [aria-haspopup]').click();
    },
  ];
  return { page, stages };
}

describe.skipIf(!hasChromium)('the look', () => {
  test.each(['theme="light"', 'theme="dark"', 'theme="dark" mode="popup" open'])(
    'passes axe with %s',
    async (attributes) => {
      const { page, stages } = await fillUp(attributes);
      for (const stage of stages) {
        await stage();
        expect(await violations(page)).toEqual([]);
      }
    },
  );

  test('has no word that is not a label, and takes new labels at once', async () => {
    const { page, stages } = await fillUp('');
    for (const stage of stages) await stage();
    await page.keyboard.press('Escape');
    const labels = Object.fromEntries(Object.keys(DEFAULT_LABELS).map((key) => [key, '§']));
    await page.evaluate(`chat.labels = ${JSON.stringify(labels)}`);
    const words = await page.locator('.root *').evaluateAll((all) =>
      all
        // What was said of a past event keeps its words.
        .filter((each) => !each.closest('.announcer, .problems'))
        .filter((each) => !each.closest('.markdown') || each.closest('.code-header button'))
        .flatMap((each) => [
          ...[...each.childNodes].flatMap((node) => (node instanceof Text ? node.data : [])),
          ...['aria-label', 'title', 'placeholder'].map((name) => each.getAttribute(name)),
        ]),
    );
    const data = ['Sum', 'Mail', 'query', 'mail', '{}', '1', '{\n  "to": "a"\n}', 'Busy.', 'a.png', 'b.txt'];
    expect(words.filter((word) => word && word !== '§' && !data.includes(word))).toEqual([]);
  });

  test('follows custom properties, parts and the page’s colour scheme', async () => {
    const { page } = await openPage(['Hello'], {
      css: ':root { color-scheme: dark; --heddle-user-background: rgb(1, 2, 3) } heddle-chat::part(header) { color: rgb(4, 5, 6) }',
    });
    await ask(page, 'Hi', 'Hello');
    const style = (selector: string, name: string) =>
      page.locator(selector).evaluate((node, name) => getComputedStyle(node).getPropertyValue(name), name);
    expect(await style('.bubble', 'background-color')).toBe('rgb(1, 2, 3)');
    expect(await style('.title', 'color')).toBe('rgb(4, 5, 6)');
    expect(await style('.panel', 'background-color')).toBe('rgb(22, 24, 29)');
    await page.evaluate(`chat.theme = 'light'`);
    expect(await style('.panel', 'background-color')).toBe('rgb(255, 255, 255)');
  });
});

describe.skipIf(!hasChromium)('a page with aggressive CSS', () => {
  const TEXT = `color: red !important; font: italic 900 30px/3 serif !important; letter-spacing: 4px !important; text-align: right !important;
    text-transform: uppercase !important; text-indent: 2em; white-space: pre; word-spacing: 1em; text-shadow: 1px 1px blue; cursor: wait; list-style: square;`;
  const BOXES =
    'margin: 9px !important; padding: 7px !important; border: 3px dotted !important; background: lime !important; box-sizing: content-box;';
  async function shot(page: Page) {
    await animationsOver(page);
    await nextFrames(page);
    return page.locator('.panel').screenshot({ animations: 'disabled' });
  }

  test.each([
    [
      'mode="popup" open',
      `html { font-size: 40px } * { ${TEXT} ${BOXES} } heddle-chat { transform: scale(2); opacity: 0.5 }`,
    ],
    [
      '',
      `html { font-size: 40px } * { ${TEXT} } div, p, button, textarea, table, svg, a, code, li { ${BOXES} }`,
    ],
  ])('leaves the chat as it is (%s)', async (attributes, hostile) => {
    const { page } = await openPage([[{ tool: 'query', result: 1 }, RICH_REPLY]], {
      body: EMBED + chatTag(attributes),
      css: 'html { overflow: hidden } heddle-chat::part(panel) { border-radius: 0 }',
      files: { '/hostile.css': hostile },
    });
    await ask(page, 'Hi', 'select');
    const before = await shot(page);
    await page.addStyleTag({ url: '/hostile.css' });
    expect(await page.evaluate('getComputedStyle(document.body).color')).toBe('rgb(255, 0, 0)');
    expect((await shot(page)).equals(before)).toBe(true);
  });

  test('is left as it is by the chat', async () => {
    const body =
      '<p class="note">Text</p><div class="panel message"><button class="button">Go</button><code>a</code></div>';
    const { page } = await openPage(['Hello'], {
      body: body + chatTag('mode="sidebar" open'),
      csp: "default-src 'self' data:",
    });
    const styles = () =>
      page.evaluate(() =>
        [...document.querySelectorAll('html, body, main, main :not(heddle-chat, script)')].map((node) => {
          const style = getComputedStyle(node);
          return [...style].map((name) => style.getPropertyValue(name)).join();
        }),
      );
    const before = await styles();
    await page.addScriptTag({ url: '/api/heddle/embed.js' });
    await say(page, 'Hi');
    await button(page, 'Regenerate').waitFor();
    expect(await styles()).toEqual(before);
    expect(await page.evaluate('document.styleSheets.length + document.adoptedStyleSheets.length')).toBe(1);
  });
});
