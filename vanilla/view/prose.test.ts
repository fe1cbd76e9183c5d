import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import {
  answered,
  ask,
  button,
  chatTag,
  EMBED,
  expectTexts,
  hasChromium,
  openPage,
  replies,
  say,
  violations,
} from '../../test/view/harness.js';

const MATHS = String.raw`$$\boxed{x^2} + \pmb{y}$$`;
const CODE = '```python\nreturn "it"\n```';

const fetched = (page: Page) =>
  page.evaluate<string>('performance.getEntriesByType("resource").map(({ name }) => name).join()');
const styleOf = (page: Page, selector: string, name: 'color' | 'borderTopStyle') =>
  page
    .locator(selector)
    .first()
    .evaluate((element, name) => getComputedStyle(element)[name], name);

describe.skipIf(!hasChromium)('maths and colours', () => {
  const global = { body: `<script src="/heddle.js"></script>${chatTag()}`, allow: /404/ };

  test.each(['/embed.js', 'one file'])('load on first need under a strict CSP, for %s', async (script) => {
    const files = { '/heddle.js': readFileSync('dist/heddle.global.js', 'utf8') };
    const { page } = await openPage(
      ['Only `words` for $5', `One\n\n${MATHS}`, `Two\n\n${CODE}`],
      script === 'one file' ? { ...global, files } : {},
    );
    await ask(page, 'Talk', 'Only');
    await replies(page).locator('code').waitFor();
    expect(await fetched(page)).not.toMatch(/maths-|colours-/);
    await ask(page, 'Reckon', 'One');
    await expect
      .poll(() => styleOf(page, 'math [style*=border], math .tml-fbox', 'borderTopStyle'))
      .toBe('solid');
    expect(await fetched(page)).not.toMatch(/colours-/);
    await ask(page, 'Code', 'Two');
    await expectTexts(page.locator('pre [style*=color]')).toEqual(['return', '"it"']);
    expect(await violations(page)).toEqual([]);
  });

  test('follow the theme', async () => {
    const { page } = await openPage([CODE], { body: EMBED + chatTag('theme="light"') });
    await ask(page, 'Code', 'return');
    const colour = () => styleOf(page, 'pre [style*=color]', 'color');
    const light = await colour();
    await page.evaluate('chat.theme = "dark"');
    await expect.poll(colour).not.toBe(light);
    expect(await violations(page)).toEqual([]);
    await page.evaluate('chat.style.setProperty("--heddle-code-keyword", "rgb(1, 2, 3)")');
    await expect.poll(colour).toBe('rgb(1, 2, 3)');
  });

  test('show their source while they are out of reach', async () => {
    const { page, context } = await openPage([`${MATHS}\n\n${CODE}`], {
      allow: /Could not load|Failed to load/,
    });
    let isAway = true;
    await context.route(/embed\/(maths|colours)-/, (route) => (isAway ? route.abort() : route.continue()));
    await ask(page, 'Both', MATHS);
    await expectTexts(page.locator('pre')).toEqual(['return "it"']);
    isAway = false;
    await page.locator('math').waitFor();
    await page.locator('pre [style*=color]').first().waitFor();
  });
});

test.skipIf(!hasChromium)('the app draws fences, code and links, and hears when they go', async () => {
  const js = `var alive = 0;
    const own = (name, text) => () => {
      const element = Object.assign(document.createElement('output'), { className: name });
      alive++;
      return { element, update: (props) => (element.textContent = text(props)), dispose: () => alive-- };
    };
    chat.markdown = {
      fenceView: { mermaid: own('fence', ({ code, isStreaming }) => code + (isStreaming ? '…' : '')) },
      codeView: own('block', ({ code, language }) => language + ': ' + code),
      linkView: own('link', ({ href, text }) => text + ' at ' + href),
    };`;
  const text =
    '```Mermaid\nA --> B\n```\n\n```constructor\nx\n```\n\nSee [**order** 42](/orders/42), not [this](javascript:alert(1)).';
  const { page, agent } = await openPage([text], { js, paused: true, tokenLength: 1 });
  await say(page, 'Draw');
  agent.step('```Mermaid\nA -->'.length);
  await expectTexts(page.locator('output')).toEqual(['A -->…']);
  agent.resume();
  await answered(page, 'not this.');
  await expectTexts(page.locator('output')).toEqual(['A --> B', 'constructor: x', 'order 42 at /orders/42']);
  // What pops up from one of them lies over the text that follows.
  const isOnTop = await page.locator('output.block').evaluate((block) => {
    const menu = block.appendChild(document.createElement('div'));
    menu.style.cssText = 'position: absolute; width: 20em; height: 4em';
    const { left, top, height } = menu.getBoundingClientRect();
    return document.elementFromPoint(left + 5, top + height / 2) === menu;
  });
  expect(isOnTop).toBe(true);
  await button(page, 'New chat').click();
  await expect.poll(() => page.evaluate('alive')).toBe(0);
});
