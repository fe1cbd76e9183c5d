import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createApp, type App } from './app.js';
import { expectToolAndComponent, serveStatic, visit } from './visit.js';

interface Framework {
  /** Its folder in apps/, and the extension of its components. */
  name: 'vue' | 'svelte';
  packages: string[];
  /** The command that checks types, and prints a line for each mistake. */
  check: [command: string, ...args: string[]];
  /** Tags that each have one mistake. */
  mistakes: string[];
  /** A component with this markup. */
  toComponent(markup: string): string;
  /** The app's files that the manual shows. */
  recipes: string[];
}

/** What an app must do whose framework has no binding, and uses the custom elements and the headless client. */
export function testElements({ name, packages, check, mistakes, toComponent, recipes }: Framework) {
  let app: App;
  beforeAll(async () => {
    app = await createApp(name, [...packages, 'vite@8.4.4', 'typescript@5.9.3']);
  });

  test('type-checks, libraries included, with no peer', async () => {
    expect(app.peers).toEqual([]);
    expect(await app.run(...check)).not.toMatch(/error TS|ERROR |WARNING /);
  });

  test('has a type error for each wrong attribute, property and listener', async () => {
    const files = mistakes.map((_, at) => `Wrong${at}.${name}`);
    const pathOf = (file: string) => join(app.folder, 'src', file);
    files.forEach((file, at) => writeFileSync(pathOf(file), toComponent(mistakes[at]!)));
    onTestFinished(() => files.forEach((file) => rmSync(pathOf(file))));
    const output = await app.run(...check).catch((error: Error) => error.message);
    expect(mistakes.filter((_, at) => !output.includes(files[at]!))).toEqual([]);
  });

  test('builds without a warning, and chats with its own components as cards', async () => {
    expect(await app.run('vite', 'build', '--logLevel', 'warn')).toBe('');
    const page = await visit(await serveStatic(app, 'dist'));
    const text = (selector: string) => expect.poll(() => page.locator(selector).textContent());
    await expectToolAndComponent(page);
    await text('#status').toBe('idle');
    await text('#threads').toBe('1');
    await page.locator('.card').click();
    await text('.card').toBe('20% complete 1');

    const header = page.locator('heddle-chat .header');
    expect([
      await header.isVisible(),
      await page.locator('heddle-chat [aria-pressed]:visible').count(),
    ]).toEqual([false, 0]);
    await page.locator('#header').check();
    await header.waitFor();
    await text('.card').toBe('20% complete 1');
  });

  test.each(recipes)('the manual shows %s as it is here', (file) => {
    const recipe = readFileSync(join(app.folder, file), 'utf8');
    expect(readFileSync('docs/vue-and-svelte.md', 'utf8')).toContain(recipe);
  });
}
