// @vitest-environment jsdom
import { createMarkdown, type MarkdownOptions } from 'heddle/vanilla';
import { expect, test, vi } from 'vitest';
import { drawn as draw, many } from '../../test/markdown.js';

const drawn = (text: string, options?: MarkdownOptions) => draw(text, true, options);
const LONG = {
  list: (count: number) => many(count, (i) => `${i + 3}. item **${i}**${i % 7 ? '' : '\n    - inner\n'}`),
  table: (count: number) => `| a | b |\n|:-|-:|\n${many(count, (i) => `| ${i} | \`x\` |`)}`,
  code: (count: number) => `\`\`\`py\n${many(count, (i) => (i % 9 ? `  __init__(${i}*3)` : ''))}\n\`\`\``,
};
const BLOCKS = [
  'It is 2*3, or *so* they say, in a line that is long enough.',
  '`__init__` and [a link](https://example.com/?a=1&amp;b=2) &copy;',
  '# Title',
  'Title\n===',
  '> quoted\n> - list',
  '- [x] done\n- [ ] open',
  '---',
  '    indented',
  '<div>\nhtml\n</div>',
  LONG.list(9),
  LONG.table(7),
  LONG.code(140),
];

test('draws blocks and spans as plain elements', () => {
  const element = drawn(BLOCKS.join('\n\nand\n\n'));
  expect(element.querySelector('p')!.innerHTML).toBe(
    'It is 2*3, or <em>so</em> they say, in a line that is long enough.',
  );
  expect(element.querySelector('a')!.href).toBe('https://example.com/?a=1&b=2');
  expect(element.textContent).toContain('__init__ and a link ©');
  const counts = [
    'h1',
    'blockquote li',
    'input:checked',
    'ol[start="3"] > li',
    'tbody tr',
    'td[align=right]',
  ].map((each) => element.querySelectorAll(each).length);
  expect(counts).toEqual([2, 1, 1, 9, 7, 7]);
  expect([...element.querySelectorAll('pre')].at(-1)!.textContent).toBe(LONG.code(140).slice(6, -4));
});

test('keeps finished nodes and the selection while text streams a character at a time', () => {
  const text = `First **block** here.\n\n${LONG.table(3)}\n\n${LONG.list(5)}\n\nSee [it].\n\n${'more '.repeat(20)}\n\n[it]: https://example.com`;
  const markdown = createMarkdown();
  document.body.append(markdown.element);
  markdown.update(text.slice(0, 20), false);
  const bold = markdown.element.querySelector('strong')!;
  getSelection()!.setBaseAndExtent(bold.firstChild!, 1, bold.nextSibling!, 3);
  for (let length = 20; length <= text.length; length++) markdown.update(text.slice(0, length), false);
  const blocks = [...markdown.element.children];
  markdown.update(text);
  expect([
    bold.isConnected,
    getSelection()!.toString(),
    blocks.every(({ isConnected }) => isConnected),
  ]).toEqual([true, 'lock he', true]);
  expect(markdown.element.querySelector('a')!.textContent).toBe('it');
});

test('gives a list the direction of its text', () => {
  expect(drawn('- שלום\n- עולם').querySelector('ul')!.matches(':dir(rtl)')).toBe(true);
});

test('leaves HTML and script links inert', () => {
  const links = [
    'javascript:alert(1)',
    'JaVa&#115;cript:alert(1)',
    'java&Tab;script:alert(1)',
    'data:text/html,x',
    'vbscript:x',
  ];
  const element = drawn(
    `<script>alert(1)</script>\n\nA <img src=x onerror=alert(1)> <javascript:alert(1)> &lt;b&gt;\n\n${links.map((each) => `[x](${each}) ![y](${each})`).join(' ')}`,
  );
  expect([...element.querySelectorAll('*')].map(({ localName }) => localName)).toEqual(['p', 'p', 'p']);
  expect(element.textContent).toContain('<img src=x onerror=alert(1)>');
});

test('loads images only from allowed origins', () => {
  const element = drawn(
    '![a](https://cdn.example/a.png) ![b](https://cdn.example.other.example/?secret) ![c](/c.png)',
    { imageOrigins: ['https://cdn.example'] },
  );
  expect([...element.querySelectorAll('img, a')].map(({ localName }) => localName)).toEqual([
    'img',
    'a',
    'a',
  ]);
});

test('highlights a code block once, when it is finished, and gives its header the code', async () => {
  const highlight = vi.fn(async (code: string) =>
    Object.assign(document.createElement('mark'), { textContent: code }),
  );
  let copy!: () => string;
  const markdown = createMarkdown({
    highlight,
    codeHeader: (code) => ((copy = code), document.createElement('header')),
  });
  const text = `${LONG.code(150)}\n\nThat is all.`;
  for (let length = 0; length <= text.length; length += 3) markdown.update(text.slice(0, length), false);
  markdown.update(text);
  const code = LONG.code(150).slice(6, -4);
  await expect.poll(() => markdown.element.querySelector('header + pre mark')?.textContent).toBe(code);
  expect([highlight.mock.calls, copy()]).toEqual([[[code, 'py']], code]);
});

test('shows text that nests too deeply to read as it is', () => {
  const text = `${'>'.repeat(20_000)} deep`;
  expect(drawn(text).textContent).toBe(text);
});
