// The start of a line: its quotes, its place in a list, and the block that it begins.
import { asWritten, forNow, match, type Cursor, type Piece } from './cursor.js';
import { readDefinitionLine } from './definitions.js';
import { nest, widthOf, type Level } from './lists.js';
import { openVerbatim, type Verbatim } from './verbatim.js';

/** What the lines so far have left open. */
export interface Blocks {
  readonly levels: readonly Level[];
  readonly quotes: number;
  readonly isInTable: boolean;
  readonly verbatim?: Verbatim;
  /** Whether a fence may hold others of its length. */
  readonly mayNest: boolean;
}

export type LineStep = Piece & { readonly blocks: Blocks };

/** Quotes, an indent, a list's marker, and any further markers. ">5" and the stars of a crontab are none. */
const PREFIX =
  /((?:[ \t]*>(?![=\d]) ?)*)([ \t]*)(?:(?!\* \*(?: \S+){3} \S*\w|\*(?: \*){4}$)((?:[-+*]|\d{1,9}[.)])(?: {1,4}(?! )|[ \t]))((?:> ?|[-+*] |\d{1,9}[.)] ){0,64}))?/my;
/** All that a line may hold while it is not yet clear which block it is. */
const UNCLEAR =
  /(?:#{1,6} *|[-=_*+|: \t]*|\d{1,2}|\d{1,9}[.)]|`+|~+|\[(?:[ x]\]? ?)?|\\[a-z]*(?:\{[a-z*]*)?)$/iy;
/** Signs that would vanish as a quote, a rule or the underline of a heading. */
const LITERAL = />(?=[=\d])|\*(?= \*(?: \S+){3})(?!(?: \*){5,}$)|(?<=\S\n)(?:==?|--?)$/my;
const DELIMITER_ROW = /[ \t>]*(?=.*\|)(?=.*-)[|: \t-]+$/my;

/** A table's header shows as one before the row of dashes that makes it so has come. */
function awaitedHeader(cursor: Cursor, prefix: string): Piece | undefined {
  const [whole, header] = match(cursor, /(\|.{0,1000})(?:\n[ \t>]*[|: \t-]*)?$/y) ?? [];
  if (!whole || cursor.done) return undefined;
  return {
    length: 0,
    out: '',
    isOpen: true,
    end: cursor.at + header!.length,
    header: prefix.replace(/[^\s>]/g, ' '),
  };
}

export function readLineStart(line: Cursor, open: Blocks): LineStep {
  const [prefix, quotes, spaces, marker, more] = match(line, PREFIX)! as string[] as [
    string,
    string,
    string,
    string?,
    string?,
  ];
  const cursor = { ...line, at: line.at + prefix.length };
  if (!line.done && match(cursor, UNCLEAR)) return { ...forNow(line), blocks: open };
  if (!marker && match(cursor, /$/my)) return { ...asWritten(prefix), blocks: { ...open, isInTable: false } };

  const depth = quotes.split('>').length - 1;
  const written = widthOf(spaces);
  const { levels, indent, excess } = nest(depth === open.quotes ? open.levels : [], written, marker);
  const isInTable = open.isInTable || !!match(line, DELIMITER_ROW);
  const blocks = { ...open, levels, quotes: depth, isInTable };
  const prefixAt = (column: number): string =>
    column === written ? prefix : quotes + ' '.repeat(column) + (marker ?? '') + (more ?? '');
  const step = (piece: Piece, column = indent): LineStep => ({
    blocks,
    ...piece,
    length: prefix.length + piece.length,
    out: prefixAt(column) + piece.out,
  });

  // Outside a list, four spaces make code of whatever follows.
  if (excess >= 4 && !levels.length) return step(asWritten(''));
  const block = openVerbatim(cursor, prefix, open.mayNest);
  if (block)
    return {
      ...step(block, excess < 4 ? indent : indent - excess),
      blocks: { ...blocks, isInTable: false, verbatim: block.verbatim },
    };
  // In a list, a dash alone is an empty item.
  const sign = open.levels.length && line.text[cursor.at] === '-' ? undefined : match(cursor, LITERAL)?.[0];
  if (sign) return step({ length: sign.length, out: line.atoms.text(sign) });
  return step(
    (isInTable ? undefined : awaitedHeader(cursor, prefix)) ?? readDefinitionLine(cursor) ?? asWritten(''),
  );
}
