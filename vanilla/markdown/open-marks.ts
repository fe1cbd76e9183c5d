import type { Span } from './lexer.js';
import { REACH } from './source/cursor.js';

/** A mark that found no partner, where emphasis may begin: before a word, and not within one. */
const OPENER =
  /(?<![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{N})*_~/.])(?:(?:\*{1,3}|(?<![\p{L}\ufdd1])_{1,3})(?=$|[^\s*_./)\],])|\*\*(?=[./_])|\*(?=_)|~~(?=$|[^\s~]))/u;

const textOf = (raw: string): Span[] => (raw ? [{ type: 'text', raw, text: raw }] : []);
const lengthOf = (spans: readonly Span[]): number => spans.reduce((sum, { raw }) => sum + raw.length, 0);

function wrap(mark: string, tokens: Span[]): Span {
  const raw = mark + tokens.map((each) => each.raw).join('');
  if (mark.length === 3) return { type: 'em', raw, text: '', tokens: [wrap(mark.slice(1), tokens)] };
  return { type: mark === '~~' ? 'del' : mark.length === 2 ? 'strong' : 'em', raw, text: '', tokens };
}

/** Reads the last text of an unfinished reply as if the emphasis that it has begun ended with it. */
export function closeOpenMarks(spans: readonly Span[]): Span[] {
  let left = lengthOf(spans);
  for (const [index, { type, raw }] of spans.entries()) {
    const skipped = Math.max(0, left - REACH);
    left -= raw.length;
    const found = type === 'text' && OPENER.exec(raw.slice(skipped));
    if (!found) continue;
    const start = skipped + found.index;
    const inside = closeOpenMarks([...textOf(raw.slice(start + found[0].length)), ...spans.slice(index + 1)]);
    return [...spans.slice(0, index), ...textOf(raw.slice(0, start)), wrap(found[0], inside)];
  }
  return [...spans];
}
