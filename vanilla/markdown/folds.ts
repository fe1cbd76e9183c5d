// Finds what is finished in a reply that streams, at any depth: blocks, items, rows, and the start of a long text.
// Each is folded into an atom, so that a token costs the same however much came before it.
import type { MarkedToken, Token, Tokens } from 'marked';
import { leanOf } from './direction.js';
import { isDrawn, rowsOf, type Renderer } from './render.js';
import type { Atom } from './source/atoms.js';
import type { Fold } from './source/source.js';
import { drawSpans } from './spans.js';
import { isKept, type Tree } from './tree.js';

/** A text is folded once it is this long, but for about half of that at its end. */
const LONG_TEXT = 240;
/** Where a text can be cut with no change to how the rest reads. */
const GAP = /\s|(?<=[\p{L}\d]{33}|[、。，])[\p{L}\d]/u;

const countLines = (text: string): number => text.split('\n').length - 1;
const firstLine = (text: string): string => text.split('\n', 1)[0]!;

/** The text at the end stays text, since more may join it. */
function keep(trees: readonly Tree[]): Atom {
  const growing = typeof trees.at(-1) === 'string' ? trees.slice(-1) : [];
  const finished = trees.slice(0, trees.length - growing.length);
  const count = finished.reduce<number>((sum, tree) => sum + (isKept(tree) ? tree.count : 1), 0);
  return { kind: 'drawn', raw: '', trees: [{ count, lean: leanOf(finished) }, ...growing] };
}

/** Some part of a container, with the line of the prepared text on which it begins. */
interface Placed<Value> {
  readonly value: Value;
  readonly raw: string;
  readonly line: number;
}

function place<Value extends { raw: string }>(values: readonly Value[], line: number): Placed<Value>[] {
  return values.map((value) => {
    const placed = { value, raw: value.raw, line };
    line += countLines(value.raw);
    return placed;
  });
}

/** @param text The prepared text that `tokens` were read from. */
export function findFolds(tokens: readonly Token[], text: string, renderer: Renderer): Fold[] {
  const { source } = renderer.drawing;
  const lines = text.split('\n');
  let length = 0;
  const starts = lines.map((line) => (length += line.length + 1) - line.length - 1);
  const folds: Fold[] = [];

  /** Where some text is in a line. The lexer strips the start of a line, so it is found from the end. */
  function offsetOf(line: number, rest: string): number {
    const [whole, end] = [lines[line]?.trimEnd(), firstLine(rest).trimEnd()];
    return whole?.endsWith(end) ? starts[line]! + whole.length - end.length : NaN;
  }

  /** Folds all parts before the last that has surely begun, and gives those that are left. */
  function foldRun<Value>(
    parts: Placed<Value>[],
    prefix: string,
    draw: (values: Value[]) => Tree[],
  ): Placed<Value>[] {
    const next = parts.findLastIndex(
      ({ line, raw }) => offsetOf(line, raw.trimStart()) < source.settledLength,
    );
    if (next < 1) return parts;
    const [first] = parts as [Placed<Value>];
    const from = offsetOf(first.line, first.raw.replace(/^ {1,3}(?! )/, ''));
    const to = starts[parts[next]!.line]! - 1;
    const isFolded = next === 1 && source.atoms.of(text.slice(from + prefix.length, to))?.kind === 'drawn';
    if (isFolded) return parts.slice(1);
    if (Number.isNaN(from)) return parts;
    folds.push({ from, to, prefix, atom: keep(draw(parts.slice(0, next).map(({ value }) => value))) });
    return parts.slice(next);
  }

  function foldStart(content: string, line: number, cut: number, atom: () => Atom): void {
    const from = offsetOf(line, content);
    const to = offsetOf(line + countLines(content.slice(0, cut)), content.slice(cut));
    if (from < to && to <= source.settledLength) folds.push({ from, to, prefix: '', atom: atom() });
  }

  function foldText(content: string, line: number, isLast: boolean): void {
    const spans = renderer.spans(content, isLast);
    const goal = content.length - LONG_TEXT / 2;
    let [offset, cut] = [0, 0];
    for (const { type, raw } of spans) {
      if (offset > goal) break;
      const skipped = Math.max(0, Math.min(goal - offset, raw.length) - 40);
      const gap = type === 'text' ? GAP.exec(raw.slice(skipped))?.index : undefined;
      if (type === 'br') cut = offset;
      else if (gap !== undefined) cut = offset + skipped + gap;
      offset += raw.length;
    }
    if (cut > LONG_TEXT / 4)
      foldStart(content, line, cut, () =>
        keep(drawSpans(renderer.spans(content.slice(0, cut), false), renderer.drawing)),
      );
  }

  function foldList(list: Tokens.List, line: number, isLast: boolean): void {
    const marker = /\S+/.exec(list.raw)![0];
    const items = foldRun(place(list.items, line), `${marker} `, (each) => renderer.items(list, each));
    // An item's first block shares its line with the marker, and perhaps with a box.
    for (const item of items) foldBlocks(item.value.tokens, item.line, isLast && item === items.at(-1), 1);
  }

  function foldWithin({ value: token, line }: Placed<MarkedToken>, isLast: boolean): void {
    if (token.type === 'blockquote') foldBlocks(token.tokens, line, isLast);
    else if (token.type === 'list') foldList(token, line, isLast);
    else if (token.type === 'table') {
      const rows = rowsOf(token).map((raw, index) => ({ value: raw, raw, line: line + 2 + index }));
      foldRun(rows, '', (each) => renderer.rows(token, each));
    } else if (!('text' in token) || token.text.length < LONG_TEXT) return;
    else if (token.type !== 'code') foldText(token.text, line, isLast);
    else {
      const cut = token.text.lastIndexOf('\n', token.text.length - LONG_TEXT / 2);
      foldStart(token.text, line, cut, () => ({
        kind: 'text',
        raw: source.atoms.restore(token.text.slice(0, cut)),
      }));
    }
  }

  /** @param fixed How many blocks at the start stay in the text. */
  function foldBlocks(all: readonly Token[], line: number, isLast: boolean, fixed = 0): void {
    const blocks = place(all as MarkedToken[], line).filter(({ value }) => isDrawn(value));
    const left = [
      ...blocks.slice(0, fixed),
      ...foldRun(blocks.slice(fixed), '# ', (each) => renderer.blocks(each)),
    ];
    for (const block of left) foldWithin(block, isLast && block === blocks.at(-1));
  }

  foldBlocks(tokens, 0, true);
  return folds;
}
