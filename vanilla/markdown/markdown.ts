import { Lexer, type MarkedToken } from 'marked';
import { finishedPart, ITEMS_PATH, type FinishedPart } from './long-blocks.js';
import { createRenderer, type MarkdownOptions } from './render.js';
import { mountOn, patch, type Branch } from './tree.js';

export type { MarkdownOptions };

/** Markdown on the page, which follows its text as that grows. */
export interface MarkdownView {
  readonly element: HTMLElement;
  /** Takes the whole text so far. `done` is false while more may come, and true by default. */
  update(text: string, done?: boolean): void;
}

/** A block is finished once this much of the next has come: enough to tell that it is not more of the same. */
const LOOKAHEAD = 40;

const isBlock = ({ type }: MarkedToken): boolean => type !== 'space' && type !== 'def';
const lex = (source: string): MarkedToken[] =>
  (new Lexer({ gfm: true, breaks: true }).lex(source) as MarkedToken[]).filter(isBlock);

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
  const root = mountOn(element);
  const render = createRenderer(options);
  let shown = { text: '', done: false };
  /** Where the unfinished blocks begin, in the text and among the element's children. */
  let open = { offset: 0, index: 0 };
  let part: (FinishedPart & { readonly type: string }) | undefined;

  /** Continues a long block from its finished part, unless the block has ended. */
  function extend(text: string, { opening, length, count, type }: NonNullable<typeof part>): boolean {
    const source = opening + text.slice(open.offset + length);
    const [token, ...following] = lex(source);
    if (token?.type !== type || source.length - token.raw.length >= LOOKAHEAD) return false;
    let mounted = root.children[open.index]!;
    let tree = render([token], false)[0] as Branch;
    if (tree.key !== (mounted.tree as Branch).key) return false;
    for (const i of ITEMS_PATH[type]!) [mounted, tree] = [mounted.children[i]!, tree.children[i] as Branch];
    patch(mounted, tree.children, count);
    patch(root, render(following, false), open.index + 1);
    const more = finishedPart(token);
    if (more)
      part = { opening, type, length: length + more.length - opening.length, count: count + more.count };
    return true;
  }

  function stream(text: string): void {
    if (part && extend(text, part)) return;
    const tokens = lex(text.slice(open.offset));
    const { index } = open;
    patch(root, render(tokens, false), index);
    part = undefined;
    for (let i = 0, end = open.offset; i < tokens.length; i++) {
      const token = tokens[i]!;
      const offset = text.indexOf(token.raw, end);
      if (offset < 0 || text.length - offset < LOOKAHEAD) return;
      open = { offset, index: index + i };
      end = offset + token.raw.length;
      const finished = text.length - end < LOOKAHEAD ? finishedPart(token) : undefined;
      part = finished && { ...finished, type: token.type };
    }
  }

  function update(given: string, done = true): void {
    const text = given.replace(/\r\n?/g, '\n');
    if (text === shown.text && done === shown.done) return;
    // Comparing a slice is many times faster than `startsWith` on a long text.
    if (done || text.slice(0, shown.text.length) !== shown.text) {
      open = { offset: 0, index: 0 };
      part = undefined;
    }
    shown = { text, done };
    try {
      // The whole is read once at the end, since a link's definition may come long after its use.
      if (done) patch(root, render(lex(text), true));
      else stream(text);
    } catch {
      // Text nested too deeply to read still shows.
      open = { offset: 0, index: 0 };
      part = undefined;
      patch(root, [{ tag: 'p', children: [text] }]);
    }
  }

  return { element, update };
}
