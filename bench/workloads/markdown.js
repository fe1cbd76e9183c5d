import { prose } from './text.js';

/** The last words of every reply. */
export const ENDING = 'That is all of it.';

const repeat = (count, write, separator = '\n') =>
  Array.from({ length: count }, (_, i) => write(i)).join(separator);

const codeLine = (i) => `const row${i} = weave(warp[${i}], { shuttle: ${i % 7}, tight: true });`;
const sentence = (i) => `**Row ${i}:** ${prose(50, i)}`;
const formula = (i) => `$$\nw_{${i}} = \\frac{a + ${i}}{b} + \\sqrt{x^2 + y^2} \\cdot \\pi\n$$`;
const tableRow = (i) => `| warp ${i} | ${prose(30, i)} | ${i * 12} |`;

/** Each writes a block of so many lines: paragraphs, items, rows or formulas. */
export const BLOCKS = {
  paragraphs: (count) => repeat(count, sentence, '\n\n'),
  list: (count) => repeat(count, (i) => `- ${sentence(i)}`),
  nestedList: (count) => repeat(count, (i) => `${'  '.repeat([0, 1, 2, 2, 1][i % 5])}- ${sentence(i)}`),
  code: (count) => `\`\`\`ts\n${repeat(count, codeLine)}\n\`\`\``,
  table: (count) => `| Thread | Colour | Rows |\n| --- | --- | --- |\n${repeat(count, tableRow)}`,
  quote: (count) => repeat(count, (i) => `> ${sentence(i)}`, '\n>\n'),
  maths: (count) => repeat(count, formula, '\n\n'),
};

const section = (i) =>
  [
    `## Part ${i}`,
    `${prose(180, i)} It has **bold words**, \`some code\` and [a link](https://example.com/${i}). ${prose(120, i + 50)}`,
    BLOCKS.list(3),
    i % 2 ? BLOCKS.code(4) : `${BLOCKS.table(3)}\n\n${formula(i)}`,
  ].join('\n\n');

/** Six sections of headings, paragraphs, lists, code, tables and maths, in exactly 5,000 characters. */
export function article() {
  const body = `${repeat(6, section, '\n\n')}\n\n`;
  return `${body}${prose(5000 - body.length - ENDING.length - 1)} ${ENDING}`;
}
