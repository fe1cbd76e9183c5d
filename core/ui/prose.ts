import { reuse } from '../json/diff.js';
import type { UiText } from './tree.js';

const FENCE = /^ *(`{3,}|~{3,})/gm;
/** A fence at the end of a text, or the start of one. */
const LAST_FENCE = /(`{3,}|~{3,}|(?<!\S)`+)\w*$/;
/** Models also open a fence in the middle of a line, or put a whole reply in a code span. */
const LOOSE_FENCE = /(?<=^|[^\s`] ?)(`{3,}|^`)\w*$/;
const LONGEST_FENCE = 24;
/** What models leave behind a tree: a bracket too many, or a comma before the next. */
const LEFTOVERS = /^[\]}]*(,\s*$)?/;

/** The fence that is open at the end of some Markdown, if any. */
function openFenceOf(markdown: string): string {
  let open = '';
  for (const [, fence = ''] of markdown.matchAll(FENCE))
    open = !open ? fence : fence.startsWith(open) ? '' : open;
  return open;
}

/** The prose of a reply, one stretch between trees at a time. A fence around a tree is no part of it. */
export class Prose {
  #start = 0;
  #key = 'prose';
  /** The fence that the last tree stood in. */
  #fence = '';
  #node?: UiText;

  /** The stretch, to the end of the text. */
  rest(text: string): UiText[] {
    return this.#show(this.#written(text, text.length));
  }

  /** The stretch, for as long as a tree may follow it: without what may be that tree's fence. */
  before(text: string, end: number): UiText[] {
    const written = this.#written(text, end);
    const fence = LAST_FENCE.exec(written.slice(-LONGEST_FENCE))?.[0] ?? '';
    return this.#show(written.slice(0, written.length - fence.length).trimEnd());
  }

  /** Ends the stretch at a tree, and starts the next one after it. */
  end(text: string, treeStart: number, treeEnd: number, place: number): UiText[] {
    const written = this.#written(text, treeStart);
    const fence = openFenceOf(written) || LOOSE_FENCE.exec(written)?.[1];
    const nodes = fence ? this.before(text, treeStart) : this.#show(written);
    // Several trees may share a fence.
    if (this.#stretch(text, treeStart)) this.#fence = fence ?? '';
    this.#start = treeEnd;
    this.#key = `${place}.prose`;
    return nodes;
  }

  #stretch(text: string, end: number): string {
    const stretch = text.slice(this.#start, end);
    return stretch.slice(this.#start && LEFTOVERS.exec(stretch)![0].length).trim();
  }

  #written(text: string, end: number): string {
    const written = this.#stretch(text, end);
    const fence = this.#fence;
    if (!fence) return written;
    if (fence.startsWith(written) || written.startsWith(fence))
      return written.slice(fence.length).trimStart();
    // The block has more in it than the tree.
    return `${fence}\n${written}`;
  }

  #show(text: string): UiText[] {
    return text ? [(this.#node = reuse<UiText>(this.#node, { kind: 'text', key: this.#key, text }))] : [];
  }
}
