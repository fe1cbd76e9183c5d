import assert from 'node:assert/strict';
import { mainThreadTime, settled, timesOf, withPage } from '../harness/browser.js';
import { buildPage } from '../harness/build-page.js';
import { startRuntime } from '../harness/runtime.js';
import { runOf, textEvents } from '../workloads/events.js';
import { paced } from '../workloads/pace.js';
import { split } from '../workloads/text.js';
import { componentTree } from '../workloads/tree.js';

export const title =
  'a tree from a runtime’s WebSocket to components in Chromium, 25 deltas of 4 characters every 5 ms';
export const unit = 'kB';
export const sizes = [10, 100];
export const maxGrowth = 12;

const contender = (name) => async (size) => {
  let tree = componentTree(5);
  const files = await buildPage(name);
  const server = await startRuntime(
    (input) => paced(runOf(input, textEvents(split(JSON.stringify(tree)))), 5, 25),
    { fallback: ({ url }) => files(new URL(url).pathname) },
  );
  return withPage(server.url, undefined, async (page) => {
    await page.waitForFunction(() => window.send);
    // Compiling the code would weigh on the small tree most, and make the growth look small.
    await page.evaluate(() => window.send('Go').then(() => window.switchThread()));
    tree = componentTree(size);
    await settled(page);
    const time = await mainThreadTime(page, () => page.evaluate(() => window.send('Go')));
    assert.deepEqual(
      await page.locator('section p').allTextContents(),
      tree.ui.map(({ Card }) => Card.children[0].Note.props.text),
    );
    assert.equal(await page.locator('section label').count(), 2 * tree.ui.length);
    return timesOf(time);
  });
};

export const contenders = { React: contender('react-tree.jsx'), Angular: contender('angular-tree.js') };
