import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { gate } from '../../../test/runtime.js';
import {
  answered,
  ask,
  box,
  button,
  chatTag,
  EMBED,
  expectTexts,
  hasChromium,
  openPage,
  replies,
  say,
} from '../../../test/view/harness.js';
import { addFiles, chips, filesSent, paste } from '../../../test/view/files.js';

const PAYSLIP = { name: 'payslip.txt', content: '100' };
const expectText = (page: Page) => expect.poll(() => box(page).inputValue());
const connected = (page: Page) =>
  expect.poll(() => page.evaluate('chat.chat.home.connection')).toBe('connected');
const openThread = (page: Page, id: string) => page.evaluate(`chat.threadId = '${id}'`);

describe.skipIf(!hasChromium)('a draft', () => {
  test('waits in its thread, with its files', async () => {
    const { page, agent } = await openPage(['One', 'Two']);
    await ask(page, 'Hi', 'One');
    await box(page).fill('My salary is');
    await addFiles(page, PAYSLIP);
    await expectTexts(chips(page)).toEqual(['payslip.txt']);
    await button(page, 'New chat').click();
    await expectText(page).toBe('');
    await ask(page, 'Other', 'Two');
    expect(agent.requests[1]!.messages).toMatchObject([{ content: 'Other' }]);
    await openThread(page, agent.requests[0]!.threadId);
    await expectText(page).toBe('My salary is');
    await expectTexts(chips(page)).toEqual(['payslip.txt']);
  });

  test('gets a file that was still being read when the user left, and is not sent elsewhere', async () => {
    const js = `var release; const held = new Promise((resolve) => (release = resolve)); var reads = 0;
      const { arrayBuffer } = Blob.prototype;
      Blob.prototype.arrayBuffer = function () { reads++; return held.then(() => arrayBuffer.call(this)); };`;
    const { page, agent } = await openPage([], { body: EMBED + chatTag('thread-id="a"'), js });
    await addFiles(page, PAYSLIP);
    await say(page, 'For A');
    await expect.poll(() => page.evaluate('reads')).toBe(1);
    await openThread(page, 'b');
    await expectText(page).toBe('');
    await box(page).fill('For B');
    await page.evaluate('release()');
    await expect.poll(() => page.evaluate('Object.values(sessionStorage).join()')).toContain('payslip.txt');
    expect([await chips(page).count(), await box(page).inputValue()]).toEqual([0, 'For B']);
    await openThread(page, 'a');
    await expectTexts(chips(page)).toEqual(['payslip.txt']);
    expect([await box(page).inputValue(), agent.requests]).toEqual(['For A', []]);
  });

  test('outlives its element, even with a file too large to store', async () => {
    const { page } = await openPage([]);
    await box(page).fill('Dear');
    await addFiles(page, { name: 'long.log', content: 'line\n', times: 500_000 });
    await expectTexts(chips(page)).toEqual(['long.log']);
    await connected(page);
    await page.evaluate('chat.remove()');
    await page.evaluate("document.querySelector('main').append(chat.cloneNode())");
    await expectText(page).toBe('Dear');
    await expectTexts(chips(page)).toEqual(['long.log']);
  });

  test('of a plain endpoint outlives its element’s absence, and is not stored', async () => {
    const body = `${EMBED}<heddle-chat agent-url="/api/heddle/agent/default/run"></heddle-chat>`;
    const { page } = await openPage([], { body });
    await box(page).fill('Dear');
    await page.evaluate('chat.remove()');
    await page.evaluate("document.querySelector('main').append(chat)");
    await expectText(page).toBe('Dear');
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
  });

  test('outlives a reload, before the first message and with a queue', async () => {
    const { wait, open } = gate();
    const { page, agent } = await openPage([['One', { wait }], 'Two']);
    await box(page).fill('First');
    await connected(page);
    await page.reload();
    await expectText(page).toBe('First');
    await box(page).press('Enter');
    await expectTexts(replies(page)).toEqual(['One']);
    await say(page, 'Second');
    await box(page).fill('Third');
    await page.reload();
    await page.getByText('Queued').last().waitFor();
    await expectText(page).toBe('Third');
    open();
    await answered(page, 'Two');
    await page.reload();
    await expectTexts(page.locator('.bubble')).toEqual(['First', 'Second']);
    expect(agent.requests).toHaveLength(2);
  });

  test.each(['thread-id="shared"', ''])(
    'is not shown to the next user of <heddle-chat %s>',
    async (attributes) => {
      const identify = (request: Request) =>
        /who=(\w+)/.exec(request.headers.get('cookie') ?? '')?.[1] ?? 'ann';
      const { page } = await openPage([], { body: EMBED + chatTag(attributes), runtime: { identify } });
      async function signIn(user: string) {
        await page.evaluate(`document.cookie = 'who=${user}'`);
        await page.reload();
        await connected(page);
      }
      await box(page).fill('Secret');
      await connected(page);
      await signIn('bob');
      expect(await box(page).inputValue()).toBe('');
      await signIn('ann');
      await expectText(page).toBe('Secret');
    },
  );

  test('is put away when the element gets another user’s headers', async () => {
    const identify = (request: Request) => request.headers.get('x-user') ?? 'ann';
    const { page } = await openPage([], { runtime: { identify } });
    await box(page).fill('Secret');
    await connected(page);
    await page.evaluate("chat.headers = { 'x-user': 'bob' }");
    await expectText(page).toBe('');
  });

  test('can be prefilled by the page, where storage is denied too', async () => {
    const js = `Object.defineProperty(window, 'sessionStorage', { get() { throw new Error('Denied'); } });
      addEventListener('heddle-ready', ({ detail }) => detail.chat.setDraft({ text: 'About order 42' }));`;
    const { page, agent } = await openPage(['Noted'], { js });
    await expectText(page).toBe('About order 42');
    await button(page, 'Send').click();
    await answered(page, 'Noted');
    expect(agent.requests[0]!.messages).toMatchObject([{ content: 'About order 42' }]);
  });
});

