// @vitest-environment jsdom
import fc from 'fast-check';
import { createMarkdown } from 'heddle/vanilla';
import { beforeAll, expect, test, vi } from 'vitest';
import { drawn, loadLibraries, many, sketch } from '../../test/markdown.js';
import * as lexer from './lexer.js';

beforeAll(loadLibraries);

/** What a model writes, and what a reader must get of it. */
interface Written {
  readonly text: string;
  readonly meaning: string;
}

const same = (text: string) => ({ text, meaning: text });
const wrapped =
  (open: string, close = open) =>
  ({ text, meaning }: Written) => ({ text: open + text + close, meaning });
const joined = (gap: string) => (parts: Written[]) => ({
  text: parts.map(({ text }) => text).join(gap),
  meaning: parts.map(({ meaning }) => meaning).join(''),
});
const some = (each: fc.Arbitrary<Written>, gap: string, maxLength: number) =>
  fc.array(each, { minLength: 1, maxLength }).map(joined(gap));
const under =
  (first: string, rest: string) =>
  ({ text, meaning }: Written) => ({
    text: first + text.replaceAll('\n', `\n${rest}`),
    meaning,
  });

const word = fc
  .constantFrom('word', 'Zürich', '日本語', 'שלום', '😀', 'a<b', 'R&D', 'snake_case', 'x=1')
  .map(same);
const signs = fc
  .constantFrom('2*3*4', '__init__.py', 'C:\\me\\.ssh', 'src/**/*.ts', '$5,', '$HOME', 'a[i]', 'count(*)')
  .map(same);
const words = some(word, ' ', 3);
const tex = fc.constantFrom('a_1 * b_2', '\\hat{y}_i = x_{j}', 'P(a|b)', 'x').map(same);
const span = fc.oneof(
  words,
  signs,
  ...['**', '*', '__', '~~'].map((mark) => words.map(wrapped(mark))),
  fc.constantFrom('a | b', '*x*', '<i>', '$y$').map(same).map(wrapped('`')),
  words.map(wrapped('[', '](https://a.example/whole)')),
  fc.constant(same('https://a.example/whole')),
  tex.map(wrapped('$')),
  tex.map(wrapped('\\(', '\\)')),
);
const line = some(span, ' so ', 5).map(({ text, meaning }) => ({ text: `So ${text}`, meaning }));
const row = fc.tuple(line, line).map(joined(' | ')).map(wrapped('| ', ' |'));
const { block } = fc.letrec<{ block: Written }>((tie) => ({
  block: fc.oneof(
    { maxDepth: 2 },
    some(line, '\n', 6),
    line.map(wrapped('## ', '')),
    some(fc.oneof(signs, word), '\n', 4).map(wrapped('```py\n', '\n```')),
    some(tex, '\n', 2).map(wrapped('$$\n', '\n$$')),
    fc.tuple(row, some(row, '\n', 4)).map(joined('\n|---|--:|\n')),
    some(tie('block'), '\n\n', 3).map(under('> ', '> ')),
    ...['- ', '1. '].map((marker) =>
      some(fc.tuple(line, tie('block')).map(joined('\n\n')).map(under(marker, '  ')), '\n', 3),
    ),
  ),
}));
const reply = some(block, '\n\n', 4).filter(({ text }) => text.length < 900);

/** All that a reader gets, with maths as its TeX. The words that join the parts are left out. */
function meaningOf(node: Node): string {
  if (node instanceof Text) return node.data;
  return (node as Element).getAttribute('alttext') ?? [...node.childNodes].map(meaningOf).join('');
}
const bare = (text: string) => text.replace(/\s|so/gi, '');

test('loses and changes nothing that a model wrote, wherever the reply is split', () => {
  fc.assert(
    fc.property(reply, fc.constantFrom('\n', '\r\n'), ({ text: written, meaning }, lineEnd) => {
      const text = written.replaceAll('\n', lineEnd);
      const markdown = createMarkdown();
      for (let length = 1; length <= text.length; length++) {
        const start = text.slice(0, length);
        markdown.update(start, false);
        for (const { href } of markdown.element.querySelectorAll('a'))
          expect(href, start).toBe('https://a.example/whole');
        // What was folded away reads as it would in one piece.
        if (/\s$/.test(start)) expect(sketch(markdown.element), start).toBe(sketch(drawn(start, false)));
      }
      markdown.update(text);
      expect(bare(meaningOf(markdown.element))).toBe(bare(meaning));
      expect(markdown.element.isEqualNode(drawn(text))).toBe(true);
    }),
    { seed: 15, numRuns: 30 },
  );
});

