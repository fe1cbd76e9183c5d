import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { scriptedAgent } from 'heddle/testing';
import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { serveAgent } from '../backends.js';
import { launchChromium } from '../chromium.js';
import { listen } from '../runtime.js';
import type { App } from './app.js';

/** An AG-UI endpoint that calls `dim`, draws its result in a `Note`, and fails when told to. */
export const startAgent = () =>
  serveAgent(
    scriptedAgent(({ messages }) => {
      const { role, content } = messages.at(-1)!;
      if (role === 'tool') return { ui: [{ Note: { props: { text: `The tool said: ${content}` } } }] };
      if (content === 'Dim the light') return { tool: 'dim', args: { level: 20 } };
      return content === 'Fail' ? { error: 'Scripted failure' } : 'Scripted reply';
    }),
  );

/** The app's own `heddle serve`, in front of that agent. */
export const startHeddle = async (app: App, ...args: string[]) =>
  app.start('heddle', ['serve', '--port', '0', '--agent', await startAgent(), ...args]);

/** Serves a folder, with `heddle serve` on another origin, which the files know as localhost:3000. */
export async function serveStatic(app: App, folder: string) {
  const { url } = await listen(async (request, response) => {
    const { pathname } = new URL(request.url!, 'http://localhost');
    const file = join(app.folder, folder, pathname === '/' ? 'index.html' : pathname);
    const text = await readFile(file, 'utf8').catch(() => undefined);
    response.writeHead(text === undefined ? 404 : 200, {
      'content-type': file.endsWith('.js') ? 'text/javascript' : 'text/html',
    });
    response.end(text?.replaceAll('http://localhost:3000', runtime));
  });
  const runtime = await startHeddle(app, '--origin', new URL(url).origin);
  return url;
}

/** Opens a page in Chromium. Any error or warning in it fails the test. */
export async function visit(url: string) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(String(error.stack)));
  page.on('console', (message) => /error|warning/.test(message.type()) && problems.push(message.text()));
  onTestFinished(async () => {
    const seen = [...problems];
    await browser.close();
    expect(seen).toEqual([]);
  });
  page.setDefaultTimeout(90_000);
  await page.goto(url);
  return page;
}

export async function say(page: Page, text: string) {
  const box = page.getByRole('textbox', { name: 'Message', exact: true });
  await box.fill(text);
  await box.press('Enter');
}

/** The tool runs in the page, and its result comes back from the agent in the app's component. */
export async function expectToolAndComponent(page: Page) {
  await expect.poll(() => page.locator('#level').textContent()).toBe('100');
  await say(page, 'Dim the light');
  await expect.poll(() => page.getByRole('note').allTextContents()).toEqual(['The tool said: dimmed to 20']);
  expect(await page.locator('#level').textContent()).toBe('20');
}

/** With two copies of the core, a binding's error would be no instance of the class that `heddle` exports. */
export async function expectOneCore(page: Page) {
  await say(page, 'Fail');
  await expect.poll(() => page.locator('#failure').textContent()).toBe('run-failed');
}
