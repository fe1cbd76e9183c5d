// @vitest-environment jsdom
import { createRequire } from 'node:module';
import { createMarkdown } from 'heddle/vanilla';
import { expect, test } from 'vitest';

const { tests: examples } = createRequire(import.meta.url)('commonmark-spec') as {
  tests: { markdown: string; html: string; number: number; section: string }[];
};

const BASE = 'https://base.example/';
document.head.append(Object.assign(document.createElement('base'), { href: BASE }));

/** A node's structure and text, without what Heddle adds for a chat: wrappers, breaks and paragraphs in items. */
function outline(node: Node): string {
  if (!(node instanceof Element)) return node.textContent!;
  const { localName: tag } = node;
  if (tag === 'br') return '\n';
  if (tag === 'pre') return `<pre>${JSON.stringify(node.textContent)}</pre>`;
  let inner = [...node.childNodes].map(outline).join('');
  if (!node.matches('a, em, strong, del, code')) inner = inner.trim();
  if (node.matches('div, li > p, label')) return `\n${inner}\n`;
  const attributes = ['href', 'src', 'alt', 'start', 'align', 'checked', ...(tag === 'a' ? ['title'] : [])]
    .filter((name) => node.hasAttribute(name))
    .map((name) => {
      const value = node.getAttribute(name)!;
      return ` ${name}=${/href|src/.test(name) ? unescape(new URL(value, BASE).href) : value}`;
    });
  const element = `<${tag}${attributes.join('')}>${inner}</${tag}>`;
  return node.matches('a, em, strong, del, code, img') ? element : `\n${element}\n`;
}

const tidy = (element: Element) =>
  outline(element)
    .replace(/<pre>.*<\/pre>|\s+/g, (match) => (match.trim() ? match : match.includes('\n') ? '\n' : ' '))
    .trim();

function drawn(text: string) {
  const markdown = createMarkdown({ imageOrigins: [BASE, 'https://example.com'] });
  markdown.update(text);
  return tidy(markdown.element);
}

const parsed = (html: string) =>
  tidy(
    Object.assign(document.createElement('div'), {
      innerHTML: html.replaceAll('\n</code></pre>', '</code></pre>'),
    }),
  );

/** The examples in which Heddle differs, by the reason. */
const DEPARTURES = {
  'HTML stays text': [21, 31, 201, 308, 309, 344, 475, 476, 477, 491, 494, 524, 536, 642, 643],
  'only safe schemes are links': [596, 598, 599, 601],
  'a bare URL or address is a link': [602, 608, 611, 612],
  'the browser reads URLs': [202, 502, 603],
  'signs of formulas and paths are no marks': [12, 83, 278, 355, 356, 370, 411, 416, 429, 495, 498, 606],
  'bold needs no space beside its punctuation': [380],
  'a definition is one line with an address, and shows unless a link uses it': [
    193, 194, 195, 196, 198, 200, 203, 204, 207, 208, 210, 213, 214, 217, 317, 540, 541, 544, 545, 549, 573,
    576, 577,
  ],
  'two labels with an address each are two links': [565, 571],
  'two spaces nest a line under an item': [257, 276, 297, 311, 313],
  'the words after a fence, and the address of an empty link, show': [143, 146, 484],
};

test('reads the examples of the CommonMark specification', () => {
  const tabs = (text: string) => text.replaceAll('→', '\t');
  const compared = examples.filter(({ section }) => !section.includes('HTML'));
  const different = compared.filter(({ markdown, html }) => drawn(tabs(markdown)) !== parsed(tabs(html)));
  expect(compared).toHaveLength(588);
  expect(new Set(different.map(({ number }) => number))).toEqual(new Set(Object.values(DEPARTURES).flat()));
});

test.each([
  ['~~gone~~, from ~5 to ~10', '<p><del>gone</del>, from ~5 to ~10</p>'],
  ['- [x] done\n- [ ] *open*', '<ul><li><input checked> done</li><li><input> <em>open</em></li></ul>'],
  [
    '(see https://a.example/b_(c)_d).',
    '<p>(see <a href="https://a.example/b_(c)_d">https://a.example/b_(c)_d</a>).</p>',
  ],
  [
    '**www.a.example**: 見て。',
    '<p><strong><a href="http://www.a.example">www.a.example</a></strong>: 見て。</p>',
  ],
  ['https://a.example。次', '<p><a href="https://a.example">https://a.example</a>。次</p>'],
  ['[https://a.example](https://b.example)', '<p><a href="https://b.example">https://a.example</a></p>'],
  ['me@a.example, vite@8.1.0', '<p><a href="mailto:me@a.example">me@a.example</a>, vite@8.1.0</p>'],
  ['&notice; &not;', '<p>&amp;notice; ¬</p>'],
  ['a | b\n---|---|---', '<p>a | b\n---|---|---</p>'],
  [
    'Sizes:\n| a | b |\n|:-:|-|\n| `x\\|y` | 1<br>2 | extra |\nshort\n> end',
    '<p>Sizes:</p><table><thead><tr><th align="center">a</th><th>b</th></tr></thead><tbody><tr><td align="center"><code>x|y</code></td><td>1\n2 | extra</td></tr><tr><td align="center">short</td><td></td></tr></tbody></table><blockquote><p>end</p></blockquote>',
  ],
])('reads what models write beyond it: %j', (text, html) => {
  expect(drawn(text)).toBe(parsed(html));
});

test.each(['*a ', 'a* ', '*a_ ', '[', '[a](', '[a](b "', '<a', '~', 'a.', '|', '&a'])(
  'shows 100 kB of an unclosed %j as it is',
  (piece) => {
    const text = `x ${piece.repeat(100_000 / piece.length)}x`;
    const markdown = createMarkdown();
    markdown.update(text);
    expect(markdown.element.textContent).toBe(text);
  },
);

test.each(['*a **b ', '[[a](', '`a``', '<a <', 'www.a(', 'a@', '> a\nb\n', '- > ', '[ ' + ' '.repeat(999)])(
  'loses no word of 50 kB of %j',
  (piece) => {
    const text = `${piece.repeat(50_000 / piece.length)}end`;
    const markdown = createMarkdown();
    markdown.update(text);
    expect(markdown.element.textContent.replace(/[^a-z]/g, '')).toBe(text.replace(/[^a-z]/g, ''));
  },
);

test('reads a paragraph with thousands of marks in stretches, and leaves alone only a word with too many', () => {
  const markdown = createMarkdown();
  markdown.update(`${'**Name:** [a](https://a.example)\n'.repeat(500)}${'*a,'.repeat(2000)}*b*`);
  const count = (tag: string) => markdown.element.querySelectorAll(tag).length;
  expect([count('strong'), count('a'), count('br'), count('em')]).toEqual([500, 500, 500, 0]);
});

test('reads emphasis beside Chinese and Japanese punctuation', () => {
  expect(drawn('**注意：**これは**「大事」**です')).toBe(
    parsed('<p><strong>注意：</strong>これは<strong>「大事」</strong>です</p>'),
  );
});