test('shows each word as it comes, and no mark at any moment', () => {
  const text = [
    '## One **two**',
    'Three *four* `five` ~~six~~ [seven](https://a.example/) $x^2$ \\(y\\) eight.[^1]',
    '- [x] nine\n  - ***ten***',
    '| eleven | twelve |\n|:--|--:|\n| thirteen<br>fourteen | __fifteen__ |',
    '> sixteen &amp; so',
    '```py\nseventeen\n```',
    '$$\nz\n$$',
    '---',
    '[^1]: eighteen',
  ].join('\n\n');
  const markdown = createMarkdown();
  for (let length = 1; length <= text.length; length++) {
    const start = text.slice(0, length);
    markdown.update(start, false);
    expect(markdown.element.textContent, start).not.toMatch(/[*_~`#|$\\[\]()<>-]/);
    const last = /\b[a-z]{4,}$/i.exec(start.replace(/\(http.*?(\)|$)/g, ''))?.[0];
    expect(markdown.element.textContent, start).toContain(last ?? '');
  }
});

test('draws words that follow any mark as it would in one piece', () => {
  const plain = fc.constantFrom('warp', 'weft, ', ' the loom ', 'it’s so. ', '日本語', ' ', '\n', '\n\n');
  const mark = fc.constantFrom(
    ...'* ** _ ~~ ` $ \\( \\ [ ] ]( ) < > & ; @ . : | ! www. http:// ftp:// שלום 1'.split(' '),
    ...['- ', '> ', '# ', '1. ', '    ', '[a]: ', '| a | b |\n|-|-|\n| ', '```\n'].map(
      (start) => `\n${start}`,
    ),
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(plain, plain, mark), { size: 'max', maxLength: 24 }), (pieces) => {
      const text = pieces.join('');
      const markdown = createMarkdown();
      for (let length = 1; length <= text.length; length++) {
        const start = text.slice(0, length);
        markdown.update(start, false);
        // A formula that streams keeps its last good form.
        if (markdown.element.querySelector('math')) return;
        expect(sketch(markdown.element), start).toBe(sketch(drawn(start, false)));
      }
    }),
    { seed: 18, numRuns: 100 },
  );
});

test('needs no lexer for most words of a sentence', () => {
  const read = vi.spyOn(lexer, 'readBlocks');
  const markdown = createMarkdown();
  for (let count = 1; count <= 100; count++)
    markdown.update(`- **So** ${many(count, () => 'word', ' ')}`, false);
  expect(markdown.element.textContent).toBe(`So ${many(100, () => 'word', ' ')}`);
  expect(read.mock.calls.length).toBeLessThan(5);
  read.mockRestore();
});

const sentence = (index: number) => `Line ${index} has **bold** and \`code\``;
const LONG: Record<string, (count: number) => string> = {
  'run of paragraphs': (count) => many(count, sentence, '\n\n'),
  list: (count) => many(count, (i) => `${i + 1}. ${sentence(i)}`),
  'list of tasks': (count) => many(count, (i) => `- [x] ${sentence(i)}`, '\n\n'),
  'list in an item': (count) => `1. One\n${many(count, (i) => `   - ${sentence(i)}`)}`,
  'list that is indented too little': (count) => `1. One\n${many(count, (i) => `  - ${sentence(i)}`)}`,
  item: (count) => `- [ ] ${many(count, sentence, '\n  ')}\n\n  ${many(count, sentence, '\n\n  ')}`,
  'paragraph of lines': (count) => many(count, sentence),
  'paragraph with a mark that never closes': (count) => `**So ${many(count, (i) => `line ${i} of it`)}`,
  line: (count) => many(count, sentence, ' '),
  'line of plain words': (count) => many(count, () => 'just some plain words', ' '),
  'line of Chinese': (count) => many(count, () => '这是一个很长的句子', '，'),
  'paragraph of Hebrew': (count) => `React ${many(count, () => 'שלום לכל העולם')}`,
  heading: (count) => `# ${many(count, sentence, ' ')}`,
  quote: (count) => many(count, (i) => `> ${sentence(i)}`, '\n>\n'),
  'list in a quote': (count) => many(count, (i) => `> - ${sentence(i)}`),
  table: (count) => `| a | b |\n|:-|-:|\n${many(count, (i) => `| ${i} | ${sentence(i)} |`)}`,
  'table in an item': (count) => `- One\n\n  | a |\n  |-|\n${many(count, (i) => `  | ${sentence(i)} |`)}`,
  'code in an item': (count) => `- One\n  \`\`\`\n${many(count, (i) => `  f(${i} * 3)`)}\n  \`\`\``,
  'indented code': (count) => many(count, (i) => `    f(${i}*3, $x$)`),
  formula: (count) => `$$\n${many(count, (i) => `\\nosuch_${i} \\\\`)}\n$$`,
};

test.each(Object.entries(LONG))('reads no more for a token in a long %s than in a short one', (_, make) => {
  const read = vi.spyOn(lexer, 'readBlocks');
  const [short, long] = [100, 400].map((count) => {
    read.mockClear();
    const text = make(count);
    const markdown = createMarkdown();
    for (let length = 0; length < text.length + 37; length += 37)
      markdown.update(text.slice(0, length), false);
    const total = read.mock.calls.reduce((sum, [source]) => sum + source.length, 0) / read.mock.calls.length;
    expect(markdown.element.innerHTML).toBe(drawn(text, false).innerHTML);
    return total;
  });
  read.mockRestore();
  expect(short).toBeGreaterThan(1);
  expect(long).toBeLessThan(Math.min(short! * 1.5, 1200));
});

test('colours code as it streams, across the lines of a string', () => {
  const text = `\`\`\`py\n${many(40, (i) => `def f${i}():\n    """One\n\n    if two\n    """\n    return 1 # it's so`)}\n`;
  const markdown = createMarkdown();
  for (let length = 0; length < text.length + 5; length += 5) markdown.update(text.slice(0, length), false);
  expect(markdown.element.innerHTML).toBe(drawn(`${text}\`\`\``).innerHTML);
});
