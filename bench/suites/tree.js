import assert from 'node:assert/strict';
import { buildPage, mainThreadTime, paced, settled, withPage } from '../harness/browser.js';
import { startRuntime } from '../harness/runtime.js';
import { runOf, textEvents } from '../workloads/events.js';
import { split } from '../workloads/text.js';
import { componentTree } from '../workloads/tree.js';

export const title =
  'a tree from a runtime’s WebSocket to components in Chromium, 10 deltas of 4 characters every 5 ms';
export const unit = 'kB';
export const sizes = [10, 100];

const contender = (name) => async (size) => {
  const tree = componentTree(size);
  const files = await buildPage(name);
  const server = await startRuntime(
    (input) => paced(runOf(input, textEvents(split(JSON.stringify(tree)))), 5, 10),
    { fallback: ({ url }) => files(new URL(url).pathname) },
  );
  return withPage(server.url, undefined, async (page) => {
    await page.waitForFunction(() => window.send);
    await settled(page);
    const time = await mainThreadTime(page, () => page.evaluate(() => window.send('Go')));
    assert.deepEqual(
      await page.locator('section p').allTextContents(),
      tree.ui.map(({ Card }) => Card.children[0].Note.props.text),
    );
    assert.equal(await page.locator('section label').count(), 2 * tree.ui.length);
    return time;
  });
};

export const contenders = { React: contender('react-tree.jsx'), Angular: contender('angular-tree.js') };
