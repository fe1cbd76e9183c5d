/** A block of Markdown, named for the element that it becomes. */
export interface Block {
  tag: string;
  /** Where its first line begins in the text. */
  readonly offset: number;
  /** What a quote, a list or an item holds. */
  readonly blocks: Block[];
  /** The text of any other block. A table's second line is the one that aligns its columns. */
  readonly lines: string[];
  /** Where each item of a list, row of a table or line of fenced code begins in the text. */
  readonly starts: number[];
  /** A list's first marker, or the fence that opened code. */
  readonly marker?: string;
  /** How far in the lines of an item or of code stand. */
  readonly indent?: number;
  readonly language?: string;
  /** Code that has had its closing fence. */
  isClosed?: boolean;
}

/** A link's destination and title, as they were written. */
export type Target = readonly [destination: string, title: string | undefined];

const MAX_NESTING = 64;
const MAX_COLUMNS = 128;

const QUOTE = /^ {0,3}> ?/;
const RULE = /^ {0,3}([-*_])( *\1){2,} *$/;
const ITEM = /^( {0,3}([-*+]|\d{1,9}[.)]))( {1,4}(?=\S)| |$)/;
const UNDERLINE = /^ {0,3}(=+|-+) *$/;
const HEADING = /^ {0,3}(#{1,6})(?= |$)(.*)/;
const FENCE = /^( {0,3})(`{3,}(?![^`]*`)|~{3,}) *(\S*)/;
const DEFINITION = /^ {0,3}\[(?!\^| *\])((?:\\.|[^\\[\]])+)\]: *(<[^<>]*>|\S+)(?: +(".*"|'.*'|\(.*\)))? *$/;

export const labelKey = (label: string): string => label.trim().replace(/\s+/g, ' ').toLowerCase();

export const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim().replaceAll('\\|', '|'));

function alignsColumns(line: string, header: string): boolean {
  const cells = /^ {0,3}[|:-]/.test(line) && line.includes('|') ? cellsOf(line) : [''];
  return (
    cells.length <= MAX_COLUMNS &&
    cells.every((cell) => /^:?-+:?$/.test(cell)) &&
    cells.length === cellsOf(header).length
  );
}

const expandTabs = (line: string): string =>
  line.split('\t').reduce((before, after) => before + ' '.repeat(4 - (before.length % 4)) + after);

/** A line from a column on, with the tabs that it has there. */
function fromColumn(line: string, wanted: number): string {
  let [at, column] = [0, 0];
  while (column < wanted) column += line[at++] === '\t' ? 4 - (column % 4) : 1;
  return ' '.repeat(column - wanted) + line.slice(at);
}

/**
 * Reads CommonMark's blocks and GitHub's tables, a line at a time. HTML is text like any other. The definitions
 * of links go into `targets`.
 *
 * @throws If quotes and lists nest too deeply.
 */
export function readBlocks(text: string, targets: Map<string, Target>): Block[] {
  const root: Block = { tag: '', offset: 0, blocks: [], lines: [], starts: [] };
  /** The quotes and items that the last line was in, outermost first, and the block that it was a line of. */
  const open = [root];
  let leaf: Block | undefined;
  /** How many of those the present line is in. */
  let depth: number;
  let [offset, lastOffset] = [0, 0];

  /** Ends all that the line is not in, and begins a block. */
  function add(tag: string, fields?: Partial<Block>, parent = open[depth - 1]!): Block {
    const block = { tag, offset, blocks: [], lines: [], starts: [], ...fields };
    open.length = depth;
    leaf = undefined;
    parent.blocks.push(block);
    return block;
  }

  /** Takes the marks of the open containers off a line. */
  function stayInside(rest: string): string {
    for (depth = 1; depth < open.length; depth++) {
      const { indent, blocks } = open[depth]!;
      const width = indent ?? QUOTE.exec(rest)?.[0].length;
      if (!width || (indent && (rest.trim() ? rest.slice(0, indent).trim() : !blocks.length))) break;
      rest = rest.slice(width);
    }
    return rest;
  }

  /** Begins a container for each further mark, and takes those off too. */
  function enter(rest: string): string {
    if (depth > MAX_NESTING) throw new RangeError();
    const quote = QUOTE.exec(rest)?.[0];
    const [mark, lead = '', marker = '', gap] = (!RULE.test(rest) && ITEM.exec(rest)) || [quote];
    if (!mark) return rest;
    const inner = rest.slice(mark.length);
    if (quote) depth = open.push(add('blockquote'));
    else {
      // A sentence may wrap before a number or a dash.
      if (leaf?.tag === 'p' && depth === open.length && !(inner.trim() && /^(\D|1\D)$/.test(marker)))
        return rest;
      let list = open[depth - 1]!.blocks.at(-1);
      if (list?.marker?.at(-1) !== marker.at(-1)) list = add(marker[1] ? 'ol' : 'ul', { marker });
      list!.starts.push(offset);
      const item = add('li', { indent: lead.length + (gap?.length || 1) }, list);
      depth = open.push(item);
    }
    return enter(inner);
  }

  function readLine(line: string): void {
    const spaced = expandTabs(line);
    let rest = stayInside(spaced);
    const code = ({ indent }: Block): string =>
      fromColumn(line, spaced.length - rest.length + Math.min(indent!, rest.search(/[^ ]|$/)));
    if (depth < open.length && leaf?.tag !== 'p') leaf = undefined;

    if (leaf?.marker) {
      if (/^ {0,3}(`+|~+) *$/.test(rest) && rest.includes(leaf.marker)) {
        leaf.isClosed = true;
        leaf = undefined;
      } else {
        leaf.starts.push(offset);
        leaf.lines.push(code(leaf));
      }
      return;
    }

    rest = enter(rest);
    const words = rest.trim();
    const above = leaf?.tag === 'p' && depth === open.length ? leaf : undefined;
    let match;
    if (leaf?.tag === 'pre' && (!words || rest.startsWith('    '))) {
      leaf.lines.push(code(leaf));
    } else if (!words) {
      open.length = depth;
      leaf = undefined;
    } else if (leaf?.tag !== 'p' && rest.startsWith('    ')) {
      leaf = add('pre', { indent: 4 });
      leaf.lines.push(code(leaf));
    } else if (above && UNDERLINE.test(rest)) {
      above.tag = words[0] === '=' ? 'h1' : 'h2';
      leaf = undefined;
    } else if (above && alignsColumns(rest, above.lines.at(-1)!)) {
      const header = above.lines.pop()!;
      if (!above.lines.length) open[depth - 1]!.blocks.pop();
      leaf = add('table', { offset: lastOffset, lines: [header, words] });
    } else if (RULE.test(rest)) {
      add('hr');
    } else if ((match = HEADING.exec(rest))) {
      add(`h${match[1]!.length}`, { lines: [match[2]!.replace(/ #+ *$/, '').trim()] });
    } else if ((match = FENCE.exec(rest))) {
      leaf = add('pre', { indent: match[1]!.length, marker: match[2], language: match[3] || undefined });
    } else if (leaf && leaf.tag !== 'pre') {
      // A paragraph goes on even where the line lacks the marks of its containers.
      if (leaf.tag === 'table') leaf.starts.push(offset);
      leaf.lines.push(words);
    } else if ((match = DEFINITION.exec(rest))) {
      const key = labelKey(match[1]!);
      if (!targets.has(key)) targets.set(key, [match[2]!, match[3]]);
    } else {
      leaf = add('p', { lines: [words] });
    }
  }

  for (const line of text.replace(/\n$/, '').split('\n')) {
    readLine(line);
    lastOffset = offset;
    offset += line.length + 1;
  }
  return root.blocks;
}
