import { beforeAll, expect, test } from 'vitest';
import { createApp, type App } from './app.js';
import { expectToolAndComponent, say, serveStatic, startHeddle, visit } from './visit.js';

let app: App;
beforeAll(async () => {
  app = await createApp('html');
});

test('a plain page chats through `heddle serve`, and has its thread after a reload', async () => {
  expect(app.peers).toEqual([]);
  const page = await visit(await serveStatic(app, '.'));
  await expectToolAndComponent(page);
  await page.reload();
  await expect.poll(() => page.getByRole('note').allTextContents()).toEqual(['The tool said: dimmed to 20']);
});

test("the command's own page chats", async () => {
  const page = await visit(await startHeddle(app));
  await say(page, 'Hello');
  await expect.poll(() => page.locator('.markdown').allInnerTexts()).toEqual(['Scripted reply']);
});
