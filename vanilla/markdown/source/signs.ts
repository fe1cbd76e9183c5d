// Signs that Markdown would take for marks, in arithmetic, file names, patterns and paths.
import { before, match, type Cursor } from './cursor.js';

/** The scripts in which a formula is written. In others, emphasis may begin within a word. */
export const OPERAND = String.raw`\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{N}`;

const DUNDERS =
  'init|main|name|file|doc|dict|class|slots|all|new|del|call|str|repr|len|iter|next|enter|exit|eq|hash|add|' +
  '[gs]et(?:item|attr)|contains|post_init|future|version|pycache|proto|tests|mocks|FILE|LINE|DIR|DEV';

const LITERAL = /* @__PURE__ */ new RegExp(
  [
    // 2*3 and (a+b)*-1
    String.raw`(?<=[${OPERAND})\]%])\*(?=[${OPERAND}([√]|[-.]\d)`,
    // src/**/*.ts, count(*) and "*"
    String.raw`(?<=/)\*+(?=/|\.\w)|\*\*(?=/\*)|(?<=[([{"'])\*(?=[)\]},]|["'](?!\p{L}))|(?<=[\w)\]]\.|[ (^]\.)\*(?=\w)`,
    // __init__.py, obj.__dict__ and Python's own names
    String.raw`(?<!\w)(?:_\w{1,64}_(?=\.\w|[(/])|__(?:${DUNDERS})__(?!\w))|(?<=[./\\])__\w{1,64}__`,
  ].join('|'),
  'uy',
);

/** The stars or underscores at the cursor, with their word, if they are no emphasis. */
export const literalSigns = (cursor: Cursor): string | undefined => match(cursor, LITERAL)?.[0];

const WORD_LIMIT = 80;

/** The backslash at the cursor, with a sign that goes with it, if it is no escape. */
export function literalBackslash(cursor: Cursor): string | undefined {
  const rest = match(cursor, /\S{0,80}/y)![0];
  const start = before(cursor, WORD_LIMIT).split(/\s/).at(-1)!;
  const isPath = /\\[\p{L}\d]|(?:\b[a-z]:|%|¯)\\/iu.test(start + rest);
  // Only the dot after a number needs an escape, to keep it from beginning a list.
  const isPattern = /^\\[.?+^/]/.test(rest) && !(/^\d+$/.test(start) && rest === '\\.');
  return (isPath && !rest.startsWith('\\|')) || isPattern ? /^\\(\*(?!\*))?/.exec(rest)![0] : undefined;
}
