// Lines such as "[1]: https://example.com". Markdown hides them all, and a reply must lose none.
import { readDefinition } from '../lexer.js';
import { forNow, isAtEnd, match, type Cursor, type Piece } from './cursor.js';

const DEFINITION = /\[([^[\]\n]{1,200})\]:[ \t]*(.{0,2000})$/my;
const ADDRESS = /^<?([a-z][\w+.-]*:\S|www\.|[/#]|\.+\/)/i;
/** A line that announces a list, such as "Sources:", a heading or bold words, and then only definitions. */
const LEAD_IN = /^(?:.*[:：]\**|#.*|\*\*.*\*\*)\s*$/;
/** Each definition costs a search of the whole text. Those after so many just show. */
const MAX_HIDDEN = 200;

function isAnnounced({ text, at }: Cursor): boolean {
  const lines = text.slice(0, at).split('\n');
  return LEAD_IN.test(lines.findLast((line) => /^[ >]*[^\s[>]/.test(line)) ?? '');
}

/** Whether nothing is lost without the line: a link uses its address, and no words above it lead to it. */
function mayHide(cursor: Cursor, label: string): boolean {
  if (cursor.definitions.add(cursor.at).size > MAX_HIDDEN || isAnnounced(cursor)) return false;
  return cursor.text.toLowerCase().split(`[${label.toLowerCase()}]`, 3).length > 2;
}

/** Reads a line that defines a footnote or a link's address, as far as it is not plain text. */
export function readDefinitionLine(cursor: Cursor): Piece | undefined {
  const { atoms, links, notes } = cursor;
  const [line, label, rest] = match(cursor, DEFINITION) ?? [];
  if (!line || !label) return undefined;
  const raw = `[${label}]:`;
  if (/^\^[\p{L}\d_-]+$/u.test(label)) {
    notes.add(label.slice(1));
    return { length: raw.length, out: atoms.add({ kind: 'note', raw, label: label.slice(1) }) };
  }
  const isOpen = isAtEnd(cursor, line.length);
  const shown = { length: 1, out: atoms.text('['), isOpen };
  if (isOpen)
    return (ADDRESS.test(rest!) || /^\S{0,6}$/.test(rest!)) && mayHide(cursor, label)
      ? forNow(cursor)
      : shown;
  const definition = ADDRESS.test(rest!) && readDefinition(line);
  if (!definition) return shown;
  const { href } = (links[definition.tag] ??= definition);
  return href === definition.href && mayHide(cursor, label) ? { length: line.length, out: '' } : shown;
}
