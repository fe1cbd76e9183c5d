import type { Browser, Locator, Page, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import type { Model } from '../demo/scripted/turn.js';
import { buildAssets, type Assets } from '../demo/server/assets.js';
import { startDemo } from '../demo/server/start.js';
import { hasChromium, launchChromium } from './chromium.js';
import { PATIENCE_MS } from './patience.js';
import { gate, scratchFile } from './runtime.js';

export { hasChromium };
export const FRAMEWORKS = ['react', 'angular'];

let assets: Assets;
let browser: Browser | undefined;

beforeAll(async () => {
  if (!hasChromium) return;
  assets = inject('demoAssets') ?? (await buildAssets());
  browser = await launchChromium();
});
afterAll(() => browser?.close());

interface Options extends BrowserContextOptions {
  readonly model?: Model;
  readonly allow?: RegExp;
  /** With `false`, the model gets only the chat's own requests. */
  readonly namesThreads?: boolean;
}

/**
 * Starts the demos on a free port with a scratch database, and opens a page. The scripted model runs at full
 * speed unless it is held. Any error or warning in a tab fails the test, except those that `allow` matches.
 */
export async function openDemo(path: string, { model, allow, namesThreads, ...options }: Options = {}) {
  let hold: { text: string; wait: Promise<void> } | undefined;
  const pace = (written: string) => (hold && written.includes(hold.text) ? hold.wait : undefined);
  const settings = { database: scratchFile(), assets, model, pace, namesThreads };
  let server = await startDemo({ ...settings, port: 0 });
  const { url } = server;

  const problems: string[] = [];
  const context = await browser!.newContext({ baseURL: url, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  context.on('weberror', (event) => problems.push(String(event.error().stack)));
  context.on('console', (message) => {
    if (/error|warning/.test(message.type()) && !allow?.test(message.text())) problems.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    await server.close();
    expect(problems).toEqual([]);
  });

  async function openTab(target = path): Promise<Page> {
    const page = await context.newPage();
    await page.goto(target);
    return page;
  }

  return {
    url,
    page: await openTab(),
    openTab,
    /** Pauses the scripted model once a reply includes `text`, until the returned function is called. */
    holdAt(text: string): () => void {
      const { wait, open } = gate();
      hold = { text, wait };
      return open;
    },
    /** Stops the server. The returned function starts it again, on the same port and database. */
    async stopServer(): Promise<() => Promise<void>> {
      await server.close();
      return async () => void (server = await startDemo({ ...settings, port: Number(new URL(url).port) }));
    },
  };
}

export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

/** Polls the texts of whatever a locator matches. */
export const expectTexts = (locator: Locator) => expect.poll(() => locator.allInnerTexts());

export async function say(page: Page, text: string): Promise<void> {
  const box = page.getByRole('textbox', { name: 'Message', exact: true });
  await box.fill(text);
  await box.press('Enter');
}

/** Says something in a hand-built chat, and waits until the answer is whole and includes `expected`. */
export async function ask(page: Page, text: string, expected: string): Promise<void> {
  await say(page, text);
  await answered(page, expected);
}

export const answered = (page: Page, expected: string) =>
  page.locator('.chat[data-status=idle] .message').last().filter({ hasText: expected }).waitFor();
