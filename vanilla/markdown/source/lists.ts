// Models indent what belongs to an item by two spaces, where "1. " asks for three.

/** An item that is open. Its numbers are columns. */
export interface Level {
  /** A line that is indented this far belongs to it. */
  readonly from: number;
  /** Where its content begins as written, and for the lexer. */
  readonly written: number;
  readonly moved: number;
  readonly isNumbered: boolean;
}

export const widthOf = (text: string): number =>
  [...text].reduce((width, sign) => (sign === '\t' ? width + 4 - (width % 4) : width + 1), 0);

export interface Nesting {
  readonly levels: readonly Level[];
  /** The indent that the lexer needs. */
  readonly indent: number;
  /** By how much that is past the content of the item around it. */
  readonly excess: number;
}

/** Places a line among the open items, given its indent and the marker that follows, if any. */
export function nest(open: readonly Level[], written: number, marker = ''): Nesting {
  const isNumbered = /\d/.test(marker);
  // One space is enough for a bullet, which cannot be the next item of a numbered list.
  const levels = open.filter(
    (level) => level.from <= written + Number(!!marker && !isNumbered && level.isNumbered),
  );
  const parent = levels.at(-1);
  const excess = Math.max(0, written - (parent?.written ?? 0));
  const indent = (parent?.moved ?? 0) + excess;
  if (marker && excess < 4)
    levels.push({
      from: written + 2,
      written: written + marker.length,
      moved: indent + marker.length,
      isNumbered,
    });
  return { levels, indent, excess };
}
