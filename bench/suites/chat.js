import assert from 'node:assert/strict';
import { streamIntoChat } from '../harness/chat-page.js';
import { article, ENDING } from '../workloads/markdown.js';

export const title = 'the ready-made chat in Chromium: 8 kB of Markdown as 2,000 deltas, 5 ms apart';
export const unit = 'messages';
export const sizes = [10, 1000];

const reply = article();
assert.equal(reply.length, 8000);

const matches = (pattern) => [...reply.matchAll(pattern)].map(([, text]) => text);

/** What each kind of element must say. The selectors assume only the HTML that Markdown stands for. */
const BLOCKS = {
  'h2:has-text("Part")': matches(/^## (.*)/gm),
  'p:has(code)': matches(/^(.* It has .*)/gm),
  'p code': matches(/, `(.*?)`/g),
  'p a[href^="https://example.com/"]': matches(/\[(.*?)\]\(/g),
  li: matches(/^- (.*)/gm),
  tr: matches(/^(\| \w.*)/gm),
  pre: matches(/^```ts\n([^`]*)```/gm),
  // A live region repeats the whole reply.
  [`p:has-text("${ENDING}"):not([aria-live] *):visible`]: [reply.split('\n').at(-1)],
};

/** Drops Markdown's marks, and the white space that a renderer is free to replace with elements. */
const bare = (text) => text.replace(/\(https:.*?\)|[\s*`|[\]]/g, '');

async function showsMarkdown(page) {
  for (const [selector, texts] of Object.entries(BLOCKS)) {
    const shown = await page.locator(selector).allTextContents();
    assert.deepEqual({ [selector]: shown.map(bare) }, { [selector]: texts.map(bare) });
  }
}

async function showsText(page) {
  assert.equal(await page.locator('p').last().textContent(), reply);
}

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
