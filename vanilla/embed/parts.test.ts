import { readFileSync } from 'node:fs';
import type { BrowserContext, Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { gate, listen } from '../../test/runtime.js';
import {
  answered,
  ask,
  button,
  chatTag,
  EMBED,
  expectTexts,
  hasChromium,
  openPage,
  pageOf,
  replies,
  say,
} from '../../test/view/harness.js';

const FAILED = /Could not load|Failed to load resource/;

const partsOf = async (page: Page) =>
  (await page.evaluate<string[]>('performance.getEntriesByType("resource").map(({ name }) => name)'))
    .flatMap((name) => /\/embed\/([a-z-]+)-[\da-f]{12}\.js/.exec(name)?.[1] ?? [])
    .sort();

/** Opens the page again with one part out of reach, and gives the function that brings it back. */
async function without(name: string, { page, context }: { page: Page; context: BrowserContext }) {
  let isAway = true;
  await context.route(`**/embed/${name}-*`, (route) => (isAway ? route.abort() : route.continue()));
  await page.reload();
  return () => void (isAway = false);
}

/** Waits until an expression is true in the page. */
const holds = (page: Page, expression: string) =>
  expect.poll(() => page.evaluate(`!!(${expression})`)).toBe(true);

const NOTE = `Heddle.register({ components: [{
  name: 'Note', description: 'A note', props: { text: { type: 'string', maxLength: 5 } },
  component: ({ text }) => Object.assign(document.createElement('aside'), { textContent: text }),
}] });`;

describe.skipIf(!hasChromium)('the parts of /embed.js', () => {
  test('load when they are first needed, once, and are cached for good', async () => {
    const js = 'var atOnce = Object.keys(Heddle).sort().join();';
    const { page, url } = await openPage(['**Hello**', { tool: 'dim', args: {} }, 'Dimmed'], { js });
    expect(await page.evaluate('atOnce')).toBe(
      Object.keys(await import('heddle/vanilla'))
        .sort()
        .join(),
    );
    await ask(page, 'Hi', 'Hello');
    await replies(page).locator('strong').waitFor();
    expect(await partsOf(page)).toEqual(['fold', 'markdown', 'rows']);
    await page.evaluate(`chat.tools = [{ name: 'dim', description: 'Dims', handler: () => 'done' }]`);
    await ask(page, 'Dim', 'Dimmed');
    await page.locator('.tool-card').waitFor();
    // A call that is whole by the first frame needs no reader for its arguments.
    const loaded = (await partsOf(page)).filter((name) => name !== 'arguments');
    expect(loaded).toEqual(['built-in-cards', 'execute', 'fold', 'markdown', 'rows']);

    const script = await fetch(`${url}/embed.js`);
    const part = await fetch(`${url}/${/embed\/markdown-\w+\.js/.exec(await script.text())![0]}`);
    expect(script.headers.get('cache-control')).toBe('no-cache');
    expect(part.headers.get('cache-control')).toContain('immutable');
    for (const name of ['markdown-000000000000.js', '..%2F..%2Fpackage.json', '..%2Fembed.js'])
      expect((await fetch(`${url}/embed/${name}`)).status).toBe(404);
  });

  test.each(['markdown', 'rows'])('leave readable text while %s fails, and try it again', async (name) => {
    const opened = await openPage(['It is **so**.'], { allow: FAILED });
    const { page } = opened;
    const warnings: string[] = [];
    page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
    const restore = await without(name, opened);
    await say(page, 'Is it?');
    await page.locator('.messages').getByText('It is **so**.').waitFor();
    await page.locator('.messages').getByText('Is it?').waitFor();
    await expect.poll(() => warnings).toEqual([expect.stringContaining('[heddle] Could not load')]);
    restore();
    await expectTexts(replies(page).locator('strong')).toEqual(['so']);
    await expectTexts(replies(page)).toEqual(['It is so.']);
  });

  test('show a stored thread without the fold, and keep a message until that is here', async () => {
    const opened = await openPage(['One', 'Two'], { allow: FAILED });
    const { page, agent } = opened;
    await ask(page, 'First', 'One');
    const restore = await without('fold', opened);
    await expectTexts(replies(page)).toEqual(['One']);
    await say(page, 'Second');
    await holds(page, 'chat.chat.snapshot.error');
    expect(await page.evaluate('chat.chat.snapshot.error.message')).toContain('Could not load the reader');
    expect(agent.requests).toHaveLength(1);
    restore();
    await page.evaluate('chat.chat.retry()');
    await expectTexts(replies(page)).toEqual(['One', 'Two']);
    expect(agent.requests[1]!.messages.at(-1)).toMatchObject({ content: 'Second' });
  });

  test('hold back an event whose code fails, and all after it, until that is here', async () => {
    const rule = { tool: 'write', tool_argument: 'text', state_key: 'draft' };
    const opened = await openPage(
      ({ messages }) =>
        [
          { event: { type: 'MESSAGES_SNAPSHOT', messages: [{ ...messages[0]!, content: 'Restated' }] } },
          { event: { type: 'CUSTOM', name: 'PredictState', value: [rule] } },
          { tool: 'write', args: { text: 'A poem' }, result: 'ok' },
          'Written',
        ] as never,
      { allow: FAILED },
    );
    const { page } = opened;
    const restorers = [await without('reconcile', opened), await without('arguments', opened)];
    const warnings: string[] = [];
    page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
    await say(page, 'Write');
    for (const [index, restore] of restorers.entries()) {
      await expect.poll(() => warnings).toHaveLength(index + 1);
      expect(await replies(page).filter({ hasText: 'Written' }).count()).toBe(0);
      restore();
    }
    await answered(page, 'Written');
    await page.locator('.user-message').getByText('Restated').waitFor();
    expect(await page.evaluate('chat.chat.snapshot.state')).toEqual({ draft: 'A poem' });
  });

  test('say why a thread with a file, or a list, does not open, and open it once the code is here', async () => {
    const opened = await openPage(['Seen'], { allow: FAILED });
    const { page } = opened;
    const file = {
      type: 'document',
      source: { type: 'data', mimeType: 'text/plain', value: 'QUJD'.repeat(999) },
    };
    await page.evaluate(`chat.chat.send([${JSON.stringify(file)}])`);
    const restorers = [await without('files', opened), await without('thread-list', opened)];
    await page.evaluate(`void (window.list = Heddle.createClient({ url: '/api/heddle' }).threads())`);
    await holds(page, 'chat.chat.snapshot.error && list.snapshot.error');
    expect(await page.evaluate('[chat.chat, list].map(({ snapshot }) => snapshot.error.message)')).toEqual([
      expect.stringContaining('Could not load the files of threads'),
      expect.stringContaining('Could not load the list of threads'),
    ]);
    for (const restore of restorers) restore();
    await expectTexts(replies(page)).toEqual(['Seen']);
    await holds(page, 'list.snapshot.threads.length === 1 && !list.snapshot.error');
    expect(await page.evaluate('chat.chat.snapshot.status')).toBe('idle');
  });

  test('compile a prompt’s examples, and heed a Stop that came while the request waited for that', async () => {
    const { page, context } = await openPage([['Started', { wait: gate().wait }]]);
    const download = gate();
    await context.route('**/embed/prompt-*', (route) => download.wait.then(() => route.continue()));
    await page.evaluate(`${NOTE} Heddle.register({ system: 'So: <ui><Note text="a" /></ui>' });`);
    await say(page, 'Note it');
    await button(page, 'Stop').click();
    const request = page.waitForRequest('**/start');
    download.open();
    expect((await request).postDataJSON().forwardedProps.heddle.system).toBe(
      'So: {"ui":[{"Note":{"props":{"text":"a"}}}]}',
    );
    await holds(page, 'chat.chat.snapshot.run?.status === "cancelled"');
  });

  test('show a question as text while its card fails, and the card once that is here', async () => {
    const interrupt = { id: 'q', reason: 'confirm', message: 'Keep it?' };
    const opened = await openPage([{ interrupt }, 'Kept'], { allow: FAILED });
    const { page } = opened;
    const restore = await without('built-in-cards', opened);
    await say(page, 'Go');
    await expectTexts(page.locator('.interrupt')).toEqual(['Keep it?']);
    restore();
    await button(page, 'Approve').click();
    await expectTexts(replies(page)).toEqual(['Kept']);
  });

  test('draw no prop unchecked while the validator fails, and draw the tree once it is here', async () => {
    const ui = ['Short', 'Far too long'].map((text) => ({ Note: { props: { text } } }));
    const opened = await openPage([{ ui }], { js: NOTE, allow: /Could not load|Failed to load|is invalid/ });
    const { page } = opened;
    const restore = await without('validator', opened);
    await ask(page, 'Note it', 'Far too long');
    expect(await page.locator('aside').count()).toBe(0);
    restore();
    await expectTexts(page.locator('aside')).toEqual(['Short']);
  });

  test.each([
    ['as a module', () => '<script type="module" src="/api/heddle/embed.js"></script>', undefined],
    ['by a nonce alone', () => EMBED.replace('<script', '<script nonce="n"'), "script-src 'nonce-n'"],
  ])('load when the script is let in %s', async (_, tag, csp) => {
    const { page } = await openPage(['**Hello**'], { body: tag() + chatTag(), csp, allow: /page\.js/ });
    await say(page, 'Hi');
    await expectTexts(replies(page).locator('strong')).toEqual(['Hello']);
  });

  test.each([
    ['the runtime’s script, under a policy that names its origin', (url: string) => `${url}/embed.js`],
    ['its own copy of the script, with no parts beside it', () => '/copy.js'],
  ])('reach a page of another origin that has %s', async (_, scriptAt) => {
    const files: Record<string, [type: string, text: string]> = { '/page.css': ['text/css', ''] };
    let policy = '';
    const site = await listen((request, response) => {
      const [type, text] = files[request.url!] ?? [];
      response
        .writeHead(type ? 200 : 404, { 'content-type': type ?? '', 'content-security-policy': policy })
        .end(text);
    });
    const { page, url } = await openPage(['**Hello**'], {
      body: '',
      runtime: { allowedOrigins: [site.url] },
      allow: /404/,
    });
    const { origin } = new URL(url);
    policy = `default-src 'self' data: ${origin} ${origin.replace('http', 'ws')}; require-trusted-types-for 'script'`;
    files['/copy.js'] = ['text/javascript', await (await fetch(`${url}/embed.js`)).text()];
    files['/'] = [
      'text/html',
      pageOf(`<script src="${scriptAt(url)}"></script><heddle-chat url="${url}"></heddle-chat>`),
    ];
    await page.goto(site.url);
    await say(page, 'Hi');
    await expectTexts(replies(page).locator('strong')).toEqual(['Hello']);
  });
});

describe.skipIf(!hasChromium)('heddle.global.js', () => {
  test('does all as one file, and its functions answer at once', async () => {
    const js = `var markdown = Heddle.createMarkdown(); markdown.update('**a**');
      var atOnce = [markdown.element.innerHTML, Heddle.jsonSchema({ type: 'string' })['~standard'].validate('a')];
      ${NOTE}`;
    const { page } = await openPage([{ ui: [{ Note: { props: { text: 'Short' } } }] }, '**Hello**'], {
      body: `<script src="/global.js"></script>${chatTag()}<heddle-thread-list></heddle-thread-list>`,
      files: { '/global.js': readFileSync('dist/heddle.global.js', 'utf8') },
      js,
    });
    expect(await page.evaluate('atOnce')).toEqual(['<p dir="auto"><strong>a</strong></p>', { value: 'a' }]);
    await say(page, 'Note it');
    await expectTexts(page.locator('aside')).toEqual(['Short']);
    await ask(page, 'Hi', 'Hello');
    await button(page, 'Untitled chat').waitFor();
    expect(await partsOf(page)).toEqual([]);
  });
});
