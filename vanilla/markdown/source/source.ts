import type { Links } from 'marked';
import { splitRow } from '../lexer.js';
import { Atoms, type Atom } from './atoms.js';
import { asWritten, type Cursor, type Piece } from './cursor.js';
import { readInline, SPECIAL } from './inline.js';
import { readLineStart, type Blocks } from './lines.js';
import { continueVerbatim } from './verbatim.js';

/** What a piece means may depend on this much of the text after it. */
const MARGIN = 80;

interface Place {
  readonly at: number;
  readonly isLineStart: boolean;
  readonly blocks: Blocks;
}

/** A finished range of the prepared text, and the atom that takes its place after `prefix`. */
export interface Fold {
  readonly from: number;
  readonly to: number;
  readonly prefix: string;
  readonly atom: Atom;
}

function readPiece(cursor: Cursor, { isLineStart, blocks }: Place): Piece & { readonly blocks?: Blocks } {
  const { text, at } = cursor;
  if (blocks.verbatim) {
    const step = continueVerbatim(cursor, blocks.verbatim);
    return { ...step, blocks: { ...blocks, verbatim: step.verbatim } };
  }
  if (isLineStart) return readLineStart(cursor, blocks);
  SPECIAL.lastIndex = at;
  const next = SPECIAL.exec(text)?.index ?? text.length;
  if (next === at) return readInline(cursor);
  // Plain text is cut where it can be settled.
  const settled = text.length - MARGIN;
  return asWritten(text.slice(at, at < settled && settled < next && !cursor.done ? settled : next));
}

/** Ends a text whose last line is a table's header with the row of dashes that it awaits. */
function withDashes(text: string, prefix: string): string {
  const header = text.slice(text.lastIndexOf('\n') + 1);
  return `${text}\n${prefix}${'|-'.repeat(splitRow(header.slice(header.indexOf('|'))).length)}|`;
}

/**
 * Prepares a reply for the lexer, as it grows. Models do not write strict Markdown, so this mends their lists and
 * fences, and takes out of the lexer's reach all that it would damage. Only the end of the text is read twice.
 */
export class Source {
  readonly atoms = new Atoms();
  readonly links: Links = Object.create(null);
  readonly notes = new Set<string>();
  readonly #definitions = new Set<number>();
  /** The start of the prepared text, which no more text can change. */
  #settled = '';
  #settledAtoms = 0;
  #place: Place = {
    at: 0,
    isLineStart: true,
    blocks: { levels: [], quotes: 0, isInTable: false, mayNest: true },
  };

  get settledLength(): number {
    return this.#settled.length;
  }

  /** Takes the whole reply so far, and gives the prepared text. */
  read(whole: string, done: boolean): string {
    const { atoms, links, notes } = this;
    atoms.list.length = this.#settledAtoms;
    let text = whole;
    let place = this.#place;
    let tail = '';
    let header: string | undefined;
    let isSettling = !done;
    let fence: { readonly place: Place; readonly tail: string; hasNested?: boolean } | undefined;

    while (place.at < text.length) {
      const piece = readPiece(
        { text, at: place.at, done, atoms, links, notes, definitions: this.#definitions },
        place,
      );
      const at = place.at + piece.length;
      const blocks = piece.blocks ?? place.blocks;
      const wasVerbatim = !!place.blocks.verbatim;
      if (blocks.verbatim && !wasVerbatim) fence = { place, tail };
      if (fence && blocks.verbatim && blocks.verbatim.depth > 0) fence.hasNested = true;
      place = { at, blocks, isLineStart: text[at - 1] === '\n' && (wasVerbatim || piece.length > 0) };
      isSettling &&= !piece.isOpen && (wasVerbatim || at <= text.length - MARGIN);
      if (isSettling) this.#settle(piece.out, place);
      else tail += piece.out;
      if (piece.end) text = text.slice(0, piece.end);
      header ??= piece.header;

      // A fence that never closes held no others after all.
      if (done && at >= text.length && blocks.verbatim && fence?.hasNested) {
        place = { ...fence.place, blocks: { ...fence.place.blocks, mayNest: false } };
        tail = fence.tail;
      }
    }
    return header === undefined ? this.#settled + tail : withDashes(this.#settled + tail, header);
  }

  /** Takes what is finished out of the prepared text, so that the lexer does not read it again, and gives the rest. */
  fold(prepared: string, folds: readonly Fold[]): string {
    const tail = prepared.slice(this.#settled.length);
    this.atoms.list.length = this.#settledAtoms;
    for (const { from, to, prefix, atom } of folds.toSorted((a, b) => b.from - a.from)) {
      this.atoms.drop(this.#settled.slice(from, to));
      this.#settled = this.#settled.slice(0, from) + prefix + this.atoms.add(atom) + this.#settled.slice(to);
    }
    this.#settledAtoms = this.atoms.list.length;
    return this.#settled + tail;
  }

  #settle(out: string, place: Place): void {
    this.#settled += out;
    this.#settledAtoms = this.atoms.list.length;
    this.#place = place;
  }
}
