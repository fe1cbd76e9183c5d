// Tells maths from prices, shell variables and escaped brackets.
import { asWritten, before, isAtEnd, match, REACH, type Cursor, type Piece } from './cursor.js';

/** Each gives its opening delimiter, its TeX and its closing delimiter, if that has come. None crosses a blank line. */
const SPANS = [
  /(\\\()((?:[^\\\n]|\\[^()]|\n(?![ >]*\n)){0,4000})(\\\))?/y,
  /(\\\[)((?:[^\\\n]|\\[^[\]]|\n(?![ >]*\n)){0,4000})(\\\])?/y,
  /(?<!\$)(\$\$)(?!\$)((?:[^\\\n$`]|\\[^]|\$(?=[^$])|\n(?![ >]*\n)){0,4000})(\$\$)?/y,
  /(?<!\$)(\$)(?!\$)((?:[^\\\n$`]|\\[^([\n]){0,1000})(\$)?/y,
];

const hasCommand = (tex: string): boolean => /\\[a-z]|[_^]\{|\^\w/i.test(tex);
const hasSign = (tex: string): boolean => hasCommand(tex) || /[=<>^_+]|^\s*\p{L}\s*$/u.test(tex);
const isProse = (tex: string): boolean =>
  !hasCommand(tex) && /\p{L}{2} +\p{L}{3}|\p{L}{3} +\p{L}{2}|^\d.* (\||\p{L}{3})|[，。、]/u.test(tex);

/** Whether single dollars hold maths, given the characters around them. */
function isBetweenDollars(tex: string, previous: string, next: string): boolean {
  if (hasCommand(tex) && !/^\w+\\|^\d[\d,.]* \p{L}{3}/u.test(tex) && /^\S/.test(tex) === /\S$/.test(tex))
    return true;
  if (/^\s|\s$/.test(tex)) return /^\s.*\s$/.test(tex) && hasSign(tex) && !/\w/.test(previous + next);
  if (/\w/.test(previous) && !/^[_^]/.test(tex)) return false;
  if (/[-/:,=>(*]$/.test(tex) && tex.length > 1 && !/[_^].$/.test(tex) && /[^\s.,]/.test(next)) return false;
  return /[a-z\d]/i.test(next) ? /^[a-z]$|^[_^]/.test(tex) && !/\d/.test(next) : true;
}

function isMaths(opener: string, tex: string, previous: string, next: string): boolean {
  if (!/[\p{L}\p{N}\\]|^[-+=<>]$/u.test(tex)) return false;
  if (opener === '\\(') return true;
  if (isProse(tex) && !(opener !== '$' && /=/.test(tex))) return false;
  if (opener === '\\[') return hasSign(tex) || /[\n(*/]|^ .* $/.test(tex);
  return !/^[),;]/.test(tex) && (opener === '$$' || isBetweenDollars(tex, previous, next));
}

/** Whether the start of a span is enough to tell. */
function mayBeMaths(opener: string, tex: string): boolean {
  if (opener === '\\(' || !tex) return true;
  if (isProse(tex) || /^[),;]/.test(tex)) return false;
  return opener === '$' ? /^ ?(\\|[a-z](?![a-z])|[\d.(]+ ?(\\[a-z]|\w?\^))/i.test(tex) : !/^ *\|/.test(tex);
}

/** Reads the maths that begins at the cursor, or else its first character as text. */
export function readMaths(cursor: Cursor): Piece | undefined {
  const { text, at, atoms } = cursor;
  const [raw, opener, written, closer] =
    SPANS.reduce<string[] | null>((found, span) => found ?? match(cursor, span), null) ?? [];
  if (!raw || !opener) return undefined;
  const isQuoted = raw.includes('\n') && /^ *>.*$(?![^])/m.test(before(cursor, REACH));
  const tex = isQuoted ? written!.replace(/\n[ >]*/g, '\n') : written!;
  const maths = { kind: 'maths', raw, tex, isDisplay: opener === '$$' || opener === '\\[' } as const;
  if (closer && isMaths(opener, tex, before(cursor, 1), text[at + raw.length] ?? ''))
    return { length: raw.length, out: atoms.add({ ...maths, isOpen: false }) };
  // The last character may be half of the closing delimiter, or of a command.
  const isOpen = !closer && isAtEnd(cursor, raw.length + Number(/[\\$]/.test(text[at + raw.length] ?? '')));
  if (isOpen && mayBeMaths(opener, tex) && !/\w\$/.test(before(cursor, 1) + opener))
    return { length: text.length - at, out: tex.trim() && atoms.add({ ...maths, isOpen }), isOpen };
  // An unpaired \( is more likely a part of a pattern or a command than an escape.
  return opener === '\\(' ? { length: 2, out: atoms.text(opener) } : asWritten(opener, isOpen);
}
