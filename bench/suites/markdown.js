import assert from 'node:assert/strict';
import { streamIntoChat } from '../harness/chat-page.js';
import { ENDING, longCode, longList } from '../workloads/markdown.js';

export const title = 'one long Markdown block in the ready-made chat, 40 characters every 5 ms';
export const unit = 'lines';
export const sizes = [150, 1500];

const contender = (write, countLines) => (size) =>
  streamIntoChat('heddle-chat.jsx', {
    messages: 10,
    reply: write(size),
    deltaLength: 40,
    async check(page) {
      assert.equal(await page.getByText(ENDING).first().isVisible(), true);
      assert.equal(await countLines(page), size);
    },
  });

export const contenders = {
  'a code block': contender(
    longCode,
    async (page) => (await page.locator('pre code').textContent()).trim().split('\n').length,
  ),
  'a list': contender(longList, (page) => page.locator('li').count()),
};
