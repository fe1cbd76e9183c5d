import assert from 'node:assert/strict';
import { withChat } from '../harness/chat-page.js';
import { article, ENDING } from '../workloads/markdown.js';
import { split } from '../workloads/text.js';

export const title = 'the ready-made chat in Chromium: 5 kB of Markdown as 1,250 deltas, 5 ms apart';
export const unit = 'messages';
export const sizes = [10, 1000];
export const isSlow = (_name, messages) => messages > 10;

const reply = article();
assert.equal(reply.length, 5000);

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
  'math mfrac': matches(/\\frac(\S+ \+ \S+)/g),
  // A live region repeats the whole reply.
  [`p:has-text("${ENDING}"):not([aria-live] *):visible`]: [reply.split('\n').at(-1)],
};

/** Drops the marks of Markdown and TeX, and the white space that a renderer is free to replace with elements. */
const bare = (text) => text.replace(/\(https:.*?\)|[\s*`|[\]{}]/g, '');

const isColoured = (code) =>
  new Set([...code.querySelectorAll('span')].map((span) => window.getComputedStyle(span).color)).size > 2;

async function showsMarkdown(page) {
  for (const [selector, texts] of Object.entries(BLOCKS)) {
    const shown = await page.locator(selector).allTextContents();
    assert.deepEqual({ [selector]: shown.map(bare) }, { [selector]: texts.map(bare) });
  }
  for (const code of await page.locator('pre').all()) {
    // A chat may leave code plain while it is off screen.
    await code.scrollIntoViewIfNeeded();
    await page.waitForFunction(isColoured, await code.elementHandle());
  }
}

async function showsText(page) {
  assert.equal(await page.locator('p').last().textContent(), reply);
}

const contender = (name, check) => (messages) =>
  withChat(name, messages, async (page, answer) => {
    const time = await answer(split(reply));
    await check(page);
    return time;
  });

export const contenders = {
  Heddle: contender('heddle-chat.jsx', showsMarkdown),
  CopilotChat: contender('copilot-chat.jsx', showsMarkdown),
  'assistant-ui': contender('assistant-ui-chat.jsx', showsMarkdown),
  'Floor (plain text)': contender('plain-chat.js', showsText),
};

export const targets = (of) => [
  { name: 'Heddle ÷ floor', value: of('Heddle') / of('Floor (plain text)'), atMost: 1.25 },
  {
    name: 'CopilotChat’s script ÷ Heddle’s',
    value: of('CopilotChat', 'script ms') / of('Heddle', 'script ms'),
    atLeast: 5,
  },
  { name: 'Heddle’s count of long tasks', value: of('Heddle', 'long tasks'), atMost: 0 },
];
