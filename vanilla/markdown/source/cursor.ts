import type { Links } from 'marked';
import type { Atoms } from './atoms.js';

/** How far a mark may be from the one that closes it, for as long as the reply streams. */
export const REACH = 1000;

/** A place in a reply, with what reading it has found so far. */
export interface Cursor {
  readonly text: string;
  readonly at: number;
  /** No more text will come. */
  readonly done: boolean;
  readonly atoms: Atoms;
  /** The addresses that the reply defines, by label. */
  readonly links: Links;
  /** Where the lines that define them begin. */
  readonly definitions: Set<number>;
  /** The labels of its footnotes. */
  readonly notes: Set<string>;
}

/** Some of a reply, and what the lexer gets in its place. */
export interface Piece {
  readonly length: number;
  readonly out: string;
  /** More text may change it. */
  readonly isOpen?: boolean;
  /** Where to take the text to end, since the rest is an unfinished mark. */
  readonly end?: number;
  /** The line is a table's header that still lacks its row of dashes. That row will begin with this. */
  readonly header?: string;
}

export const asWritten = (text: string, isOpen?: boolean): Piece => ({
  length: text.length,
  out: text,
  isOpen,
});

/** Gives `out` for all that is left of an unfinished reply. */
export const forNow = ({ text, at }: Cursor, out = ''): Piece => ({
  length: text.length - at,
  out,
  isOpen: true,
});

/** Tries a sticky pattern at the cursor. */
export function match({ text, at }: Pick<Cursor, 'text' | 'at'>, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Whether so many characters from the cursor are the last that have come, with more to follow. */
export const isAtEnd = ({ text, at, done }: Cursor, length: number): boolean =>
  !done && at + length >= text.length;

export const before = ({ text, at }: Cursor, length: number): string =>
  text.slice(Math.max(0, at - length), at);
