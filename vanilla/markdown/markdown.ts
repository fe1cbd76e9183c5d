import { directionOf, RIGHT_TO_LEFT } from './direction.js';
import { findFolds } from './folds.js';
import { readBlocks } from './lexer.js';
import type { DrawOptions, MarkdownOptions, MarkdownView } from './options.js';
import { Renderer } from './render.js';
import { Source } from './source/source.js';
import { branch, continues, isBranch, mountOn, patch } from './tree.js';
import { appendWords } from './words.js';

export type { MarkdownOptions };

/** After so many characters of plain words the lexer has a turn all the same, so that they are folded. */
const MAX_UNREAD = 200;

/**
 * Draws Markdown as plain elements for your own CSS, with maths typeset and code coloured. HTML in it stays text.
 * While it streams only its end is read again, and nodes that are right already are kept.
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
export function drawMarkdownIn(element: HTMLElement, options: DrawOptions): MarkdownView['update'] {
  const root = mountOn(element);
  let shown = { text: '', done: false, sources: options.sources };
  let source = new Source();
  let hasRightToLeft = false;
  /** The prepared text that is on the page, and how much of it the lexer has read. */
  let drawn = { text: '', read: 0 };

  function startOver(): void {
    source = new Source();
    drawn = { text: '', read: 0 };
  }

  function draw(text: string, done: boolean): void {
    const prepared = source.read(text, done);
    hasRightToLeft ||= RIGHT_TO_LEFT.test(prepared);
    // Any word may tip the direction of its block.
    const mayAppend = !hasRightToLeft && prepared.length - drawn.read < MAX_UNREAD;
    if (mayAppend && appendWords(root, drawn.text, prepared)) drawn.text = prepared;
    else drawBlocks(prepared, done);
  }

  function drawBlocks(prepared: string, done: boolean): void {
    const tokens = readBlocks(prepared);
    const renderer = new Renderer({ source, options, done });
    // Only a whole block takes its text's direction, since a list ignores that of an item which has its own.
    const trees = renderer.blocks(tokens, !done).map((tree) => {
      if (!isBranch(tree)) return tree;
      return {
        ...tree,
        attributes: { dir: hasRightToLeft ? directionOf(tree) : 'auto', ...tree.attributes },
      };
    });
    patch(root, trees);
    if (done) return;
    const text = source.fold(prepared, findFolds(tokens, prepared, renderer));
    drawn = { text, read: text.length };
  }

  /** Says whether it could. */
  function tryDraw(text: string, done: boolean, isAfresh: boolean): boolean {
    if (isAfresh) startOver();
    try {
      draw(text, done);
      return true;
    } catch {
      return false;
    }
  }

  return (given, done = true) => {
    let text = given.includes('\r') ? given.replace(/\r\n?/g, '\n') : given;
    if (!done && /[\ud800-\udbff]/.test(text.slice(-1))) text = text.slice(0, -1);
    const before = shown;
    const isAlike = done === before.done && options.sources === before.sources;
    if (isAlike && text === before.text) return;
    shown = { text, done, sources: options.sources };
    // The whole is read once at the end, when all is known: what never closed, and what was defined late.
    if (!done && isAlike && continues(text, before.text) && tryDraw(text, done, false)) return;
    if (tryDraw(text, done, true)) return;
    // Text nested too deeply to read still shows.
    startOver();
    patch(root, [branch('p', [text])]);
  };
}
