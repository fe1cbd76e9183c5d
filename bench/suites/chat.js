import assert from 'node:assert/strict';
import { streamIntoChat } from '../harness/chat-page.js';
import { article, ENDING } from '../workloads/markdown.js';

export const title = 'the ready-made chat in Chromium: 8 kB of Markdown as 2,000 deltas, 5 ms apart';
export const unit = 'messages';
export const sizes = [10, 1000];

const reply = article();
assert.equal(reply.length, 8000);

async function showsMarkdown(page) {
  assert.equal(await page.getByText(ENDING).first().isVisible(), true);
  const counts = ['h2:has-text("Part")', 'li:has-text("Row")', 'table', 'code:has-text("weave")'].map(
    (selector) => page.locator(selector).count(),
  );
  assert.deepEqual(await Promise.all(counts), [10, 30, 5, 5]);
}

const showsText = async (page) => assert.equal(await page.locator('p').last().textContent(), reply);

const contender = (name, check) => (messages) => streamIntoChat(name, { messages, reply, check });

export const contenders = {
  Heddle: contender('heddle-chat.jsx', showsMarkdown),
  CopilotChat: contender('copilot-chat.jsx', showsMarkdown),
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
