// What holds for the ready-made chat holds for the manual's chats, which are built from the unstyled parts.
import type { Script } from 'heddle/testing';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { manualChats } from './apps.js';
import {
  ask,
  box,
  button,
  expectFocus,
  expectTexts,
  hasChromium,
  nextFrames,
  openPage,
  PIXEL,
  replies,
  RICH_REPLY,
  say,
  violations,
  type Fixture,
} from './harness.js';

const PROMPTS = '.bubble, [data-role=user] [data-part=text]';

const gap = (page: Page) =>
  page
    .locator('.viewport')
    .evaluate((view) => Math.round(view.scrollHeight - view.clientHeight - view.scrollTop));
const scrollTop = (page: Page) => page.locator('.viewport').evaluate((view) => view.scrollTop);
const paragraphs = (count: number) => Array.from({ length: count }, (_, i) => `Paragraph ${i}.\n\n`).join('');
const file = (name: string, mimeType: string, buffer: Buffer) => ({ name, mimeType, buffer });

let fixtures: Record<string, Fixture>;

beforeAll(async () => {
  if (hasChromium) fixtures = { 'ready-made': {}, ...(await manualChats()) };
}, 300_000);

describe.skipIf(!hasChromium).each(['ready-made', 'React', 'Angular'])('the %s chat', (name) => {
  let fixture: Fixture;
  beforeAll(() => void (fixture = fixtures[name]!));
  const open = (script: Script, more?: Fixture) => openPage(script, { ...fixture, ...more });

  test('follows the stream until the reader scrolls up, and again from the bottom', async () => {
    const { page, agent } = await open([paragraphs(200)], { paused: true, tokenLength: 150 });
    await say(page, 'Go');
    agent.step(5);
    await replies(page).getByText('Paragraph 45.').waitFor();
    await expect.poll(() => gap(page)).toBe(0);

    await page.locator('.viewport').evaluate((view) => (view.scrollTop -= 300));
    await button(page, 'Scroll to the latest message').waitFor();
    const place = await scrollTop(page);
    agent.step(5);
    await replies(page).getByText('Paragraph 95.').waitFor();
    await nextFrames(page);
    expect(await scrollTop(page)).toBe(place);

    await page.locator('.viewport').evaluate((view) => (view.scrollTop = view.scrollHeight));
    await button(page, 'Scroll to the latest message').waitFor({ state: 'hidden' });
    agent.resume();
    await replies(page).getByText('Paragraph 199.').waitFor();
    await expect.poll(() => gap(page)).toBe(0);
  });

  test('announces a reply once, when it is whole, and never history', async () => {
    const { page, agent } = await open(['One **two** three four.'], { paused: true });
    const announcer = page.locator('[aria-live]');
    await announcer.evaluate((node) => {
      const heard: unknown[] = ((window as any).heard = []);
      new MutationObserver(() => heard.push(node.textContent)).observe(node, {
        childList: true,
        subtree: true,
        characterData: true,
      });
    });
    await say(page, 'Go');
    agent.step(3);
    await replies(page).getByText('two').waitFor();
    agent.resume();
    await expect.poll(() => page.evaluate('heard')).toEqual(['One two three four.']);
    await page.reload();
    await button(page, 'Regenerate').waitFor();
    // A page's timers fire in order, so an announcement, which waits 100 ms, would come before this one.
    await page.evaluate('new Promise((done) => setTimeout(done, 200))');
    expect(await announcer.textContent()).toBe('');
  });

  test('grows with its lines, and sends on Enter unless that confirms an IME candidate', async () => {
    const { page, agent } = await open(['Hello']);
    const height = async () => (await box(page).boundingBox())!.height;
    const single = await height();
    await box(page).press('Enter');
    await box(page).pressSequentially('a');
    await box(page).press('Shift+Enter');
    await box(page).pressSequentially('b');
    // The manual's CSS leaves the growing to the browser.
    if (!fixture.js || (await page.evaluate('CSS.supports("field-sizing: content")')))
      expect(await height()).toBeGreaterThan(single * 1.5);
    await box(page).dispatchEvent('keydown', { key: 'Enter', isComposing: true });
    await box(page).dispatchEvent('keydown', { key: 'Enter', keyCode: 229 });
    expect(await box(page).inputValue()).toBe('a\nb');
    await box(page).press('Enter');
    await expectTexts(replies(page)).toEqual(['Hello']);
    expect(agent.requests.map(({ messages }) => messages.at(-1)!.content)).toEqual(['a\nb']);
    expect(await height()).toBe(single);
  });

  test('sends files from the button, a paste and a drop as content parts', async () => {
    const { page, agent } = await open(['Got them']);
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button(page, 'Add photos or files').click(),
    ]);
    await chooser.setFiles([
      file('photo.png', 'image/png', PIXEL),
      file('wide.txt', 'text/plain', Buffer.from('\ufeffžluť', 'utf16le')),
      file('old.csv', 'text/csv', Buffer.from([0x63, 0xe9, 0x80])),
      file('mistake.txt', 'text/plain', Buffer.from('no')),
    ]);
    await page.getByText('Read as windows-1252').waitFor();
    await button(page, 'Remove mistake.txt').click();
    await box(page).evaluate((input) => {
      const holding = (name: string) => {
        const data = new DataTransfer();
        data.items.add(new File(['né'], name, { type: 'text/plain' }));
        return data;
      };
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData: holding('pasted.txt') }));
      input.dispatchEvent(new DragEvent('drop', { dataTransfer: holding('dropped.txt'), bubbles: true }));
    });
    await ask(page, 'Look', 'Got them');
    const [text, photo, ...documents] = agent.requests[0]!.messages[0]!.content as any[];
    expect(text).toEqual({ type: 'text', text: 'Look' });
    expect(photo).toMatchObject({
      type: 'image',
      source: { mimeType: 'image/png', value: PIXEL.toString('base64') },
    });
    expect(
      documents.map(({ metadata, source }) => `${metadata.filename} ${Buffer.from(source.value, 'base64')}`),
    ).toEqual(['wide.txt žluť', 'old.csv cé€', 'pasted.txt né', 'dropped.txt né']);
    await page.reload();
    await page.locator('.message').getByRole('img', { name: 'photo.png' }).waitFor();
  });

  test('says why it refuses a file, and keeps a message within what the runtime takes', async () => {
    const { page } = await open(['Got them']);
    // The page makes the files, since handing it 18 MB takes longer than all else.
    await page.locator('input[type=file]').evaluate((input: HTMLInputElement) => {
      const transfer = new DataTransfer();
      for (const [name, megabytes] of Object.entries({
        'huge.pdf': 6,
        'run.exe': 1,
        'a.pdf': 4,
        'b.pdf': 4,
        'c.pdf': 4,
      })) {
        const type = name.endsWith('pdf') ? 'application/pdf' : 'application/x-msdownload';
        transfer.items.add(new File([new Uint8Array(megabytes << 20).fill(1)], name, { type }));
      }
      input.files = transfer.files;
      input.dispatchEvent(new Event('change'));
    });
    await expect
      .poll(async () => (await page.getByRole('alert').first().innerText()).replace(/\s+/g, ' ').trim())
      .toBe(
        [
          'huge.pdf is too large. The limit is 5 MB.',
          'run.exe is not a type of file that this chat accepts.',
          'c.pdf does not fit: one message holds up to 11.2 MB. Send it in the next.',
        ].join(' '),
      );
    await ask(page, '', 'Got them');
    await expectTexts(page.locator('.user-message .attachment, [data-part=attachments] li')).toEqual([
      'a.pdf',
      'b.pdf',
    ]);
  });

  test('opens a long thread at its end, and loads backwards in place', { timeout: 120_000 }, async () => {
    const history = Array.from({ length: 1000 }, (_, i) => ({
      id: `m${i}`,
      role: i % 2 ? 'assistant' : 'user',
      content: `Message ${i}.`,
    }));
    const script = [{ event: { type: 'MESSAGES_SNAPSHOT', messages: history } as never }];
    const { page } = await open(script);
    await ask(page, 'Go', 'Message 999.');
    await page.reload();
    await page.getByText('Message 999.').waitFor();
    await expect.poll(() => gap(page)).toBe(0);
    // Earlier messages go on being drawn until they fill the margin above the view.
    await expect.poll(() => scrollTop(page)).toBeGreaterThan(600);
    expect(await page.locator('.message').count()).toBeLessThan(70);

    const top = page.locator('.message').first();
    const marker = page.getByText((await top.locator('.bubble, [data-part=text], p').first().textContent())!);
    const y = await marker.evaluate(
      (node) => ((node.closest('.viewport')!.scrollTop = 0), node.getBoundingClientRect().top),
    );
    await expect.poll(() => scrollTop(page)).toBeGreaterThan(600);
    expect(Math.abs((await marker.boundingBox())!.y - y)).toBeLessThan(2);
    await page.locator('.viewport').evaluate(async (view) => {
      while (!view.textContent.includes('Message 0.')) {
        view.scrollTop = 0;
        await new Promise(requestAnimationFrame);
      }
    });
    await expectTexts(page.locator(PROMPTS).first()).toEqual(['Message 0.']);
  });

  test('has no violation, empty, working, answered or failed, and keeps the focus', async () => {
    const { page, agent } = await open([RICH_REPLY, { error: 'Out of order' }], { paused: true });
    await box(page).waitFor();
    expect(await violations(page)).toEqual([]);
    await say(page, 'Report');
    await button(page, 'Stop').focus();
    expect(await violations(page)).toEqual([]);
    agent.resume();
    await page.locator('pre').waitFor();
    await expectFocus(box(page));
    await say(page, 'Again');
    await button(page, 'Retry').waitFor();
    expect(await violations(page)).toEqual([]);
  });
});
