// The parts beyond those of the manual's chats, and the options that they share with the ready-made chat.
import type { Script } from 'heddle/testing';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { angularApp, bundledApp, PAGES } from './apps.js';
import {
  answered,
  ask,
  box,
  button,
  chatTag,
  EMBED,
  expectFocus,
  expectTexts,
  hasChromium,
  openPage,
  replies,
  say,
  violations,
  type Fixture,
} from './harness.js';

let fixtures: Record<string, Fixture>;

beforeAll(async () => {
  if (!hasChromium) return;
  const angular = `${PAGES}/angular-parts.ts`;
  fixtures = {
    'the element': { js: (await bundledApp(`${PAGES}/element.ts`)).js, body: EMBED + chatTag() },
    'React parts': await bundledApp(`${PAGES}/parts.tsx`),
    'Angular parts': await (await angularApp([angular]))(angular),
  };
}, 300_000);

const css = 'button { min-width: 24px; min-height: 24px; margin: 2px }';
const options = (page: Page) => page.getByRole('listbox').getByRole('option');
const expectValue = (page: Page) => expect.poll(() => box(page).inputValue());

describe.skipIf(!hasChromium).each(['the element', 'React parts', 'Angular parts'])('in %s', (name) => {
  const open = (script: Script, more?: Fixture) => openPage(script, { ...fixtures[name], css, ...more });

  test('a mention is picked by keyboard, and the agent is told what it stands for', async () => {
    const { page, agent } = await open(['Noted', 'Again']);
    await box(page).pressSequentially('Tell me@em or @em');
    await expectTexts(options(page)).toEqual([expect.stringContaining('@Émile'), '@<b>Emil</b>']);
    expect(await violations(page)).toEqual([]);
    await box(page).press('ArrowDown');
    await expectTexts(page.getByRole('option', { selected: true })).toEqual(['@<b>Emil</b>']);
    expect(await box(page).getAttribute('aria-activedescendant')).toBe(
      await options(page).last().getAttribute('id'),
    );
    await box(page).press('ArrowDown');
    await box(page).press('Enter');
    await expectValue(page).toBe('Tell me@em or @Émile ');
    await box(page).pressSequentially('and @Support t');
    await expectTexts(options(page)).toHaveLength(1);
    await box(page).press('Escape');
    await expectTexts(options(page)).toEqual([]);
    await box(page).press('Enter');
    await answered(page, 'Noted');
    expect(agent.requests[0]!.context.map(({ value }) => value)).toEqual(['{"@Émile":{"id":1}}']);
  });

  test('a mention is searched for, and a command fills the box or runs', async () => {
    const { page, agent } = await open(['Noted'], { path: '/?search' });
    await box(page).pressSequentially('/');
    await expectTexts(options(page)).toEqual(['/summarize', '/title']);
    await options(page).last().click();
    await expect.poll(() => page.title()).toBe('Ran');
    await expectFocus(box(page));
    await box(page).pressSequentially('/su');
    await expectTexts(options(page)).toEqual(['/summarize']);
    await box(page).press('Tab');
    await box(page).pressSequentially('/ti @S');
    await expectTexts(options(page)).toEqual(['@Support team']);
    await box(page).press('Enter');
    await button(page, 'Send').click();
    await answered(page, 'Noted');
    expect(agent.requests[0]).toMatchObject({
      messages: [{ content: 'Summarize this: /ti @Support team' }],
      context: [{ value: '{"@Support team":{"id":2}}' }],
    });
  });

  test('the app focuses the composer, checks a message, and disables it', async () => {
    const { page, agent } = await open(['Noted']);
    await button(page, 'Write').click();
    await expectFocus(box(page));
    await say(page, 'My secret');
    await page.getByRole('alert').getByText('No secrets, please.').waitFor();
    await expectValue(page).toBe('My secret');
    await ask(page, 'My news', 'Noted');
    await expectValue(page).toBe('');
    expect(agent.requests).toHaveLength(1);
    await box(page).fill('More');
    await button(page, 'Disable').click();
    await expect
      .poll(() =>
        Promise.all(
          [box(page), button(page, 'Send')].map((each) => each.evaluate((node) => node.matches(':disabled'))),
        ),
      )
      .toEqual([true, true]);
  });

  test('a reply is rated, regenerated and edited by keyboard', async () => {
    const { page } = await open(['One', 'Two', 'Three']);
    await ask(page, 'Count', 'One');
    await button(page, 'Good response').click();
    await page.locator('[aria-pressed=true]').waitFor();
    await button(page, 'Regenerate').press('Enter');
    await answered(page, 'Two');
    await page.getByText('2 / 2').waitFor();
    await button(page, 'Previous version').press('Enter');
    await expectTexts(replies(page)).toEqual(['One']);
    await expectFocus(button(page, 'Next version'));
    await button(page, 'Edit').press('Enter');
    await expectFocus(page.getByRole('textbox', { name: 'Edit' }));
    await page.keyboard.press('Escape');
    await expectFocus(button(page, 'Edit'));
    await page.keyboard.press('Enter');
    await expectFocus(page.getByRole('textbox', { name: 'Edit' }));
    await page.keyboard.type(' on');
    await page.keyboard.press('Enter');
    await expectTexts(replies(page)).toEqual(['Three']);
    await page.getByText('Count on').waitFor();
  });

  test('a question and a human tool are answered', async () => {
    const responseSchema = {
      type: 'object',
      properties: { seats: { type: 'integer' } },
      required: ['seats'],
    };
    const { page, agent } = await open([
      { interrupt: { id: 'q', reason: 'input', message: 'How many?', responseSchema } },
      { tool: 'wipe', args: { disk: 'C' } },
      'Done',
    ]);
    await say(page, 'Go');
    await button(page, 'Submit').click();
    await page.getByLabel('seats').fill('2');
    expect(await violations(page)).toEqual([]);
    await button(page, 'Submit').click();
    await expectTexts(page.locator('dd')).toEqual(['C']);
    await button(page, 'Decline').click();
    await answered(page, 'Done');
    expect(agent.requests[1]!.resume![0]!.payload).toEqual({ seats: 2 });
    expect(agent.requests[2]!.messages.at(-1)).toMatchObject({ content: '{"approved":false}' });
  });

  test('speech is put in the box', async () => {
    const doGenerate = async () => ({
      text: 'the kitchen',
      segments: [],
      warnings: [],
      response: { timestamp: new Date(), modelId: 'scripted' },
    });
    const transcriptionModel = {
      specificationVersion: 'v3',
      provider: 'test',
      modelId: 'scripted',
      doGenerate,
    } as never;
    const { page } = await open([], {
      runtime: { transcriptionModel },
      context: { permissions: ['microphone'] },
      allow: /Failed to load/,
    });
    await box(page).fill('Dim');
    // The user speaks for half a second. On a busy machine that may record nothing, and they try again.
    await expect
      .poll(async () => {
        await button(page, 'Transcribe').click();
        await expectFocus(button(page, 'Finish'));
        await page.evaluate('new Promise((done) => setTimeout(done, 500))');
        await button(page, 'Finish').click();
        await page.locator(':focus').and(box(page)).or(page.getByRole('alert').getByText(/./)).waitFor();
        await page.keyboard.press('Escape');
        return box(page).inputValue();
      })
      .toBe('Dim the kitchen');
  });
});
