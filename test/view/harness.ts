import axe from 'axe-core';
import { createRuntime, serve, singleUser, sqliteStore, type RuntimeOptions } from 'heddle/server';
import { scriptedAgent, type Script, type ScriptedAgentOptions } from 'heddle/testing';
import type { BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { PATIENCE_MS } from '../patience.js';
import { engine, launchBrowser } from '../browsers/launch.js';
import type { TestBrowser } from '../browsers/test-browser.js';
import { hasChromium } from '../chromium.js';

export { hasChromium };

let browser: TestBrowser | undefined;

beforeAll(async () => {
  if (!hasChromium) return;
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

export const EMBED = '<script src="/api/heddle/embed.js"></script>';
export const chatTag = (attributes = '') => `<heddle-chat url="/api/heddle" ${attributes}></heddle-chat>`;

/** The strictest policy that a page with the embed and its own script file can have. */
export const STRICT_CSP =
  "default-src 'self'; img-src 'self' data:; require-trusted-types-for 'script'; trusted-types 'none'";

export const pageOf = (body: string, root = '') =>
  `<!doctype html><html lang="en" ${root}><meta charset="utf-8"><meta name="viewport" content="width=device-width">
  <title>Fixture</title><link rel="icon" href="data:,"><link rel="stylesheet" href="/page.css"><main>${body}</main>`;

export interface Fixture extends ScriptedAgentOptions {
  readonly body?: string;
  /** The page's own script, which runs after the body, with the element as `chat`. */
  readonly js?: string;
  readonly css?: string;
  /** Attributes of `<html>`. */
  readonly root?: string;
  readonly csp?: string;
  readonly files?: Record<string, string>;
  readonly runtime?: Partial<RuntimeOptions>;
  readonly context?: BrowserContextOptions;
  /** The path and query to open. Default: `/`. */
  readonly path?: string;
  /** The console's errors and warnings that do not fail the test. */
  readonly allow?: RegExp;
}

/** Serves a page and a runtime with a scripted agent, and opens the page under a strict CSP. */
export async function openPage(script: Script, fixture: Fixture = {}) {
  const { body = EMBED + chatTag(), js = '', css = '', csp = STRICT_CSP } = fixture;
  const agent = scriptedAgent(script, fixture);
  const files: Record<string, string> = {
    '/': pageOf(`${body}<script src="/page.js"></script>`, fixture.root),
    '/page.js': `var chat = document.querySelector('heddle-chat');\n${js}`,
    '/page.css': `body { margin: 0 } main { height: 100dvh } ${css}`,
    ...fixture.files,
  };
  function fallback(request: Request) {
    const { pathname } = new URL(request.url);
    const type = { js: 'text/javascript', css: 'text/css' }[pathname.split('.')[1] ?? ''] ?? 'text/html';
    const headers = { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': csp };
    return new Response(files[pathname], { status: pathname in files ? 200 : 404, headers });
  }
  const runtime = createRuntime({
    agents: { default: agent },
    identify: singleUser(),
    store: sqliteStore(':memory:'),
    generateThreadNames: false,
    shutdownGraceSeconds: 0,
    logger: { warn() {}, error() {} },
    ...fixture.runtime,
  });
  const server = await serve(runtime, { port: 0, fallback });
  onTestFinished(() => server.close());
  return { ...(await visit(server.url, fixture)), agent, url: server.url };
}

/** Opens a page of a URL's origin. An error or a warning in its console fails the test. */
export async function visit(url: string, fixture: Pick<Fixture, 'context' | 'path' | 'allow'>) {
  const problems: string[] = [];
  const context = await browser!.newContext({ baseURL: new URL(url).origin, ...fixture.context });
  context.setDefaultTimeout(PATIENCE_MS);
  context.on('weberror', (event) => problems.push(event.error().stack || String(event.error())));
  let isLeaving = false;
  context.on('console', (message) => {
    if (/error|warning/.test(message.type()) && !isLeaving) problems.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(problems.filter((problem) => !fixture.allow?.test(problem))).toEqual([]);
  });
  const page = await context.newPage();
  // Firefox and WebKit fail the requests of a page that is being reloaded, while it can still complain of that.
  if (engine !== 'chromium') {
    const reload = page.reload.bind(page);
    page.reload = (options) => {
      isLeaving = true;
      page.once('framenavigated', () => (isLeaving = false));
      return reload(options);
    };
  }
  await page.goto(fixture.path ?? '/');
  return { page, context };
}

export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

export const box = (page: Page) => page.getByRole('textbox', { name: 'Message', exact: true });

export const expectTexts = (locator: Locator) =>
  expect.poll(async () => (await locator.allTextContents()).map((text) => text.trim()));

export const expectFocus = (locator: Locator) =>
  expect.poll(() => locator.evaluate((element) => element.matches(':focus'))).toBe(true);

/** Look for a reply's words here: the page has them twice once the live region has announced them. */
export const replies = (page: Page) =>
  page.locator('.assistant-message .markdown, [data-role=assistant] [data-part=markdown]');

export async function say(page: Page, text: string) {
  await box(page).fill(text);
  await box(page).press('Enter');
}

/** Waits until a reply includes `expected`, and the run is over. */
export async function answered(page: Page, expected: string) {
  await replies(page).filter({ hasText: expected }).last().waitFor();
  await button(page, 'Stop').waitFor({ state: 'hidden' });
}

export async function ask(page: Page, text: string, expected: string) {
  await say(page, text);
  await answered(page, expected);
}

/** Holds the timers that the page sets from now on, so that what shows only for a moment stays to be seen. */
export const stopClock = (page: Page) => page.clock.pauseAt(Date.now() + 3_600_000);

/** Waits for every animation that has an end, in shadow roots too. */
export const animationsOver = (page: Page) =>
  expect
    .poll(() =>
      page
        .locator('*')
        .evaluateAll((all) =>
          all
            .flatMap((element) => element.getAnimations())
            .some(
              ({ playState, effect }) =>
                playState === 'running' && effect!.getTiming().iterations !== Infinity,
            ),
        ),
    )
    .toBe(false);

export const nextFrames = (page: Page) =>
  page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');

export async function violations(page: Page) {
  await page.evaluate(axe.source);
  // Text that is fading in has too little contrast.
  await animationsOver(page);
  // A fixture has no heading of its own.
  const options = JSON.stringify({ rules: { 'page-has-heading-one': { enabled: false } } });
  const results = await page.evaluate<axe.AxeResults>(`axe.run(${options})`);
  return results.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

export const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==',
  'base64',
);

export const RICH_REPLY = `Revenue grew **12%** this quarter. See [the report](https://example.com/report).

| Region | Revenue | Change |
| --- | ---: | ---: |
| Europe | $412,000 | +18% |
| Americas | $655,000 | +9% |

- Renewals held at \`94%\`
- Two large deals slipped

\`\`\`sql
select region, sum(amount) from deals group by region;
\`\`\``;