describe.skipIf(!hasChromium)('a long paste', () => {
  const LINE = '2024-01-05 12:00:00 INFO Größe of the request was 5 €, and all is well\n';

  test('becomes a file, which outlives a reload and reaches the agent whole', async () => {
    const { page, agent } = await openPage(['Read']);
    await box(page).fill('What failed?');
    await paste(page, LINE, 15_000);
    await expectTexts(chips(page)).toEqual(['Pasted text.txt']);
    await connected(page);
    await page.reload();
    await expectText(page).toBe('What failed?');
    await box(page).press('Enter');
    await answered(page, 'Read');
    expect(filesSent(agent)[0]!.bytes.toString() === LINE.repeat(15_000)).toBe(true);
  });

  test('goes in the box where the chat takes no text files, and in a bubble that scrolls', async () => {
    const { page, agent } = await openPage(['Read'], { js: "chat.attachments = { accept: 'image/*' };" });
    await paste(page, LINE, 500);
    await expectText(page).toBe(LINE.repeat(500));
    await box(page).press('Enter');
    await answered(page, 'Read');
    expect(agent.requests[0]!.messages[0]!.content).toBe(LINE.repeat(500).trim());
    expect((await page.locator('.bubble').boundingBox())!.height).toBeLessThan(500);
  });
});

describe.skipIf(!hasChromium)('on an emulated phone', () => {
  test('Enter breaks the line wherever a message is written, and the button sends', async () => {
    const { page, agent } = await openPage(['One', 'Two'], {
      body: EMBED + chatTag('feedback'),
      context: { hasTouch: true, isMobile: true, viewport: { width: 360, height: 640 } },
    });
    async function typeTwoLines(name: string) {
      const field = page.getByRole('textbox', { name, exact: true });
      await field.fill('one');
      await field.press('Enter');
      await field.pressSequentially('two');
      expect([await field.inputValue(), await field.getAttribute('enterkeyhint')]).toEqual([
        'one\ntwo',
        'enter',
      ]);
      return field;
    }
    await typeTwoLines('Message');
    await button(page, 'Send').tap();
    await answered(page, 'One');
    await button(page, 'Edit').tap();
    await (await typeTwoLines('Edit')).press('Control+Enter');
    await answered(page, 'Two');
    await button(page, 'Bad response').tap();
    await typeTwoLines('Tell us more (optional)');
    expect(agent.requests.map(({ messages }) => messages[0]!.content)).toEqual(['one\ntwo', 'one\ntwo']);
  });
});
