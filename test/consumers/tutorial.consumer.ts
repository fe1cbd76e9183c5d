import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LLMock } from '@copilotkit/aimock';
import { expect, inject, onTestFinished, test } from 'vitest';
import { savePicture } from '../pictures.js';
import { freePort, launch } from '../processes.js';
import { ENV, run } from './run.js';
import { patched, readSteps, type Framework } from './tutorial.js';
import { say, visit } from './visit.js';

const DEV_SERVER = /^npm (run dev|start)/;
const RUNTIME = /tsx server\.mts$/;
/** npx would ask a reader whether to fetch these. Nobody is here to answer, so they are installed first. */
const SCAFFOLDERS = { React: 'create-vite@9.4.1', Angular: '@angular/cli@21.2.31' };

/** A terminal with a command that goes on running, until Ctrl+C or the end of the test. */
function terminal(ready: RegExp, env: object = {}) {
  let last: { command: string; cwd: string } | undefined;
  let stop = async () => {};
  onTestFinished(() => stop());
  async function start(command: string, cwd: string) {
    await stop();
    last = { command, cwd };
    const { child } = await launch('sh', ['-c', command], ready, {
      cwd,
      env: { ...ENV, ...env },
      detached: true,
    });
    const closed = once(child, 'close');
    stop = async () => {
      stop = async () => {};
      process.kill(-child.pid!, 'SIGINT');
      await closed;
    };
  }
  return { start, restart: () => start(last!.command, last!.cwd) };
}

/** Follows the page as it is written, but for the path of the package, the ports and the model's address. */
async function startReader(framework: Framework, modelUrl: string) {
  const [runtimePort, port] = [await freePort(), await freePort()];
  const page = readFileSync('docs/tutorial.md', 'utf8')
    .replaceAll('3000', String(runtimePort))
    .replace('/path/to/heddle-0.1.0.tgz', inject('source'));
  const steps = readSteps(framework, page);
  const runtime = terminal(/Heddle is at/, { OPENAI_BASE_URL: `${modelUrl}/v1` });
  const devServer = terminal(/Local:/);
  const above = mkdtempSync(join(inject('seed'), '..', 'tutorial-'));
  let cwd = join(above, 'empty');
  mkdirSync(cwd);
  writeFileSync(join(above, 'package.json'), '{}');
  await run(above, 'npm', 'install', SCAFFOLDERS[framework]);

  /** Enters the new app, which must not find packages above itself. */
  function enter(folder: string) {
    cwd = join(cwd, folder);
    rmSync(join(above, 'node_modules'), { recursive: true });
  }

  async function type(command: string) {
    if (command.startsWith('cd ')) enter(command.slice(3));
    else if (RUNTIME.test(command)) await runtime.start(command, cwd);
    else if (!DEV_SERVER.test(command)) await run(cwd, 'sh', '-c', command);
    else await devServer.start(`${command}${command.includes(' -- ') ? '' : ' --'} --port ${port}`, cwd);
  }

  async function follow(step: number) {
    for (const next of steps[step - 1]!) {
      if ('command' in next) await type(next.command);
      else {
        const path = join(cwd, next.file);
        writeFileSync(path, 'diff' in next ? patched(path, next.diff) : next.text);
      }
    }
  }

  const build = () => run(cwd, 'npm', 'run', 'build');
  return { url: `http://localhost:${port}`, stepCount: steps.length, follow, build, runtime, devServer };
}

test.each<Framework>(['React', 'Angular'])('the tutorial works in %s', async (framework) => {
  const model = new LLMock({ port: 0 });
  const soup = { Recipe: { props: { title: 'Soup', ingredients: ['leeks', 'stock'] } } };
  model.onMessage('dinner', { content: JSON.stringify({ ui: [soup] }) });
  await model.start();
  onTestFinished(() => model.stop());
  const reader = await startReader(framework, model.url);
  expect(reader.stepCount).toBe(7);

  for (const step of [1, 2, 3]) await reader.follow(step);
  const page = await visit(reader.url);
  const items = () => page.locator('aside li').allTextContents();
  const recipes = () => page.locator('.recipe > *').allTextContents();
  const pancakes = ['Pancakes', '2 eggs, 300 ml milk, 125 g flour'];
  await say(page, 'Hello');
  await page.locator('.assistant-message strong', { hasText: 'Add eggs' }).waitFor();

  /** The page is away meanwhile, so that it neither reloads under the test nor logs a lost connection. */
  async function reopenAfter(...changes: (() => Promise<void>)[]) {
    await page.goto('about:blank');
    for (const change of changes) await change();
    await page.goto(reader.url);
  }

  await reopenAfter(() => reader.follow(4), reader.devServer.restart);
  await say(page, 'Add eggs');
  await page.locator('.assistant-message', { hasText: 'the page says "Added eggs."' }).waitFor();
  expect(await items()).toEqual(['eggs']);

  await reopenAfter(() => reader.follow(5), reader.devServer.restart);
  await say(page, 'Show me a recipe');
  await expect.poll(recipes).toEqual(pancakes);

  await reopenAfter(() => reader.follow(6), reader.devServer.restart, reader.runtime.restart);
  const thread = (name: string) => page.getByRole('button', { name, exact: true });
  await thread('Add eggs').click();
  await page.getByText('add_item', { exact: true }).waitFor();
  expect(await items()).toEqual([]);
  await thread('Show me a recipe').click();
  await expect.poll(recipes).toEqual(pancakes);
  await say(page, 'Add flour');
  await page.locator('.assistant-message', { hasText: 'Added flour.' }).waitFor();
  expect(await items()).toEqual(['flour']);
  if (process.env.SAVE_PICTURE && framework === 'React') {
    await page.setViewportSize({ width: 1000, height: 640 });
    await savePicture('tutorial', page);
  }

  await reopenAfter(() => reader.follow(7));
  await say(page, 'What is for dinner?');
  await expect.poll(recipes).toEqual(['Soup', 'leeks, stock']);
  expect(JSON.stringify(model.getRequests()[0]!.body)).toContain('Add one item to the shopping list');

  // The app's build type-checks it too.
  expect(await reader.build()).toMatch(/built in|bundle generation complete/);
});
