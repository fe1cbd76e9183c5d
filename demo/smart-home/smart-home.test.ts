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

const expectLevels = (page: Page) => expectTexts(page.locator('.panel .light span'));

describe.skipIf(!hasChromium).each(FRAMEWORKS)('the smart home in %s', (framework) => {
  const path = `/smart-home/${framework}`;

  test('“show all scenes” streams a card in, whose Apply changes the lights', async () => {
    const { page, holdAt } = await openDemo(path);
    const card = page.getByRole('region', { name: 'Conversation' }).locator('.card');
    const release = holdAt('"movie');
    await say(page, 'show all scenes');
    await expectTexts(card.locator('h3, strong')).toEqual(['All scenes', 'Morning', 'Focus']);
    const focus = await button(card, 'Apply Focus').elementHandle();

    release();
    await answered(page, 'You have 4 scenes');
    await expectTexts(card.locator('strong')).toEqual(['Morning', 'Focus', 'Movie night', 'Bedtime']);
    await expectLevels(page).toEqual(['70%', '100%', 'Off', '45%', 'Off']);
    // The row that mounted mid-stream is still the one on the page.
    await focus!.click();
    await expectLevels(page).toEqual(['20%', 'Off', 'Off', '100%', 'Off']);
  });

  test('“dim the kitchen to 20” goes through a tool, and so does a scene', async () => {
    const { page } = await openDemo(path);
    await ask(page, 'dim the kitchen to 20', 'Kitchen is 20%');
    await expectLevels(page).toEqual(['70%', '20%', 'Off', '45%', 'Off']);
    await expectTexts(page.locator('[data-status=complete] [part=name]')).toEqual([
      'list_lights',
      'set_brightness',
    ]);

    await page.getByRole('region', { name: 'Conversation' }).getByRole('slider').fill('35');
    await ask(page, 'which lights are on?', 'Living room is 70%, Kitchen is 35%, and Office is 45%');
    await ask(page, 'set the kitchen to 500', 'That didn’t work');
    await button(page, 'Movie night').click();
    await answered(page, 'Movie night is on');
    await expectLevels(page).toEqual(['15%', '5%', 'Off', 'Off', '30%']);
  });

  test('a reload mid-answer continues the answer', async () => {
    const { page, holdAt } = await openDemo(path);
    const reply = page.locator('.message .markdown');
    const release = holdAt('Apply one');
    await say(page, 'show all scenes');
    await expectTexts(reply).toEqual(['You have 4 scenes. Apply one']);

    await page.reload();
    await expectTexts(reply).toEqual(['You have 4 scenes. Apply one']);
    release();
    await answered(page, 'Bedtime');
    await expectTexts(reply).toEqual(['You have 4 scenes. Apply one here, or ask for it by name.']);
  });

  test('Stop keeps the partial answer, and Retry gives the whole', async () => {
    const { page, holdAt } = await openDemo(path);
    const release = holdAt('so I know');
    await say(page, 'sing a song');
    await page.getByText('so I know').waitFor();
    await button(page, 'Stop').click();
    await page.locator('.message[data-status=cancelled]').waitFor();
    await expectTexts(page.locator('.markdown')).toEqual(['I’m a scripted model, so I know']);

    release();
    await button(page, 'Retry').click();
    await answered(page, 'Set up movie night');
    expect(await page.locator('.markdown').count()).toBe(1);
  });

  test('editing and regenerating make branches to step between', async () => {
    const { page } = await openDemo(path);
    const [prompt, reply] = [page.locator('.message').first(), page.locator('.message').last()];
    await ask(page, 'show all scenes', 'All scenes');
    await button(prompt, 'Edit').click();
    await page.getByRole('textbox', { name: 'Edit' }).fill('is the porch on?');
    await button(page, 'Save').click();
    await answered(page, 'Porch is off');
    await prompt.getByText('2 / 2').waitFor();

    await page.getByRole('complementary').getByRole('switch', { name: 'Porch' }).click();
    await button(reply, 'Regenerate').click();
    await answered(page, 'Porch is 100%');
    await button(reply, 'Previous version').click();
    await answered(page, 'Porch is off');
    await button(prompt, 'Previous version').click();
    await answered(page, 'All scenes');
    await expectTexts(page.locator('[data-role=user] .body')).toEqual(['show all scenes']);
  });
});
