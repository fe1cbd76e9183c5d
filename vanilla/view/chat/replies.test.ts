import { readFileSync } from 'node:fs';
import type { AgentEvent, MessageFile, MessageSource } from 'heddle';
import { modelAgent } from 'heddle/server';
import type { ScriptStep } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { noise } from '../../../test/graph-agent.js';
import { startProvider } from '../../../test/model-provider.js';
import { candidate } from '../../../test/providers/google.js';
import { gate } from '../../../test/runtime.js';
import {
  answered,
  ask,
  button,
  chatTag,
  EMBED,
  expectTexts,
  hasChromium,
  openPage,
  PIXEL,
  replies,
  say,
  violations,
} from '../../../test/view/harness.js';

const body = EMBED + chatTag('thread-id="t"');
const event = (value: AgentEvent): ScriptStep => ({ event: value });
const step = (type: 'STEP_STARTED' | 'STEP_FINISHED', stepName: string) => event({ type, stepName });
const replyWith = (heddle: { sources?: MessageSource[]; files?: MessageFile[] }) =>
  event({ type: 'TEXT_MESSAGE_CHUNK', messageId: crypto.randomUUID(), delta: 'Here', metadata: { heddle } });

const HOTEL = `chat.components = [{ name: 'Hotel', description: 'A hotel', props: { id: { type: 'string' } },
  component: ({ id }) => Object.assign(document.createElement('h2'), { textContent: id }) }];`;
const hotel = (id: string) => JSON.stringify({ ui: [{ Hotel: { props: { id } } }] });

