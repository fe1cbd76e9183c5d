import assert from 'node:assert/strict';
import { timesOf } from '../harness/browser.js';
import { withChat } from '../harness/chat-page.js';
import { BLOCKS, ENDING } from '../workloads/markdown.js';
import { split } from '../workloads/text.js';

export const title = 'one kind of Markdown block in the ready-made chat, about two lines every 5 ms';
export const unit = 'lines';
export const sizes = [150, 1500];
export const maxGrowth = 12;

/** Every kind takes as many deltas for a line, and so as many frames. */
function deltasOf(write, lines) {
  const text = `${write(lines)}\n\n${ENDING}`;
  return split(text, Math.ceil(text.length / (lines / 2)));
}

const contender = (write, countLines) => (lines) =>
  withChat('heddle-chat.jsx', 10, async (page, reply) => {
    // Loading and compiling the code would weigh on the short reply most, and make the growth look small.
    await reply(deltasOf(write, 100));
    const time = await reply(deltasOf(write, lines));
    const shown = page.locator('[part~=markdown]').last();
    assert.ok((await shown.textContent()).endsWith(ENDING));
    assert.equal(await countLines(shown), lines);
    return timesOf(time);
  });

const count = (selector) => (shown) =>
  shown.evaluate((element, each) => element.querySelectorAll(each).length, selector);

export const contenders = {
  paragraphs: contender(BLOCKS.paragraphs, count('p > strong')),
  'a list': contender(BLOCKS.list, count('li')),
  'a nested list': contender(BLOCKS.nestedList, count('li')),
  code: contender(
    BLOCKS.code,
    async (shown) => (await shown.locator('pre code').textContent()).trim().split('\n').length,
  ),
  'a table': contender(BLOCKS.table, count('tbody tr')),
  'a quote': contender(BLOCKS.quote, count('blockquote p')),
  maths: contender(BLOCKS.maths, count('math')),
};
