import assert from 'node:assert/strict';
import { streamIntoChat } from '../harness/chat-page.js';
import { article, ENDING } from '../workloads/markdown.js';

export const title = 'the ready-made chat in Chromium: 8 kB of Markdown as 2,000 deltas, 5 ms apart';
export const unit = 'messages';
export const sizes = [10, 1000];

const reply = article();
assert.equal(reply.length, 8000);

const BLOCKS = { 'h2:has-text("Part")': 10, 'li:has-text("Row")': 30, table: 5, 'code:has-text("weave")': 5 };

/** CopilotChat often ends without some blocks, even after a wait, so these are counted, and only Heddle must have all. */
async function countMissing(page) {
  let missing = (await page.getByText(ENDING).first().isVisible()) ? 0 : 1;
  for (const [selector, count] of Object.entries(BLOCKS))
    missing += Math.abs(count - (await page.locator(selector).count()));
  return { 'blocks missing': missing };
}

async function showsMarkdown(page) {
  const result = await countMissing(page);
  assert.equal(result['blocks missing'], 0);
  return result;
}

async function showsText(page) {
  assert.equal(await page.locator('p').last().textContent(), reply);
  return { 'blocks missing': 0 };
}

const contender = (name, check) => (messages) => streamIntoChat(name, { messages, reply, check });

export const contenders = {
  Heddle: contender('heddle-chat.jsx', showsMarkdown),
  CopilotChat: contender('copilot-chat.jsx', countMissing),
  'Floor (plain text)': contender('plain-chat.js', showsText),
};

export const targets = (of) => [
  { name: 'Heddle ÷ floor', value: of('Heddle') / of('Floor (plain text)'), atMost: 1.5 },
  {
    name: 'CopilotChat’s script ÷ Heddle’s',
    value: of('CopilotChat', 'script ms') / of('Heddle', 'script ms'),
    atLeast: 5,
  },
  { name: 'Heddle’s count of long tasks', value: of('Heddle', 'long tasks'), atMost: 0 },
];
