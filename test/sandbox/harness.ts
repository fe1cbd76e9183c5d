import { EventEmitter, on } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { OpenGenerativeUIOptions, RunAgentInput } from 'heddle';
import { createRuntime, serve, singleUser, sqliteStore, type Agent } from 'heddle/server';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { sourceAliases } from '../../scripts/build/source-aliases.js';
import { launchBrowser } from '../browsers/launch.js';
import type { TestBrowser } from '../browsers/test-browser.js';
import { hasChromium } from '../chromium.js';
import { oncePerRun } from '../once-per-run.js';
import { PATIENCE_MS } from '../patience.js';
import { gate, listen } from '../runtime.js';

const root = join(import.meta.dirname, '../..');
let browser: TestBrowser | undefined;
let built: string;

/** Minified and compiled down, as an app would have it. */
async function buildPage(outDir: string): Promise<void> {
  const { build } = await import('vite');
  await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: sourceAliases },
    build: {
      outDir,
      target: 'es2020',
      rolldownOptions: { input: join(import.meta.dirname, 'page.ts'), output: { entryFileNames: 'page.js' } },
    },
  });
}

beforeAll(async () => {
  if (!hasChromium) return;
  built = await oncePerRun('sandbox-page', buildPage);
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** A second origin. Paths that start with `/slow` are held until `release`. */
async function startCdn() {
  const { wait, open } = gate();
  const requests: string[] = [];
  const files: Record<string, [type: string, body: string | Buffer]> = {
    '/chart.js': ['text/javascript', readFileSync(join(root, 'node_modules/chart.js/dist/chart.umd.min.js'))],
    '/slow.js': ['text/javascript', 'self.library = "here"'],
    '/slow.css': ['text/css', 'p { width: 77px }'],
    '/tall.css': ['text/css', 'main { min-height: 100vh }'],
    '/page': ['text/html', '<p>Elsewhere</p>'],
  };
  const { url } = await listen(async ({ url: path }, response) => {
    requests.push(path!);
    if (path!.startsWith('/slow')) await wait;
    const [type, body] = files[path!] ?? ['text/plain'];
    response.writeHead(body ? 200 : 404, { 'content-type': type }).end(body);
  });
  return { url, requests, release: open };
}

export { startOrigin } from './origin.js';

interface Fixture extends OpenGenerativeUIOptions {
  readonly csp?: string;
  readonly context?: BrowserContextOptions;
}

/** Opens a page on a runtime whose agent writes whatever arguments the test gives it, piece by piece. */
export async function openSandbox({ csp, context: device, ...options }: Fixture = {}) {
  const pieces = new EventEmitter();
  const asked: RunAgentInput[] = [];
  const agent: Agent = async function* (input, { signal }) {
    asked.push(input);
    if (input.messages.at(-1)!.content === 'Build it') {
      const written = on(pieces, 'piece', { signal, close: ['end'] });
      yield { type: 'TOOL_CALL_CHUNK', toolCallName: 'generateSandboxedUi' };
      for await (const [delta] of written) yield { type: 'TOOL_CALL_CHUNK', delta };
    }
    yield { type: 'RUN_FINISHED', threadId: input.threadId, runId: input.runId };
  };
  const runtime = createRuntime({
    agents: { default: agent },
    identify: singleUser(),
    store: sqliteStore(':memory:'),
    generateThreadNames: false,
    shutdownGraceSeconds: 0,
    openGenerativeUI: true,
  });
  const requests: string[] = [];
  const fallback = ({ url }: Request) => {
    const { pathname } = new URL(url);
    if (pathname === '/page.js' || pathname.startsWith('/assets/'))
      return new Response(readFileSync(join(built, pathname)), {
        headers: { 'content-type': 'text/javascript' },
      });
    if (pathname.startsWith('/private')) requests.push(pathname);
    return new Response(
      '<!doctype html><title>Host</title><input><script type="module" src="/page.js"></script>',
      {
        headers: { 'content-type': 'text/html', ...(csp && { 'content-security-policy': csp }) },
      },
    );
  };
  const server = await serve(runtime, { port: 0, fallback });
  const { origin } = new URL(server.url);
  const cdn = await startCdn();
  const context = await browser!.newContext({ viewport: { width: 640, height: 720 }, ...device });
  context.setDefaultTimeout(PATIENCE_MS);
  onTestFinished(async () => {
    await context.close();
    await server.close();
  });

  const query = JSON.stringify({ allowedOrigins: { scripts: [cdn.url], styles: [cdn.url] }, ...options });
  async function openTab() {
    const page = await context.newPage();
    await page.goto(`${origin}/?options=${encodeURIComponent(query)}`);
    await page.waitForFunction(() => (window as any).chat.snapshot.status !== 'loading');
    return viewOf(page);
  }
  const view = await openTab();
  const write = (piece: string) => void pieces.emit('piece', piece);
  const end = () => void pieces.emit('end');
  async function begin() {
    await view.page.evaluate(() => void (window as any).chat.send('Build it'));
    await expect.poll(() => pieces.listenerCount('piece')).toBe(1);
  }
  async function generate(args: object) {
    await begin();
    write(JSON.stringify(args));
    end();
    await view.page.waitForFunction(() => (window as any).chat.snapshot.status === 'idle');
  }
  return { ...view, origin, cdn, asked, requests, openTab, begin, write, end, generate };
}

function viewOf(page: Page) {
  const card = page.locator('[part=card]').last();
  const frame = card.frameLocator('iframe');
  return {
    page,
    card,
    frame,
    expectOutput: () => expect.poll(() => frame.locator('output').textContent()),
    expectErrors: () => expect.poll(() => card.locator('[part=error]').allTextContents()),
    height: async () => (await card.locator('iframe').boundingBox())!.height,
    calls: () => page.evaluate(() => (window as any).calls),
  };
}

/** Arguments for an interface whose code can `log` to its `<output>`, and `attempt` things. */
export const logging = (jsExpressions: string[], html = '') => ({
  css: '',
  html: `${html}<output></output>`,
  jsFunctions: `const { remote } = Websandbox.connection;
const log = (text) => document.querySelector('output').append(text + ';');
const attempt = async (action) => { try { log(JSON.stringify(await action())); } catch (error) { log(error.name === 'Error' ? error.message : error.name); } };`,
  jsExpressions,
});
