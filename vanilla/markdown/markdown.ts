import { readBlocks, type Block } from './blocks.js';
import type { MarkdownOptions, MarkdownView } from './options.js';
import { CODE_RUN_LINES, render } from './render.js';
import { mountOn, patch, type Branch } from './tree.js';

export type { MarkdownOptions };

/** A block is finished once this much of the next has come: enough to tell that it is not more of the same. */
const LOOKAHEAD = 40;

/** For each kind of block that may grow long, the way down from its element to the one that holds its items. */
const ITEMS_PATH: Partial<Record<string, readonly number[]>> = { table: [0, 1], code: [0, 0] };

/** The first block that is unfinished. */
interface Frontier {
  /** Where it begins in the text, and among the element's children. */
  readonly offset: number;
  readonly index: number;
  /** In a list, a table or code, how many items, rows or runs of lines are finished. */
  readonly count: number;
  /** Where those are in its text. Without them it still reads as the same kind of block. */
  readonly from: number;
  readonly length: number;
}

const frontierAt = (offset: number, index: number): Frontier => ({
  offset,
  index,
  count: 0,
  from: 0,
  length: 0,
});

/**
 * Draws Markdown as plain, unstyled elements. HTML in it stays text. While it streams only the last block is
 * read again, and nodes that are right already are kept.
 *
 * @example
 * const markdown = createMarkdown();
 * document.body.append(markdown.element);
 * markdown.update('**Hello**');
 */
export function createMarkdown(options: MarkdownOptions = {}): MarkdownView {
  const element = document.createElement('div');
  return { element, update: drawMarkdownIn(element, options) };
}

/** Takes over an empty element, and gives the function that draws a text in it. */
export function drawMarkdownIn(element: HTMLElement, options: MarkdownOptions): MarkdownView['update'] {
  const root = mountOn(element);
  let shown = { text: '', done: false };
  let frontier = frontierAt(0, 0);

  function draw(text: string, done: boolean): void {
    const { offset, index, count, from, length } = frontier;
    const source = text.slice(offset, offset + from) + text.slice(offset + from + length);
    const blocks = readBlocks(source);
    const tokens = blocks.map(({ token }) => token);
    const trees = render(tokens, options, done);
    if (count) {
      let [mounted, tree] = [root.children[index]!, trees.shift()!];
      // Code that has ended is highlighted as a whole.
      if (tree.key !== (mounted.tree as Branch).key) return redraw(text, done, offset, index);
      for (const i of ITEMS_PATH[tokens[0]!.type] ?? [])
        [mounted, tree] = [mounted.children[i]!, tree.children[i] as Branch];
      patch(mounted, tree.children, count);
    }
    patch(root, trees, count ? index + 1 : index);

    const last = blocks.findLastIndex((block) => source.length - block.offset >= LOOKAHEAD);
    if (last > 0) frontier = frontierAt(offset + length + blocks[last]!.offset, index + last);
    else if (!last) skipFinishedItems(blocks[0]!);
  }

  function redraw(text: string, done: boolean, offset = 0, index = 0): void {
    frontier = frontierAt(offset, index);
    draw(text, done);
  }

  function skipFinishedItems({ token, starts }: Block): void {
    const step = token.type === 'code' ? CODE_RUN_LINES : 1;
    // The last may yet turn out to be part of the one before it.
    const more = Math.floor((starts.length - 2) / step);
    if (more < 1) return;
    const from = starts[0]!;
    const length = frontier.length + starts[more * step]! - from;
    frontier = { ...frontier, count: frontier.count + more, from, length };
  }

  function update(given: string, done = true): void {
    const text = given.replace(/\r\n?/g, '\n');
    const before = shown;
    if (text === before.text && done === before.done) return;
    shown = { text, done };
    try {
      // The whole is read once at the end, since a link's definition may come long after its use. Comparing a
      // slice is many times faster than `startsWith` on a long text.
      if (done || text.slice(0, before.text.length) !== before.text) redraw(text, done);
      else draw(text, done);
    } catch {
      // Text nested too deeply to read still shows.
      frontier = frontierAt(0, 0);
      patch(root, [{ tag: 'p', children: [text] }]);
    }
  }

  return update;
}
