import { readFileSync } from 'node:fs';
import { getServerHash } from '@ag-ui/mcp-apps-middleware';
import { McpUiInitializeResultSchema } from '@modelcontextprotocol/ext-apps';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { appIn, openProbe, serveProbe } from '../../test/mcp/probe.js';
import { withMiddleware } from '../../test/mcp/routes.js';
import { listen } from '../../test/runtime.js';
import {
  ask,
  button,
  chatTag,
  EMBED,
  expectFocus,
  expectTexts,
  hasChromium,
  openPage,
  PIXEL,
  say,
  violations,
} from '../../test/view/harness.js';

const text = (text: string) => ({ type: 'text', text });
const message = (content: unknown) => `ask('ui/message', ${JSON.stringify({ role: 'user', content })})`;

describe.skipIf(!hasChromium)('an MCP App', () => {
  test('is told its call and its surroundings, and follows the size and the theme', async () => {
    const { page, app, card, run, expectHeard } = await openProbe({
      html: '<style>p { color: rgb(1, 1, 1) } @media (prefers-color-scheme: dark) { p { color: rgb(2, 2, 2) } }</style><p>Hi</p>',
      css: 'heddle-chat { --heddle-accent: rgb(0, 0, 139) }',
      js: 'document.documentElement.lang = "de"',
    });
    await expectHeard('tool-result').toEqual([
      { content: [text('Probed')], structuredContent: { answer: 42 } },
    ]);
    expect((await run('heard')).filter(([name]: string[]) => name!.startsWith('tool'))[0]).toEqual([
      'tool-input',
      { arguments: { asked: true } },
    ]);
    const { hostContext } = McpUiInitializeResultSchema.parse(await run('initialized'));
    expect(hostContext).toMatchObject({
      theme: 'light',
      locale: 'de',
      displayMode: 'inline',
      containerDimensions: { maxHeight: 1600, width: (await card.locator('iframe').boundingBox())!.width },
      styles: { variables: { '--color-text-info': 'rgb(0, 0, 139)' } },
    });
    expect(await violations(page)).toEqual([]);

    const height = async () => (await card.locator('iframe').boundingBox())!.height;
    for (const [asked, given] of [
      [333, 333],
      [1e9, 1600],
      [-5, 40],
      ['"tall"', 40],
    ]) {
      await run(`tell('ui/notifications/size-changed', { height: ${asked} }), await ask('ping')`);
      await expect.poll(height).toBe(given);
    }

    await page.evaluate('chat.theme = "dark"');
    await expectHeard('host-context-changed').toContainEqual({ theme: 'dark' });
    await expect.poll(() => app.locator('p').evaluate((p) => getComputedStyle(p).color)).toBe('rgb(2, 2, 2)');
    expect(await run(`ask('ui/download-file', {})`)).toBe('This host has no method ui/download-file.');
    expect(await run(`ask('constructor')`)).toBe('This host has no method constructor.');
    expect(await run(`ask('resources/read', { uri: 'ui://none' })`)).toBe('MCP request failed');
  });

  test('gets a failed result as it is, and is read from a blob', async () => {
    const resource = ({ text }: { text: string }) => ({
      text: undefined,
      blob: Buffer.from(text).toString('base64'),
    });
    const { app, expectHeard } = await openProbe({ html: 'Grüße 世界', resource }, 'fail');
    await expectHeard('tool-result').toEqual([{ content: [text('No luck')], isError: true }]);
    await app.getByText('Grüße 世界').waitFor();
  });

  test('fills the screen and comes back, without starting over', async () => {
    const { page, app, card, run, expectHeard } = await openProbe({ html: '<label>Note <input></label>' });
    await app.getByLabel('Note').fill('Kept');
    expect(await run(`ask('ui/request-display-mode', { mode: 'pip' })`)).toEqual({ mode: 'inline' });
    expect(await run(`ask('ui/request-display-mode', { mode: 'fullscreen' })`)).toEqual({
      mode: 'fullscreen',
    });
    expect(await page.getByRole('dialog', { name: 'Probe' }).boundingBox()).toEqual({
      x: 0,
      y: 0,
      ...page.viewportSize(),
    });
    await expectHeard('host-context-changed').toContainEqual(
      expect.objectContaining({ displayMode: 'fullscreen' }),
    );
    expect(await violations(page)).toEqual([]);
    await app.getByLabel('Note').press('Tab');
    await expectFocus(button(card, 'Exit full screen'));
    await app.getByLabel('Note').press('Escape');

    await button(card, 'Full screen').click();
    await page.getByRole('dialog').waitFor();
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    expect(await app.getByLabel('Note').inputValue()).toBe('Kept');

    await run(`start({ availableDisplayModes: ['inline'] })`);
    expect(await run(`ask('ui/request-display-mode', { mode: 'fullscreen' })`)).toEqual({ mode: 'inline' });
    expect(await button(card, 'Full screen').isVisible()).toBe(false);
  });

  test('speaks for the user, and tells the model its latest state until it leaves', async () => {
    const { page, run, requests, expectHeard, expectReports } = await openProbe();
    await expectHeard('tool-result').toHaveLength(1);
    const setContext = (params: object) => run(`ask('ui/update-model-context', ${JSON.stringify(params)})`);
    await setContext({ content: [text('Old')] });
    await setContext({ content: [text('New')], structuredContent: { row: 3 } });
    expect(await setContext({ content: [text('x'.repeat(70_000))] })).toMatch(/at most 65536/);

    expect(await run(message(text('<b>One block</b>')))).toEqual({});
    const image = { type: 'image', mimeType: 'image/png', data: PIXEL.toString('base64') };
    expect(await run(message([text('A list'), image]))).toEqual({});
    await expect.poll(() => page.locator('.assistant-message').getByText('Heard.').count()).toBe(2);
    await expectTexts(page.locator('.bubble')).toEqual(['probe', '<b>One block</b>', 'A list']);
    expect(requests.at(-1)!.messages.at(-1)!.content).toMatchObject([text('A list'), { type: 'image' }]);
    expect(requests.at(-1)!.context.map(({ value }) => JSON.parse(value))).toEqual([
      { app: 'ui://probe', text: 'New', structuredContent: { row: 3 } },
    ]);
    expect(await run(message([]))).toBe('The message is empty.');
    expect(await run(message({ type: 'audio' }))).toBe('A message may hold only text and images.');
    expect(await run(`ask('ui/message', { role: 'system', content: [] })`)).toMatch(/must be "user"/);

    await button(page, 'New chat').click();
    await expectReports().toEqual(['saved']);
    await expect.poll(() => page.locator('iframe').count()).toBe(0);
    await ask(page, 'Hello there', 'Heard.');
    expect(requests.at(-1)!.context).toEqual([]);
  });

  test('does nothing in the user’s name when it is only drawn again', async () => {
    const { page, expectReports, callsOf } = await openProbe({
      code: `await start(); report([
        await ${message(text('By itself'))},
        await ask('ui/open-link', { url: 'http://127.0.0.1:1/' }),
        await ask('ui/request-display-mode', { mode: 'fullscreen' })])`,
    });
    const rest = ['A link opens only when the user acts.', { mode: 'inline' }];
    await expectReports().toEqual([[{}, ...rest]]);
    await page.locator('.assistant-message').getByText('Heard.').waitFor();
    await page.reload();
    await expectReports().toContainEqual(['The user must use the app before it sends this.', ...rest]);
    await expectTexts(page.locator('.bubble')).toEqual(['probe', 'By itself']);
    expect(callsOf('probe')).toHaveLength(1);
  });

  test('cannot keep the agent calling it for ever', async () => {
    const { page, expectReports } = await openProbe({
      code: `await start(); report(await ${message(text('probe'))})`,
    });
    await expectReports().toContain('The user must use the app before it sends this.');
    await expectTexts(page.locator('.bubble')).toHaveLength(4);
  });

  test('opens web links in a tab, submits its forms, and has storage', async () => {
    const { url } = await listen(
      (_, response) => void response.writeHead(200, { 'content-type': 'text/html' }).end(),
    );
    const { app, run, context, expectReports } = await openProbe({
      html: `<a href="${url}/link">Link</a> <a href="#end">Down</a>
        <form onsubmit="localStorage.setItem('a', this.a.value); report(localStorage.a)"><input name="a" value="Typed"><button>Save</button></form>`,
    });
    const tabs = () =>
      expect.poll(() =>
        context
          .pages()
          .slice(1)
          .map((tab) => tab.url()),
      );
    await app.getByText('Down').click();
    await app.getByText('Save').click();
    await expectReports().toEqual(['Typed']);
    for (const odd of ['javascript:void 0', ' JaVaScRiPt:1', 'data:text/html,hi', '/relative', 'file:///', 5])
      expect(await run(`ask('ui/open-link', { url: ${JSON.stringify(odd)} })`)).toMatch(/^Only http/);
    await app.getByText('Link').click();
    await tabs().toEqual([`${url}/link`]);
    expect(await context.pages()[1]!.evaluate('[opener, document.referrer]')).toEqual([null, '']);
    expect(await run(`ask('ui/open-link', { url: '${url}/asked' })`)).toEqual({});
    await tabs().toEqual([`${url}/link`, `${url}/asked`]);
  });

  test('says why it could not be loaded, and can be tried again', async () => {
    const faults: object[] = [{ mimeType: 'text/plain' }];
    const { page, card, expectHeard } = await openProbe({ resource: () => faults.pop() ?? {} });
    await expectTexts(card.getByRole('status')).toEqual([
      'The app could not be loaded.ui://probe is of the type text/plain, and not text/html;profile=mcp-app.',
    ]);
    expect(await violations(page)).toEqual([]);
    await button(card, 'Retry').click();
    await expectHeard('tool-result').toHaveLength(1);
  });

  test.each([
    [{ resourceUri: 'ui://probe', serverHash: 'none' }, 'does not pass on the requests of MCP Apps'],
    [{ resourceUri: 7, result: 'text' }, 'no resourceUri that starts with ui://'],
  ])('is explained when it is %j, from an agent with no MCP server', async (content, reason) => {
    const event = { type: 'ACTIVITY_SNAPSHOT', messageId: 'app', activityType: 'mcp-apps', content } as const;
    const { page } = await openPage(({ messages }) => (messages.length ? [{ event }] : 'What?'));
    await say(page, 'Hi');
    await page.getByText(reason).waitFor();
  });

  test('is told when its run ends with no result, and of a result that comes later', async () => {
    const { server } = await serveProbe();
    const content = {
      resourceUri: 'ui://probe',
      serverHash: getServerHash({ type: 'http', url: server.url }),
    };
    const snapshot = (more: object) => ({
      event: {
        type: 'ACTIVITY_SNAPSHOT',
        messageId: 'app',
        activityType: 'mcp-apps',
        content: { ...content, ...more },
      } as const,
    });
    const script = scriptedAgent([snapshot({}), snapshot({ result: { content: [] } })]);
    const agent = withMiddleware(script, server.url);
    const { page } = await openPage([], { runtime: { agents: { default: agent } } });
    const heard = () =>
      appIn(page)
        .locator('main')
        .evaluate(() =>
          (self as any).heard
            .map(([name]: string[]) => name)
            .filter((name: string) => name.startsWith('tool')),
        );
    await say(page, 'One');
    await expect.poll(heard).toEqual(['tool-input', 'tool-cancelled']);
    await say(page, 'Two');
    await expect.poll(heard).toEqual(['tool-input', 'tool-cancelled', 'tool-result']);
  });

  test('is fetched by heddle.global.js, and leaves full screen without closing a popup', async () => {
    const { page, card, expectHeard } = await openProbe({
      body: `<script src="/global.js"></script>${chatTag('mode="popup" open')}`,
      files: { '/global.js': readFileSync('dist/heddle.global.js', 'utf8') },
    });
    await expectHeard('tool-result').toHaveLength(1);
    await button(card, 'Full screen').click();
    await expect.poll(async () => (await card.boundingBox())!.width).toBe(page.viewportSize()!.width);
    await page.keyboard.press('Escape');
    await button(card, 'Full screen').waitFor();
    await ask(page, 'Still there?', 'Heard.');
    expect(readFileSync('dist/heddle.global.js', 'utf8')).not.toContain('ui/initialize');
  });

  test('works from a plain endpoint, where no runtime serves the sandbox’s page', async () => {
    const { page, run, expectHeard } = await openProbe({
      body: `${EMBED}<heddle-chat agent-url="/api/heddle/agent/default/run"></heddle-chat>`,
      csp: '',
    });
    await expectHeard('tool-result').toHaveLength(1);
    expect(await run(`ask('ping')`)).toEqual({});
    expect(await run('document.baseURI')).not.toContain(new URL(page.url()).host);
  });
});
