import { scriptedAgent } from 'heddle/testing';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { serveAgent } from '../../test/backends.js';
import { startCli } from '../../test/cli.js';
import { scratchFile } from '../../test/runtime.js';
import {
  answered,
  ask,
  box,
  button,
  expectTexts,
  hasChromium,
  replies,
  violations,
  visit,
} from '../../test/view/harness.js';

async function openChatPage(context: BrowserContextOptions, agentId: string, ...args: string[]) {
  const agent = await serveAgent(
    scriptedAgent(({ messages }) => `Scripted reply to ${messages.at(-1)!.content}`),
  );
  const storage = ['--sqlite', scratchFile(), '--no-thread-names'];
  const { url } = await startCli(['--agent', `${agentId}=${agent}`, ...storage, ...args]);
  return (await visit(url, { context })).page;
}

const threads = (page: Page) => page.locator('.thread-button');

describe.skipIf(!hasChromium)('the chat page', { timeout: 60_000 }, () => {
  test('lists threads beside the chat, for any agent id and base path', async () => {
    const page = await openChatPage(
      { viewport: { width: 1100, height: 700 } },
      'support',
      '--base-path',
      '/v1',
    );
    await ask(page, 'one', 'to one');
    await button(page.getByRole('navigation'), 'New chat').click();
    await ask(page, 'two', 'to two');
    await expect.poll(() => threads(page).count()).toBe(2);
    await threads(page).last().click();
    await expectTexts(replies(page)).toEqual(['Scripted reply to one']);

    await page.reload();
    await expectTexts(replies(page)).toEqual(['Scripted reply to one']);
    expect(await button(page, 'Chats').isVisible()).toBe(false);
    expect(await violations(page)).toEqual([]);
  });

  test('has the threads in a drawer on a phone, which a choice closes', async () => {
    const phone = { viewport: { width: 375, height: 667 }, isMobile: true, hasTouch: true };
    const page = await openChatPage({ ...phone, colorScheme: 'dark' }, 'default');
    const drawer = page.getByRole('navigation');
    await box(page).fill('one');
    await button(page, 'Send').click();
    await answered(page, 'to one');
    await expect.poll(() => drawer.isVisible()).toBe(false);
    expect(await page.evaluate('document.documentElement.scrollHeight')).toBe(667);

    await button(page, 'Chats').tap();
    await button(drawer, 'New chat').tap();
    await expectTexts(replies(page)).toEqual([]);
    await expect.poll(() => drawer.isVisible()).toBe(false);

    await button(page, 'Chats').tap();
    await page.locator('.thread > .icon-button').tap();
    await page.getByRole('menuitem', { name: 'Rename' }).tap();
    await drawer.getByRole('textbox').fill('First');
    await page.keyboard.press('Enter');
    await expect.poll(() => threads(page).allInnerTexts()).toEqual(['First']);
    expect(await violations(page)).toEqual([]);
    await threads(page).tap();
    await expectTexts(replies(page)).toEqual(['Scripted reply to one']);
    await expect.poll(() => drawer.isVisible()).toBe(false);
  });
});
