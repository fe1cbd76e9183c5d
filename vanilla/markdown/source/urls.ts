import { isAtEnd, match, type Cursor, type Piece } from './cursor.js';

/** Chinese and Japanese put no space after a URL, so a host ends where its Latin letters meet others. */
const HOST =
  /(?<![a-z\d])(?:https?:\/\/|www\.(?=.))(?:\[[\da-f:]+\]|(?:(?![a-z\d][^\p{sc=Latin}\P{L}])[\p{L}\p{M}\d_.@%-])*[a-z\d]?)(?::[\w.@-]+)?/iuy;
/** Other scripts' punctuation ends a path, but for the dots and dashes that stand within names. */
const PATH = /[/?#](?:(?![<>"`|\\]|\*\*|~~)[!-~]|[\p{L}\p{M}\p{N}]|[・·–’](?=\p{L})(?!http))*/uy;
const CLOSERS: Partial<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };

/** Leaves out the brackets and the punctuation of the sentence around a URL. */
function trimmed(url: string): string {
  const open: string[] = [];
  let end = 0;
  for (let index = 0; index < url.length; index++) {
    const sign = url[index]!;
    if ('([{'.includes(sign)) open.push(sign);
    else if (CLOSERS[sign] && open.pop() !== CLOSERS[sign]) break;
    if (!open.length && !`?!.,:;*_~'`.includes(sign)) end = index + 1;
  }
  return url.slice(0, end);
}

/** Reads a bare URL. It is no link while more of it may come. */
export function readUrl(cursor: Cursor): Piece | undefined {
  const host = match(cursor, HOST)?.[0];
  if (!host || /^(https?:\/\/|www\.)\.*$/i.test(host)) return undefined;
  const whole = host + (match({ text: cursor.text, at: cursor.at + host.length }, PATH)?.[0] ?? '');
  const raw = trimmed(whole);
  const isOpen = isAtEnd(
    cursor,
    whole.length + Number(/[:・·–’]/.test(cursor.text[cursor.at + whole.length] ?? '')),
  );
  return { length: raw.length, out: cursor.atoms.add({ kind: isOpen ? 'text' : 'url', raw }), isOpen };
}
