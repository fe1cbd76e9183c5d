import type { MarkedToken, Token, Tokens } from 'marked';
import { drawCode } from './code.js';
import { readSpans, splitRow, type Span } from './lexer.js';
import { drawMaths } from './maths.js';
import { closeOpenMarks } from './open-marks.js';
import { drawSpans, type Drawing } from './spans.js';
import { branch, isBranch, type Branch, type Tree } from './tree.js';

/** A row with fewer cells is filled up, so a short text could otherwise make a vast table. */
const MAX_COLUMNS = 128;

export const isDrawn = ({ type }: Token): boolean => type !== 'space' && type !== 'checkbox';

/** The rows of a table's body, as written. */
export const rowsOf = ({ raw }: Tokens.Table): string[] => raw.trimEnd().split('\n').slice(2);

/** Turns tokens into trees. Wherever it says `isLast`, that is the end of a reply that may go on. */
export class Renderer {
  constructor(readonly drawing: Drawing) {}

  spans(text: string, isLast: boolean): Span[] {
    const spans = readSpans(text, this.drawing.source.links);
    return isLast ? closeOpenMarks(spans) : spans;
  }

  blocks(tokens: readonly Token[], isLast = false): Tree[] {
    const drawn = tokens.filter(isDrawn) as MarkedToken[];
    return drawn.flatMap((token) => this.#block(token, isLast && token === drawn.at(-1)));
  }

  /** A list's items. Each keeps the number that it was given, unless all are given the same. */
  items({ start }: Tokens.List, items: readonly Tokens.ListItem[], isLast = false): Tree[] {
    return items.flatMap((item) => {
      const number = Number.parseInt(item.raw);
      const value = start === '' || number === start ? undefined : `${number}`;
      return this.#drawn(item.text) ?? this.#item(item, value, isLast && item === items.at(-1));
    });
  }

  rows(table: Tokens.Table, rows: readonly string[], isLast = false): Tree[] {
    return rows.flatMap(
      (row, index) =>
        this.#drawn(row.trim()) ?? this.#row(table, 'td', row, isLast && index === rows.length - 1),
    );
  }

  #drawn(text: string): readonly Tree[] | undefined {
    const atom = this.drawing.source.atoms.of(text);
    return atom?.kind === 'drawn' ? atom.trees : undefined;
  }

  #text(text: string, isLast: boolean): Tree[] {
    return drawSpans(this.spans(text, isLast), this.drawing);
  }

  #block(token: MarkedToken, isLast: boolean): Tree | readonly Tree[] {
    const { source, options, done } = this.drawing;
    switch (token.type) {
      case 'heading': {
        const atom = token.depth === 1 ? source.atoms.of(token.text) : undefined;
        if (atom?.kind === 'code') return drawCode(atom, options);
        if (atom?.kind === 'maths' && atom.isDisplay) return drawMaths('div', atom);
        return this.#drawn(token.text) ?? branch(`h${token.depth}`, this.#text(token.text, isLast));
      }
      // An item always holds paragraphs, so that a blank line late in a list changes nothing above it.
      case 'text':
      case 'paragraph':
        return branch('p', this.#text(token.text, isLast));
      case 'blockquote':
        return branch('blockquote', this.blocks(token.tokens, isLast));
      case 'list': {
        const items = this.items(token, token.items, isLast);
        return token.ordered
          ? branch('ol', items, { start: token.start === 1 ? undefined : `${token.start}` })
          : branch('ul', items);
      }
      case 'table':
        return token.header.length > MAX_COLUMNS
          ? branch('p', [source.atoms.restore(token.raw)])
          : this.#table(token, isLast);
      case 'code': {
        const text = source.atoms.restore(token.text.replace(/\n$/, ''));
        return drawCode(
          { info: source.atoms.restore(token.lang ?? ''), text, isOpen: isLast && !done },
          options,
        );
      }
      case 'hr':
        return branch('hr');
      default:
        return branch('p', [source.atoms.restore(token.raw)]);
    }
  }

  #item({ tokens, task, checked }: Tokens.ListItem, value: string | undefined, isLast: boolean): Branch {
    // In a list with blank lines, the lexer leaves the box in the item's text.
    const [first] = tokens as Tokens.Paragraph[];
    if (first?.tokens?.[0]?.type === 'checkbox')
      first.text = first.text.slice(first.tokens.shift()!.raw.length);
    const children = this.blocks(tokens, isLast);
    if (!task) return branch('li', children, { value });
    const box = branch('input', [], { type: 'checkbox', disabled: '', checked: checked ? '' : undefined });
    const words =
      isBranch(children[0]) && children[0].tag === 'p' ? (children.shift() as Branch).children : [];
    const label = branch('label', [box, ' ', ...words]);
    return branch('li', [branch('p', [label]), ...children], { class: 'task', value }, 'task');
  }

  #table(table: Tokens.Table, isLast: boolean): Branch {
    const rows = rowsOf(table);
    const header = this.#row(table, 'th', table.raw.split('\n', 1)[0]!, isLast && !rows.length);
    const content = branch('table', [
      branch('thead', [header]),
      branch('tbody', this.rows(table, rows, isLast)),
    ]);
    // A wide table scrolls, and the keyboard can reach it to do so.
    return branch('div', [content], { class: 'table', tabindex: '0' }, 'table');
  }

  /** Cells past the last column were most likely meant as one, and join it. */
  #row({ align }: Tokens.Table, tag: string, row: string, isLast: boolean): Branch {
    const texts = splitRow(row);
    if (texts.length > align.length)
      texts.push(
        texts
          .splice(align.length - 1)
          .filter(Boolean)
          .join(' | '),
      );
    const cells = align.map((side, index) => {
      const text = texts[index] ?? '';
      // An empty header would name its column for nobody.
      return branch(text ? tag : 'td', this.#text(text, isLast && index === texts.length - 1), {
        align: side ?? undefined,
      });
    });
    return branch('tr', cells);
  }
}
