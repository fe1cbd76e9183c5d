// Most tokens are only more words at the end of a sentence. They change nothing before them, so they need no lexer.
import { continues, extendText, isBranch, type Mounted } from './tree.js';

const WORDS = /^(?:[\p{L}\p{M} ,'’、。，]|[.!?](?= ))+$/u;
/** No mark depends on text that is further from it than this, once only words lie between. */
const CLEARANCE = 3;
/** The lexer drops the spaces at the end of these. */
const TRIMMED = /^(?:li|h\d|t[dh])$/;

/** The text with which a tree ends, unless that is in a link, whose address may grow with it. */
function endOf(parent: Mounted, isTrimmed = false): { text: Mounted; isTrimmed: boolean } | undefined {
  const last = parent.children.at(-1);
  if (!last || !isBranch(last.tree)) return last && { text: last, isTrimmed };
  const { tag } = last.tree;
  return tag === 'a' ? undefined : endOf(last, isTrimmed || TRIMMED.test(tag));
}

/** Draws what a prepared text has gained, if that is only words that follow words. Says whether it was. */
export function appendWords(root: Mounted, before: string, text: string): boolean {
  const start = before.trimEnd().length - CLEARANCE;
  const end = start >= 0 && WORDS.test(text.slice(start)) && continues(text, before) && endOf(root);
  if (!end) return false;
  const asDrawn = (whole: string): string => (end.isTrimmed ? whole.trimEnd() : whole).slice(start);
  const shown = asDrawn(before);
  if (!(end.text.tree as string).endsWith(shown)) return false;
  extendText(end.text, asDrawn(text).slice(shown.length));
  return true;
}
