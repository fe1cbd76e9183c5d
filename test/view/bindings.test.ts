import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { angularApp, bundledApp, PAGES } from './apps.js';
import {
  box,
  button,
  expectFocus,
  expectTexts,
  hasChromium,
  openPage,
  replies,
  say,
  violations,
  type Fixture,
} from './harness.js';

const pages: Record<string, () => Promise<Fixture>> = {
  plain: async () => ({
    body: readFileSync(`${PAGES}/plain.html`, 'utf8'),
    js: readFileSync(`${PAGES}/plain.js`, 'utf8'),
  }),
  react: () => bundledApp(`${PAGES}/react.tsx`),
  angular: async () => (await angularApp([`${PAGES}/angular.ts`]))(`${PAGES}/angular.ts`),
};

describe.skipIf(!hasChromium)('one scenario', () => {
  test.each(Object.keys(pages))('passes on the %s page', { timeout: 180_000 }, async (name) => {
    const ui = [{ Note: { props: { text: 'half, and whole' } } }];
    const interrupt = { id: 'q', reason: 'confirm', message: 'Keep it?' };
    const script = [
      { tool: 'dim', args: { level: 20 } },
      'It is **dim**.',
      [{ ui }, { interrupt }],
      'Kept.',
      'Pong',
    ];
    const { page, agent } = await openPage(script, {
      ...(await pages[name]!()),
      css: '.own { color: rgb(0, 90, 0) } nav, heddle-thread-list, app-root > div { width: 250px; height: 400px !important }',
      context: { reducedMotion: 'reduce' },
      paused: true,
      tokenLength: 1,
    });
    const [own, status] = [page.locator('.own'), page.locator('output')];

    await button(page, 'Help').click();
    await page.getByRole('dialog', { name: 'Helper' }).waitFor();
    await expectFocus(box(page));
    await button(page, 'Dim it').click();
    await expectTexts(page.locator('.bubble')).toEqual(['Dim the light']);
    await expectTexts(status).toEqual(['running']);
    agent.step('{"level":20}It is'.length);
    await expectTexts(own).toEqual(['Acme card at 20']);
    await expectTexts(replies(page)).toEqual(['It is']);
    agent.resume();
    await expectTexts(replies(page).locator('strong')).toEqual(['dim']);
    await expectTexts(status).toEqual(['idle']);

    agent.pause();
    await say(page, 'Note it');
    agent.step(JSON.stringify({ ui }).indexOf(', and'));
    await expectTexts(own.last()).toEqual(['Acme half']);
    agent.resume();
    await expectTexts(page.locator('[aria-live]')).toEqual(['Acme half, and whole\nKeep it?']);
    expect(await own.last().evaluate((node) => getComputedStyle(node).color)).toBe('rgb(0, 90, 0)');
    expect(await violations(page)).toEqual([]);
    await button(page, 'Approve').click();
    await expectTexts(replies(page)).toEqual(['It is dim.', 'Kept.']);
    await box(page).press('Escape');
    await expectFocus(button(page, 'Help'));

    await button(page, 'Replace').click();
    await button(page.getByRole('navigation'), 'New chat').click();
    await button(page, 'Open chat').click();
    await page.getByText('Acme welcome').waitFor();
    await page.getByText('Acme Helper').waitFor();
    await button(page, 'Acme send').click();
    await expectTexts(own).toEqual(['Acme Helper', 'Acme Ping', 'Acme Pong']);
    await expect.poll(() => button(page, 'Untitled chat').count()).toBe(2);
    await button(page, 'Untitled chat').last().click();
    await page.getByText('Acme card at 20').waitFor();
    expect(agent.requests).toHaveLength(5);
  });
});
