import { createClient } from 'heddle';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import {
  answered,
  ask,
  button,
  expectTexts,
  FRAMEWORKS,
  hasChromium,
  openDemo,
  say,
} from '../../test/demo.js';

const expectThreads = (page: Page) => expectTexts(page.locator('.thread [data-action=open]'));

async function act(page: Page, action: string) {
  const row = page.locator('.thread').first();
  await row.hover();
  await button(row, action).click();
}

describe.skipIf(!hasChromium).each(FRAMEWORKS)('threads in %s', (framework) => {
  const path = `/smart-home/${framework}`;

  test('two tabs see each other’s threads, renames and live tokens', async () => {
    const { page, openTab, holdAt } = await openDemo(path);
    const other = await openTab();
    await ask(page, 'please dim the kitchen to 20', 'Kitchen is 20%');
    await button(other, 'Dim the kitchen to 20').click();
    await answered(other, 'Kitchen is 20%');
    expect(other.url()).toBe(page.url());

    await act(other, 'Rename');
    await other.getByLabel('Chat name').fill('<b>Dinner</b>');
    await other.keyboard.press('Enter');
    await expectThreads(page).toEqual(['<b>Dinner</b>']);

    const release = holdAt('Apply one');
    await say(other, 'show all scenes');
    await expectTexts(page.locator('.markdown').last()).toEqual(['You have 4 scenes. Apply one']);
    release();
    await answered(page, 'Bedtime');
  });

  test('a thread can be left, gone back to, archived, unarchived and deleted', async () => {
    const { page } = await openDemo(path);
    await ask(page, 'show all scenes', 'All scenes');
    await button(page, 'New chat').click();
    await page.getByText('Welcome home').waitFor();
    await page.goBack();
    await answered(page, 'All scenes');

    await act(page, 'Archive');
    await expectThreads(page).toEqual([]);
    await page.getByLabel('Show archived').check();
    await act(page, 'Unarchive');
    await page.locator('.thread:not([data-archived])').waitFor();
    await page.getByLabel('Show archived').uncheck();

    await act(page, 'Delete');
    await act(page, 'Cancel');
    await expectThreads(page).toEqual(['Show all scenes']);
    await act(page, 'Delete');
    await act(page, 'Delete “Show all scenes”? This cannot be undone.');
    await expectThreads(page).toEqual([]);
    await page.getByText('Welcome home').waitFor();
  });

  test('a long list loads more, and outlasts a restart of the server', async () => {
    const { page, url, stopServer } = await openDemo(path, { allow: /ERR_CONNECTION|503/ });
    const client = createClient({ url: `${url}/api/heddle`, transport: 'sse' });
    for (let i = 0; i < 12; i++) await client.chat({ agentId: 'smart-home' }).send(`Hello ${i}`);
    client.dispose();
    await page.reload();
    await expectThreads(page).toHaveLength(10);
    await button(page, 'Load more').click();
    await expectThreads(page).toHaveLength(12);

    // A connection that is cut while it is being made logs other errors than those allowed.
    await expectTexts(page.getByRole('status')).toEqual(['Connected']);
    const start = await stopServer();
    await expectTexts(page.getByRole('status')).toEqual(['Reconnecting…']);
    await start();
    await expectTexts(page.getByRole('status')).toEqual(['Connected']);
    await page.locator('.thread [data-action=open]').first().click();
    await answered(page, 'scripted model');
  });

  test('a phone shows one pane at a time', async () => {
    const { page } = await openDemo(path, { viewport: { width: 360, height: 700 } });
    await ask(page, 'show all scenes', 'All scenes');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await button(page, 'Threads').click();
    await page.getByRole('region', { name: 'Conversation' }).waitFor({ state: 'hidden' });
    await button(page, 'New chat').click();
    await page.getByText('Welcome home').waitFor();
  });
});
