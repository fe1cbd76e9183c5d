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

describe.skipIf(!hasChromium).each(FRAMEWORKS)('the trip planner in %s', (framework) => {
  const path = `/trip-planner/${framework}`;

  test('the agent writes notes, follows the preferences, and both stay with the thread', async () => {
    const { page } = await openDemo(path);
    const notes = page.locator('.notes li:not(.empty)');
    await button(page, 'Take a note').click();
    await expectTexts(notes).toEqual(['I’m vegetarian']);
    await ask(page, 'weather in Oslo?', '9°C');
    await page.getByLabel('Fahrenheit').check();
    await ask(page, 'and the weather now?', '48°F');

    await page.reload();
    await expectTexts(notes).toEqual(['I’m vegetarian']);
    await expect.poll(() => page.getByLabel('Fahrenheit').isChecked()).toBe(true);
    await button(page, 'New chat').click();
    await expectTexts(notes).toEqual([]);
    await expect.poll(() => page.getByLabel('Celsius').isChecked()).toBe(true);
  });

  test('the itinerary streams into the state, and a stop takes it back', async () => {
    const { page, holdAt } = await openDemo(path);
    const stops = page.locator('.itinerary li');
    const release = holdAt('Watch the');
    await say(page, 'plan two days in Lisbon');
    await expectTexts(stops).toEqual(['Wander the lanes of Alfama', 'Watch the']);
    release();
    await answered(page, 'relaxed pace');
    await expectTexts(stops).toHaveLength(4);

    holdAt('Day 2');
    await page.getByLabel('Packed').check();
    await say(page, 'plan Tokyo');
    await expectTexts(page.locator('.itinerary h1')).toEqual(['Two packed days in Tokyo']);
    await button(page, 'Stop').click();
    await expectTexts(page.locator('.itinerary h1')).toEqual(['Two relaxed days in Lisbon']);
  });

  test('weather and flights have cards, other tools the catch-all, live and on replay', async () => {
    const { page, holdAt } = await openDemo(path, { timezoneId: 'America/Lima' });
    const release = holdAt('"units');
    await say(page, 'weather in Lisbon');
    await expectTexts(page.locator('.weather :is(h3, p)')).toEqual(['Weather in Lisbon', 'Working on it…']);
    release();
    await page.getByLabel('Business').check();
    await ask(page, 'find flights', 'The best business fare is HD102');
    await ask(page, 'what time is it in Tokyo?', 'where you are');

    async function expectCards() {
      await expectTexts(page.locator('.weather strong')).toEqual(['24°C']);
      await expectTexts(page.locator('.flight b')).toEqual(['€555', '€444', '€638']);
      await expectTexts(page.locator('[part=name], [part=status]')).toEqual(['compare_clocks', 'Done']);
      expect(await page.locator('[part=arguments]').textContent()).toContain('America/Lima');
    }
    await expectCards();
    await page.reload();
    await expectCards();
  });

  test('an approval survives a reload, and a declined call books nothing', async () => {
    const { page } = await openDemo(path);
    await ask(page, 'find flights to Oslo', 'HD302');
    await button(page, 'Book HD301').click();
    await button(page, 'Decline').click();
    await answered(page, 'I haven’t booked it');

    await say(page, 'book the cheapest');
    await button(page, 'Approve').waitFor();
    await page.reload();
    await button(page, 'Approve').waitFor();
    expect(await page.locator('.booked').count()).toBe(0);
    await button(page, 'Approve').click();
    await answered(page, 'You’re on HD302');
    await expectTexts(page.locator('.booked')).toEqual([expect.stringMatching(/reference is \w{6}/)]);
  });

  test('HTML, script links and images in Markdown stay inert', async () => {
    const { page } = await openDemo(path);
    await ask(
      page,
      'remember <img src=x onerror=alert(1)> [a](javascript:alert(1)) ![b](/b.png) **c**',
      'in the notes',
    );
    await ask(page, 'plan Oslo', 'are ready');
    const note = page.locator('.itinerary li').last();
    await expect.poll(() => note.innerText()).toBe('<img src=x onerror=alert(1)> a b c');
    // The image is only a link to it.
    await expectTexts(note.locator('a, img')).toEqual(['b']);
  });
});
