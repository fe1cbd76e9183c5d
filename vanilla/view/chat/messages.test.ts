import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { forever, gate } from '../../../test/runtime.js';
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
  RICH_REPLY,
  say,
  stopClock,
} from '../../../test/view/harness.js';

const gap = (page: Page) =>
  page
    .locator('.viewport')
    .evaluate((view) => Math.round(view.scrollHeight - view.clientHeight - view.scrollTop));
const paragraphs = (count: number) => Array.from({ length: count }, (_, i) => `Paragraph ${i}.\n\n`).join('');

describe.skipIf(!hasChromium)('messages', () => {
  test('streamed by the character equal the same after a reload, and keep their nodes and the selection', async () => {
    const opening = 'First, 2*3 is `__init__`.\n\n';
    const { page, agent } = await openPage([opening + RICH_REPLY], { paused: true, tokenLength: 1 });
    await say(page, 'Go');
    agent.step(opening.length + 8);
    await replies(page).getByText('Revenue').waitFor();
    const first = await replies(page).locator('p').first().elementHandle();
    await first!.evaluate((node) => getSelection()!.selectAllChildren(node));
    agent.resume();
    await button(page, 'Regenerate').waitFor();
    expect(await first!.evaluate((node) => node.isConnected)).toBe(true);
    expect(await page.evaluate('String(getSelection()).trim()')).toBe('First, 2*3 is __init__.');
    // Colours load on need.
    await page.locator('pre [style*=color]').first().waitFor();
    const streamed = await replies(page).innerHTML();
    await page.reload();
    await expect.poll(() => replies(page).innerHTML()).toBe(streamed);
  });

  test('keep HTML and script links inert, and load images only from allowed origins', async () => {
    const reply =
      '<img src=x onerror="window.ran=1"> [a](javascript:ran=1) ![no](https://other.test/a.svg) ![yes](ORIGIN/a.svg) end';
    let origin = '';
    const js = 'chat.markdown = { imageOrigins: [location.origin] }';
    const { page, url } = await openPage(() => reply.replace('ORIGIN', origin), {
      js,
      files: { '/a.svg': '' },
    });
    origin = new URL(url).origin;
    await ask(page, '<b>Hi</b>', 'end');
    await expectTexts(page.locator('.bubble')).toEqual(['<b>Hi</b>']);
    expect(
      await replies(page)
        .locator('img')
        .evaluateAll((all) => all.map((each) => each.getAttribute('alt'))),
    ).toEqual(['yes']);
    expect(await page.locator('a[href^=javascript]').count()).toBe(0);
    expect(await page.evaluate('window.ran')).toBeUndefined();
  });

  test('of a long thread ignore the tokens of another', { timeout: 120_000 }, async () => {
    const history = Array.from({ length: 1000 }, (_, i) => ({
      id: `m${i}`,
      role: i % 2 ? 'assistant' : 'user',
      content: `Message ${i}.`,
    }));
    const script = [{ event: { type: 'MESSAGES_SNAPSHOT', messages: history } as never }, paragraphs(20)];
    const { page, agent } = await openPage(script);
    await ask(page, 'Go', 'Message 999.');
    await page.reload();
    await page.getByText('Message 999.').waitFor();
    agent.pause();
    await say(page, 'More');
    agent.step(4);
    await replies(page).getByText('Paragraph 0.').waitFor();
    await expect.poll(() => gap(page)).toBe(0);
    await page.locator('.messages').evaluate((list) => {
      const touched = ((window as any).touched = new Set());
      new MutationObserver((records) => {
        for (const { target } of records) {
          if (
            !target.parentElement?.closest('.message:last-child') &&
            !(target as Element).matches?.('.resting')
          )
            touched.add((target as Element).className);
        }
      }).observe(list.getRootNode(), {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
    });
    agent.step(40);
    await replies(page).getByText('Paragraph 10.').waitFor();
    expect(await page.evaluate('[...touched]')).toEqual([]);
  });

  test('show reasoning open while it streams, and folded after', async () => {
    const { page, agent } = await openPage([[{ reasoning: 'Let me see now.' }, 'Yes.']], { paused: true });
    await say(page, 'Go');
    agent.step(2);
    await page.getByText('Let me s').waitFor();
    agent.resume();
    await page.getByText('Let me s').waitFor({ state: 'hidden' });
    await page.locator('summary', { hasText: 'Reasoning' }).press('Enter');
    await page.getByText('Let me see now.').waitFor();
  });

  test('show an error with a Retry, and a reply that was stopped', async () => {
    const { page } = await openPage([{ error: 'The model is busy.' }, ['Half', forever]]);
    await say(page, 'Go');
    await page.getByRole('alert').getByText('The model is busy.').waitFor();
    await button(page, 'Retry').press('Enter');
    await expectTexts(replies(page)).toEqual(['Half']);
    await button(page, 'Stop').press('Enter');
    await button(page, 'Regenerate').waitFor();
    await expectFocus(box(page));
  });

  test('say when the connection is lost, until it is back', async () => {
    const { page } = await openPage(['Hello']);
    let cut!: () => void;
    const back = gate();
    let isCut = false;
    await page.routeWebSocket(/./, async (socket) => {
      if (isCut) await back.wait;
      socket.connectToServer();
      cut = () => ((isCut = true), socket.close());
    });
    await page.reload();
    await ask(page, 'Hi', 'Hello');
    cut();
    await page.getByRole('status').getByText('Reconnecting…').waitFor();
    back.open();
    await page.getByText('Reconnecting…').waitFor({ state: 'detached' });
  });

  test('draw activities with the app’s view, and leave out the others', async () => {
    const activity = (activityType: string) => ({
      event: {
        type: 'ACTIVITY_SNAPSHOT',
        messageId: activityType,
        activityType,
        content: { step: 2 },
      } as const,
    });
    const js = 'chat.activityView = { progress: ({ content }) => `Step ${content.step}` }';
    const { page } = await openPage([[activity('progress'), activity('constructor'), 'Done']], { js });
    await ask(page, 'Go', 'Done');
    await page.getByText('Step 2').waitFor();
    expect(await page.locator('.activity:visible').count()).toBe(1);
  });
});

describe.skipIf(!hasChromium)('toolbars', () => {
  const VOICE = `speechSynthesis.getVoices = () => [{}]; var spoken = [];
    speechSynthesis.speak = ({ text }) => spoken.push(text); speechSynthesis.cancel = () => spoken.push('(cancel)');`;

  test('copy, rate and read aloud', async () => {
    const reply = 'Use **this**:\n\n```js\nrun();\n```';
    const { page } = await openPage([reply], {
      body: EMBED + chatTag('feedback'),
      js: `${VOICE} var ratings = []; addEventListener('heddle-feedback', ({ detail }) => ratings.push(detail.rating));
        chat.markdown = { highlight: (code) => Object.assign(document.createElement('mark'), { textContent: code }) };`,
      context: { permissions: ['clipboard-read', 'clipboard-write'] },
    });
    await ask(page, 'How?', 'run();');
    await page.locator('pre mark').waitFor();
    await stopClock(page);
    for (const [within, text] of [
      ['.code-header', 'run();'],
      ['.assistant-message .toolbar', reply],
      ['.user-message', 'How?'],
    ]) {
      await button(page.locator(within!), 'Copy').press('Enter');
      await button(page.locator(within!), 'Copied').waitFor();
      expect(await page.evaluate('navigator.clipboard.readText()')).toBe(text);
    }
    for (const name of ['Good response', 'Bad response', 'Bad response']) await button(page, name).click();
    expect(await page.evaluate('ratings')).toEqual(['up', 'down', null]);
    await button(page, 'Read aloud').click();
    await button(page, 'Stop reading').click();
    expect(await page.evaluate('spoken')).toEqual(['Use this:', 'run();', '(cancel)']);
  });

  test('hide what has nothing behind it', async () => {
    const js = 'speechSynthesis.getVoices = () => []; chat.attachments = false';
    const { page } = await openPage(['Hello'], { js });
    await ask(page, 'Hi', 'Hello');
    const names = await page.getByRole('button').evaluateAll((all) => all.map((each) => each.ariaLabel));
    expect(names).toEqual(['New chat', 'Copy', 'Edit', 'Copy', 'Regenerate', 'Send']);
  });

  test('regenerate, edit and pick a branch, by keyboard', async () => {
    const { page } = await openPage(['One', 'Two', 'Three']);
    await ask(page, 'Count', 'One');
    await button(page, 'Regenerate').press('Enter');
    // The picker shows during the run, and a key press does not wait for it to be enabled.
    await answered(page, 'Two');
    await page.getByText('2 / 2').waitFor();
    await button(page, 'Previous version').press('Enter');
    await expectTexts(replies(page)).toEqual(['One']);
    await expectFocus(button(page, 'Next version'));

    await button(page, 'Edit').press('Enter');
    await page.keyboard.press('Escape');
    await expectFocus(button(page, 'Edit'));
    await page.keyboard.press('Enter');
    await page.keyboard.type(' on');
    await page.keyboard.press('Enter');
    await expectTexts(replies(page)).toEqual(['Three']);
    await expectTexts(page.locator('.bubble')).toEqual(['Count on']);
    await button(page.locator('.user-message'), 'Previous version').click();
    await expectTexts(page.locator('.bubble')).toEqual(['Count']);
  });
});

describe.skipIf(!hasChromium)('the built-in approval', () => {
  const question = (responseSchema?: object) => ({
    interrupt: { id: 'q', reason: 'input', message: 'Go on?', responseSchema } as never,
  });

  test.each([
    ['Approve', true],
    ['Decline', false],
  ])('answers an interrupt with %s, after a reload too', async (name, approved) => {
    const { page, agent } = await openPage([question(), 'Done']);
    await say(page, 'Go');
    await button(page, name).waitFor();
    await page.reload();
    await button(page, name).click();
    await expectTexts(replies(page)).toEqual(['Done']);
    expect(agent.requests[1]!.resume).toEqual([
      { interruptId: 'q', status: 'resolved', payload: { approved } },
    ]);
  });

  test('has a field for each thing that is asked', async () => {
    const properties = {
      seats: { type: 'integer' },
      cabin: { enum: ['economy', 'first'] },
      note: { type: 'string' },
    };
    const { page, agent } = await openPage([
      question({ type: 'object', properties, required: ['seats'] }),
      'Done',
    ]);
    await say(page, 'Go');
    await button(page, 'Submit').click();
    await page.getByLabel('seats').fill('2');
    await page.getByLabel('cabin').selectOption('first');
    await button(page, 'Submit').click();
    await expectTexts(replies(page)).toEqual(['Done']);
    expect(agent.requests[1]!.resume![0]!.payload).toEqual({ seats: 2, cabin: 'first' });
  });

  test('answers a human tool', async () => {
    const js = `chat.tools = [{ name: 'wipe', description: 'Wipe', human: true }]`;
    const { page, agent } = await openPage([{ tool: 'wipe', args: { disk: 'C' } }, 'Done'], { js });
    await say(page, 'Go');
    await expectTexts(page.locator('.approval dd')).toEqual(['C']);
    await button(page, 'Approve').click();
    await expectTexts(replies(page)).toEqual(['Done']);
    expect(agent.requests[1]!.messages.at(-1)).toMatchObject({ role: 'tool', content: '{"approved":true}' });
  });
});
