// Within a line: turns what Markdown would damage into atoms, and holds back marks that are unfinished.
import { labelOf } from '../lexer.js';
import { asWritten, before, forNow, isAtEnd, match, type Cursor, type Piece } from './cursor.js';
import { readMaths } from './maths.js';
import { literalBackslash, literalSigns } from './signs.js';
import { readUrl } from './urls.js';

/** Where something other than plain text may begin. */
export const SPECIAL = /[\n\\$`*_~[<&@\ufdd0\ufdd1]|!\[|https?:\/\/|www\./gi;

/** The start of a mark at the very end: emphasis, an escape, an entity, a <br> or half a character. */
const UNFINISHED = /(?:[*_~]{1,6}|\\|&#?\w{1,8}|&#?|<(?:br? ?\/?)?)$/iy;
const CODE = /(?<!`)(`+)(?!`)(.{0,1000}?)(?:(?<!`)(\1)(?!`)|(`*)$)/y;
const AUTOLINK = /<([a-z][\w+.-]+:[^\s<>]{0,2000})(>|$)/iy;
/** A link that has come as far as its text, its address or its label. */
const UNFINISHED_LINK =
  /(!?\[)((?:[^[\]\n]|\[[^[\]\n]*\](?:\([^()\n]*\))?){0,500})(?:\](\((?:[^()\n]|\([^()\n]*\)?)*|\[[^\]\n]{0,80})?)?$/y;
const REFERENCE = /(?<![\w\]])\[([^[\]\n]*\p{L}{2}[^[\]\n]*)\]\[([^[\]\n]{1,80})\]/uy;
/** As in `handlers[name](event)`, which has no address. */
const CALL = /(?<=[\w)])\[[^[\]\n]{0,80}\](?:\[[^[\]\n]{0,80}\])*\((?![a-z]+:|www\.|[/#<]|\.+\/)/iy;

const literal = ({ atoms }: Cursor, text: string | undefined): Piece | undefined =>
  text ? { length: text.length, out: atoms.text(text) } : undefined;

/** Code goes on as it is, but for its pipes, which would end a table's cell. */
function readCode(cursor: Cursor): Piece {
  const [raw, fence, code, closer] = match(cursor, CODE) ?? [];
  if (!raw || (!closer && cursor.done)) return asWritten(match(cursor, /`+/y)![0]);
  const inner = code!.replace(/(?<!\\)\||[\ufdd0\ufdd1]/g, (sign) => cursor.atoms.text(sign));
  return closer
    ? { length: raw.length, out: fence + inner + fence }
    : forNow(cursor, inner && fence + inner + fence);
}

function readAutolink(cursor: Cursor): Piece | undefined {
  const [raw, address, closer] = match(cursor, AUTOLINK) ?? [];
  if (raw && closer) return asWritten(raw.replace(/[\ufdd0\ufdd1]/g, '\ufffd'));
  return raw && !cursor.done ? forNow(cursor, cursor.atoms.text(address!)) : undefined;
}

/** Until its address is whole, a link is only its words. */
function readUnfinishedLink(cursor: Cursor): Piece | undefined {
  const [raw, opener, words, address = ''] = match(cursor, UNFINISHED_LINK) ?? [];
  if (!raw) {
    // The address of this one is defined further down.
    const [whole, text, label] = match(cursor, REFERENCE) ?? [];
    return whole && !cursor.links[labelOf(label!)]
      ? { ...literal(cursor, text)!, length: whole.length }
      : undefined;
  }
  if (/^!?\[(\^\w*|\d{0,3})$/.test(raw)) return forNow(cursor);
  const end = cursor.at + opener!.length + words!.length;
  // A citation, an index or an array keeps its brackets.
  if (/^[\d\s,.-]*$|^["'{^]/.test(words!) || (!address.startsWith('(') && /[\w\]]/.test(before(cursor, 1))))
    return { ...asWritten(opener!, true), end: address.startsWith('(') ? end + 1 : undefined };
  return { length: opener!.length, out: '', isOpen: true, end };
}

function readSpecial(cursor: Cursor, sign: string): Piece | undefined {
  switch (sign) {
    case '`':
      return readCode(cursor);
    case '$':
      return readMaths(cursor);
    case '\\': {
      const isInPath = /(^|\W)[A-Z]:(\\|$)|\w\\\w+$/.test(before(cursor, 80).split(/\s/).at(-1)!);
      const kept = (): Piece | undefined => literal(cursor, literalBackslash(cursor));
      const escape = match(cursor, /\\[!-/:-@[-`{-~]?/y)![0];
      return (isInPath ? undefined : readMaths(cursor)) ?? kept() ?? asWritten(escape);
    }
    case '*':
    case '_':
      return literal(cursor, literalSigns(cursor)) ?? asWritten(match(cursor, /\*+|_+/y)![0]);
    case '!':
    case '[':
      if (match(cursor, CALL)) return literal(cursor, sign);
      return cursor.done ? undefined : readUnfinishedLink(cursor);
    case '<':
      return readAutolink(cursor);
    case '@':
      // An email address is no link until it is whole.
      return isAtEnd(cursor, match(cursor, /@[\w.-]*/y)![0].length)
        ? { ...literal(cursor, sign)!, isOpen: true }
        : undefined;
    case '\ufdd0':
    case '\ufdd1':
      return literal(cursor, sign);
    default:
      return readUrl(cursor);
  }
}

/** Reads from a place that `SPECIAL` found. */
export function readInline(cursor: Cursor): Piece {
  const sign = cursor.text[cursor.at]!;
  if (!cursor.done && match(cursor, UNFINISHED)) return forNow(cursor);
  return readSpecial(cursor, sign) ?? asWritten(sign);
}
