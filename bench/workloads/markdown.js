import { prose } from './text.js';

/** The last words of every reply. */
export const ENDING = 'That is all of it.';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const codeLine = (i) => `const row${i} = weave(warp[${i}], { shuttle: ${i % 7}, tight: true });`;
const listItem = (i) => `- **Row ${i}:** ${prose(50, i)}`;

const section = (i) =>
  [
    `## Part ${i}`,
    `${prose(180, i)} It has **bold words**, \`some code\` and [a link](https://example.com/${i}). ${prose(120, i + 50)}`,
    lines(3, listItem),
    i % 2
      ? `\`\`\`ts\n${lines(4, codeLine)}\n\`\`\``
      : `| Thread | Colour | Rows |\n| --- | --- | --- |\n${lines(5, (row) => `| warp ${row} | indigo | ${row * 12} |`)}`,
  ].join('\n\n');

/** Ten sections of headings, paragraphs, lists, code and tables, in exactly 8,000 characters. */
export function article() {
  const body = `${Array.from({ length: 10 }, (_, i) => section(i)).join('\n\n')}\n\n`;
  return `${body}${prose(8000 - body.length - ENDING.length - 1)} ${ENDING}`;
}

export const longCode = (count) => `\`\`\`ts\n${lines(count, codeLine)}\n\`\`\`\n\n${ENDING}`;
export const longList = (count) => `${lines(count, listItem)}\n\n${ENDING}`;
