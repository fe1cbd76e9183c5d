import type { MarkedToken } from 'marked';
import { lex } from './lexer.js';

/** A block of Markdown that is drawn as one element. */
export interface Block {
  readonly token: MarkedToken;
  /** Where it begins in the text. */
  readonly offset: number;
  /** Where each item of a list, row of a table or line of fenced code begins in the text. */
  readonly starts: readonly number[];
}

export const isDrawn = ({ type }: { readonly type: string }): boolean => type !== 'space' && type !== 'def';

/** Where each of some pieces of text begins, given where the first does. */
function startsOf(pieces: readonly string[], offset: number): number[] {
  return pieces.map(({ length }) => (offset += length) - length);
}

function itemStarts(token: MarkedToken, offset: number): number[] {
  const lines = (): number[] => startsOf(token.raw.trimEnd().split(/(?<=\n)/), offset);
  if (token.type === 'table') return lines().slice(2);
  if (token.type === 'code') return token.codeBlockStyle ? [] : lines().slice(1, -1);
  if (token.type !== 'list') return [];
  const items = token.items.map(({ raw }) => raw);
  return startsOf(items, offset);
}

/** @throws If the text nests too deeply. */
export const readBlocks = (text: string): Block[] =>
  lex(text)
    .filter(({ token }) => isDrawn(token))
    .map(({ token, offset }) => ({ token, offset, starts: itemStarts(token, offset) }));
