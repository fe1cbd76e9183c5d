import { describe, expect, test } from 'vitest';
import {
  ask,
  button,
  chatTag,
  EMBED,
  expectFocus,
  expectTexts,
  hasChromium,
  openPage,
  replies,
  violations,
} from '../../../test/view/harness.js';

async function openList(limit: number) {
  const { page } = await openPage(({ messages }) => `About ${messages.at(-1)!.content}`, {
    body: `${EMBED}<heddle-thread-list limit="${limit}"></heddle-thread-list>${chatTag()}`,
    css: 'main { display: grid; grid-template: 100% / 250px 1fr }',
    context: { reducedMotion: 'reduce' },
    allow: /Failed to load/,
  });
  const list = page.getByRole('navigation', { name: 'Chats' });
  async function choose(name: string, action: string) {
    await button(list, `Options for ${name}`).press('Enter');
    await page.getByRole('menuitem', { name: action, exact: true }).press('Enter');
  }
  await list.getByText('No chats yet').waitFor();
  for (const name of ['Ants', 'Bees', 'Cats']) {
    await button(list, 'New chat').click();
    await ask(page, name, `About ${name}`);
    await choose('Untitled chat', 'Rename');
    await page.keyboard.type(name);
    await page.keyboard.press('Enter');
    await expectFocus(button(list, name));
  }
  return { page, list, choose, names: list.locator('.name') };
}

describe.skipIf(!hasChromium)('the thread list', () => {
  test('searches names and messages', async () => {
    const { page, list, names } = await openList(50);
    const search = list.getByRole('searchbox', { name: 'Search chats' });
    await search.fill('about bee');
    await expectTexts(names).toEqual(['Bees']);
    await expectFocus(search);
    expect(await violations(page)).toEqual([]);
    await search.fill('wasps');
    await list.getByText('No chats match').waitFor();
    await search.fill('');
    await expectTexts(names).toEqual(['Cats', 'Bees', 'Ants']);
  });

  test('starts, renames, pages and selects threads', async () => {
    const { page, list, choose, names } = await openList(2);
    await page.reload();
    await expectTexts(names).toEqual(['Cats', 'Bees']);
    await button(list, 'Load more').click();
    await button(list, 'Ants').click();
    await expectTexts(replies(page)).toEqual(['About Ants']);
    await expectTexts(list.locator('[aria-current] .name')).toEqual(['Ants']);

    await page.route('**/threads/*', (route) => route.abort(), { times: 1 });
    await choose('Ants', 'Rename');
    await page.keyboard.type('<b>Wasps');
    await page.keyboard.press('Enter');
    await list.getByRole('alert').getByText('Could not reach').waitFor();
    await page.keyboard.press('Enter');
    await expectTexts(names).toEqual(['Cats', 'Bees', '<b>Wasps']);
  });

  test('archives and unarchives, and deletes only after a confirmation', async () => {
    const { page, list, choose, names } = await openList(50);
    await choose('Bees', 'Archive');
    await expectTexts(names).toEqual(['Cats', 'Ants']);
    await list.getByLabel('Show archived').check();
    await choose('Bees', 'Unarchive');
    await list.getByLabel('Show archived').uncheck();
    await expectTexts(names).toEqual(['Cats', 'Bees', 'Ants']);

    await choose('Ants', 'Delete');
    expect(await violations(page)).toEqual([]);
    await button(page.getByRole('alertdialog'), 'Cancel').press('Enter');
    await expectFocus(button(list, 'Options for Ants'));
    await choose('Cats', 'Delete');
    await button(page.getByRole('alertdialog', { name: 'Delete “Cats”?' }), 'Delete').click();
    await expectTexts(names).toEqual(['Bees', 'Ants']);
    await page.getByText('How can I help you today?').waitFor();
  });
});
