import { expect, test } from 'vitest';
import { createApp } from './app.js';
import { expectOneCore, expectToolAndComponent, say, serveStatic, visit } from './visit.js';

const ANGULAR = ['build', 'cli', 'common', 'compiler', 'compiler-cli', 'core', 'platform-browser', 'router'];
const PACKAGES = [
  ...ANGULAR.map((name) => `@angular/${name}@21`),
  'rxjs@7',
  'tslib@2',
  'typescript@5.9',
  'zod@4',
];

test('the Angular CLI builds for production with no warning and no other peer, and it chats', async () => {
  const app = await createApp('angular', PACKAGES);
  expect(app.peers).toEqual(['@angular/core']);
  // The build also type-checks, libraries and templates included.
  expect(await app.run('ng', 'build')).not.toMatch(/warning/i);

  const page = await visit(await serveStatic(app, 'dist/app/browser'));
  await expectToolAndComponent(page);
  await expectOneCore(page);
});

/** Text that only the styles or the code of each view have. */
const MARKS = { chat: '.drop-hint', threadList: 'alertdialog', markdown: '.code-header' };

test('the views load with the lazy route that shows them', async () => {
  const app = await createApp('angular', PACKAGES);
  expect(await app.run('ng', 'build', '--configuration', 'production,lazy')).not.toMatch(/warning/i);

  const page = await visit(await serveStatic(app, 'dist/app/browser'));
  async function viewsLoaded() {
    const code = await page.evaluate(async () => {
      const scripts = performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.js'));
      return (await Promise.all(scripts.map(async ({ name }) => (await fetch(name)).text()))).join();
    });
    return Object.entries(MARKS).flatMap(([view, mark]) => (code.includes(mark) ? view : []));
  }
  await expect.poll(() => page.locator('#status').textContent()).toBe('resolved');
  expect(await viewsLoaded()).toEqual([]);

  await page.getByRole('link', { name: 'Help' }).click();
  await say(page, 'Hello');
  await page.locator('.assistant-message').getByText('Scripted reply').waitFor();
  expect(await viewsLoaded()).toEqual(Object.keys(MARKS));
});