describe.skipIf(!hasChromium)('a reply', () => {
  test('folds its thoughts away, and neither copies nor announces them', async () => {
    const js = `Object.defineProperty(navigator, 'clipboard', { value: { writeText: async (text) => (self.copied = text) } })`;
    const { page } = await openPage(['<think>\nThey want a sum.\n</think>\n\nIt is **4**.'], { js });
    await ask(page, '2+2?', 'It is 4.');
    await expectTexts(replies(page)).toEqual(['It is 4.']);
    await expectTexts(page.locator('.announcer')).toEqual(['It is 4.']);
    await button(page.locator('.assistant-message'), 'Copy').click();
    await expect.poll(() => page.evaluate('self.copied')).toBe('It is **4**.');
    await page.locator('.reasoning summary').click();
    await expectTexts(page.locator('.reasoning .markdown')).toEqual(['They want a sum.']);
  });

  test('shows its prose as Markdown between its trees, and says what cannot be drawn', async () => {
    const unknown = '{"ui":[{"Map":{"props":{}}}]}';
    const reply = `**One**: ${hotel('Ritz')} or **two**:\n\`\`\`json\n${hotel('Savoy')}\n\`\`\`\n${unknown}\n**Book** it?`;
    const { page } = await openPage([reply], { js: HOTEL, allow: /unknown component/ });
    await ask(page, 'Hotels?', 'Book it?');
    await expectTexts(replies(page).locator('strong')).toEqual(['One', 'two', 'Book']);
    await expectTexts(page.locator('.announcer')).toEqual([
      'One:\nRitz\nor two:\nSavoy\nThis reply has a component that cannot be shown here.\nBook it?',
    ]);
    await page.locator('.undrawable summary').click();
    await expectTexts(page.locator('.undrawable p')).toEqual([unknown]);
    expect(await violations(page)).toEqual([]);
  });

  test('lists its sources in order, as text with safe links, and only then loads the code for that', async () => {
    const sources = [
      { url: 'https://www.example.com/a', title: '<img src=x> Looms' },
      { title: 'The manual', filename: 'manual.pdf' },
      { url: 'https://example.org/b' },
      { url: 'https://', title: 'Broken' },
    ];
    const { page } = await openPage(['Plain', replyWith({ sources })], { body });
    const fetched = () =>
      page.evaluate<string>('performance.getEntriesByType("resource").map(({ name }) => name).join()');
    await ask(page, 'Hi', 'Plain');
    expect(await fetched()).not.toContain('extras-');
    await ask(page, 'Search', 'Here');
    await expectTexts(page.locator('.source')).toEqual([
      '1 <img src=x> Looms example.com',
      '2 The manual manual.pdf',
      '3 example.org',
      '4 Broken https://',
    ]);
    const links = await page
      .locator('a.source')
      .evaluateAll((all) => all.map((link) => `${link.getAttribute('href')} ${link.getAttribute('rel')}`));
    expect(links).toEqual([0, 2].map((at) => `${sources[at]!.url} noopener noreferrer`));
    expect(await fetched()).toContain('extras-');
    expect(await fetched()).not.toContain('example.');
    expect(await violations(page)).toEqual([]);
  });

  test('keeps the number of a source whose link is unsafe', async () => {
    const sources = [{ url: 'javascript:alert(1)', title: 'Odd' }, { url: 'https://example.com/' }];
    const { page } = await openPage([replyWith({ sources })]);
    await ask(page, 'Search', 'Here');
    await expectTexts(page.locator('.source')).toEqual(['1 Odd', '2 example.com']);
    expect(await page.locator('a.source').count()).toBe(1);
  });

  test('shows a model’s sources and images, live and from the store', async () => {
    const data = Buffer.concat([PIXEL, noise(9000, 1)]).toString('base64');
    const groundingMetadata = {
      groundingChunks: [{ web: { uri: 'https://example.com/a', title: 'Looms' } }],
    };
    const { google } = await startProvider(
      candidate([{ text: 'A loom' }, { inlineData: { mimeType: 'image/png', data } }], { groundingMetadata }),
    );
    const runtime = { agents: { default: modelAgent({ model: google }) } };
    const { page } = await openPage([], { body, runtime });
    await ask(page, 'Draw', 'A loom');
    for (const isStored of [false, true]) {
      if (isStored) await page.reload();
      await expectTexts(page.locator('.source')).toEqual(['1 Looms example.com']);
      await expect
        .poll(() => page.locator('img.image').getAttribute('src'))
        .toBe(`data:image/png;base64,${data}`);
    }
    expect(await violations(page)).toEqual([]);
  });

  test('shows an image that the user had sent, which a stored thread fetches late', async () => {
    const value = Buffer.concat([PIXEL, noise(9000, 2)]).toString('base64');
    const url = `data:image/png;base64,${value}`;
    const { page } = await openPage([replyWith({ files: [{ url, mediaType: 'image/png' }] })], { body });
    const photo = { type: 'image', source: { type: 'data', mimeType: 'image/png', value } };
    await page.evaluate(`chat.send(${JSON.stringify([photo])})`);
    await page.reload();
    await expect.poll(() => page.locator('img.image').getAttribute('src')).toBe(url);
  });

  test('loads a remote image only from an allowed origin, and links to the rest', async () => {
    const csp = "default-src 'self'; img-src *  data:";
    const files: MessageFile[] = [];
    const picture = '<svg xmlns="http://www.w3.org/2000/svg"/>';
    const { page, url } = await openPage(() => replyWith({ files }), {
      csp,
      files: { '/a.svg': picture },
      allow: /./,
    });
    files.push({ url: new URL('/a.svg', url).href, mediaType: 'image/svg+xml', filename: 'a.svg' });
    const wasFetched = () => page.evaluate(`performance.getEntriesByName('${files[0]!.url}').length > 0`);
    await ask(page, 'Draw', 'Here');
    await expectTexts(page.locator('a.file')).toEqual([`a.svg ${new URL(url).host}`]);
    expect([await page.locator('a.file').getAttribute('href'), await wasFetched()]).toEqual([
      files[0]!.url,
      false,
    ]);
    await page.evaluate('chat.markdown = { imageOrigins: [location.origin] }');
    await expect.poll(wasFetched).toBe(true);
  });

  test('offers its files as downloads that cannot run', async () => {
    const html = `<script>parent.ran = true</script>${'.'.repeat(3_000_000)}`;
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="parent.ran = true"/>';
    const files = [
      { url: `data:text/html;base64,${btoa(html)}`, mediaType: 'text/html', filename: 'report.html' },
      { url: `data:image/svg+xml,${encodeURIComponent(svg)}`, mediaType: 'image/svg+xml' },
      { url: 'data:image/png;base64,AAAA', mediaType: 'image/png', filename: 'damaged.png' },
    ];
    const { page } = await openPage([replyWith({ files })]);
    await ask(page, 'Write', 'Here');
    const links = page.locator('a.file[download][href^="data:application/octet-stream"]');
    await expectTexts(links).toEqual(['report.html text/html', '', 'damaged.png image/png']);
    expect(await links.nth(1).getAttribute('download')).toBe('File.svg');
    const saving = page.waitForEvent('download');
    await links.first().click();
    const download = await saving;
    expect(download.suggestedFilename()).toBe('report.html');
    expect(readFileSync(await download.path(), 'utf8') === html).toBe(true);
    expect(await page.evaluate('self.ran')).toBeUndefined();
  });

  test('shows the steps of its run as they go, and folds them after', async () => {
    const { wait, open } = gate();
    const first = [step('STEP_STARTED', 'Search'), step('STEP_FINISHED', 'Search')];
    const second = [step('STEP_STARTED', '<b>Read</b>'), { wait }, step('STEP_FINISHED', '<b>Read</b>')];
    const { page } = await openPage([[...first, ...second, 'Found']], { body });
    await say(page, 'Research');
    await expectTexts(page.locator('.steps[open] .step')).toEqual(['Search', '<b>Read</b>']);
    await expectTexts(page.locator('.step[aria-current]')).toEqual(['<b>Read</b>']);
    expect(await violations(page)).toEqual([]);
    open();
    await answered(page, 'Found');
    for (const isStored of [false, true]) {
      if (isStored) await page.reload();
      await expectTexts(page.locator('.assistant-message .steps:not([open]) summary')).toEqual(['Steps (2)']);
      expect(await page.locator('.steps').count()).toBe(1);
    }
  });

  test('ends each turn with the tokens of all its runs, if the app asks, and keeps earlier steps', async () => {
    const used = (inputTokens: number, outputTokens: number) =>
      event({ type: 'RUN_FINISHED', threadId: '', runId: '', usage: [{ inputTokens, outputTokens }] });
    const search = [step('STEP_STARTED', 'Search'), step('STEP_FINISHED', 'Search')];
    const script = [
      [...search, { tool: 'look' }, used(100, 10)],
      ['One', used(200, 20)],
      ['Two', used(5, 1)],
    ];
    const js = "chat.tools = [{ name: 'look', description: 'Looks', handler: () => 'Seen' }]";
    const { page } = await openPage(script, { body, js });
    await ask(page, 'First', 'One');
    await ask(page, 'Second', 'Two');
    await page.reload();
    await expectTexts(page.locator('.steps summary')).toEqual(['Steps (1)']);
    expect(await page.locator('.usage').count()).toBe(0);
    await page.evaluate('chat.setAttribute("show-usage", "")');
    await expectTexts(page.locator('.usage')).toEqual(['Tokens: 300 in, 30 out', 'Tokens: 5 in, 1 out']);
  });
});
