import type { MarkedToken, Token, Tokens } from 'marked';
import { isDrawn } from './blocks.js';
import { decode } from './entities.js';
import type { MarkdownOptions } from './options.js';
import { drawSpans } from './spans.js';
import { branch, type Branch, type Tree } from './tree.js';

/** Code is laid out in runs of this many lines, so that a new line costs the browser only the last run. */
export const CODE_RUN_LINES = 64;

/** A row with fewer cells is filled up, so a short text could otherwise make a vast table. */
const MAX_COLUMNS = 128;

function hasClosingFence({ raw, codeBlockStyle }: Tokens.Code): boolean {
  const [first = '', ...others] = raw.trim().split('\n');
  const fence = /^(`+|~+)/.exec(first)?.[0];
  const last = others.at(-1)?.trim() ?? '';
  return !codeBlockStyle && !!fence && last.startsWith(fence) && /^(`+|~+)$/.test(last);
}

/**
 * Turns blocks into trees.
 *
 * @param isWhole No more text will come, so code is finished even without its closing fence.
 */
export function render(
  blocks: readonly Token[],
  { imageOrigins = [], highlight, codeHeader }: MarkdownOptions,
  isWhole: boolean,
): Branch[] {
  const spans = (tokens: readonly Token[] = []): Tree[] => drawSpans(tokens, imageOrigins);
  const drawAll = (tokens: readonly Token[]): Branch[] => (tokens as MarkedToken[]).filter(isDrawn).map(draw);

  function draw(token: MarkedToken): Branch {
    switch (token.type) {
      case 'heading':
        return branch(`h${token.depth}`, spans(token.tokens));
      // An item always holds paragraphs, so that a blank line late in a list changes nothing above it.
      case 'text':
      case 'paragraph':
        return branch('p', spans(token.tokens));
      case 'blockquote':
        return branch('blockquote', drawAll(token.tokens));
      case 'list':
        return token.ordered
          ? branch('ol', token.items.map(item), { start: token.start === 1 ? undefined : `${token.start}` })
          : branch('ul', token.items.map(item));
      case 'table':
        return token.header.length > MAX_COLUMNS ? branch('p', [token.raw]) : table(token);
      case 'code':
        return code(token);
      case 'hr':
        return branch('hr');
      default:
        return branch('p', [token.raw]);
    }
  }

  function item({ tokens, task, checked }: Tokens.ListItem): Branch {
    const children = drawAll(tokens.filter(({ type }) => type !== 'checkbox'));
    if (!task) return branch('li', children);
    const box = branch('input', [], { type: 'checkbox', disabled: '', checked: checked ? '' : undefined });
    const words = children[0]?.tag === 'p' ? children.shift()!.children : [];
    const label = branch('label', [box, ' ', ...words]);
    return branch('li', [branch('p', [label]), ...children], { class: 'task' }, { key: 'task' });
  }

  function table({ header, rows }: Tokens.Table): Branch {
    const row = (tag: string, cells: Tokens.TableCell[]): Branch =>
      branch(
        'tr',
        cells.map(({ tokens, align }) => branch(tag, spans(tokens), { align: align ?? undefined })),
      );
    const body = rows.map((cells) => row('td', cells));
    const content = branch('table', [branch('thead', [row('th', header)]), branch('tbody', body)]);
    // A wide table scrolls, and the keyboard can reach it to do so.
    return branch('div', [content], { class: 'table', tabindex: '0' }, { key: 'table' });
  }

  function code(token: Tokens.Code): Branch {
    const language = decode(token.lang?.split(/\s/)[0] ?? '') || undefined;
    // `marked` adds a line break to code whose last line is blank.
    const text = token.text.replace(/\n$/, '');
    const lines = text ? text.split('\n') : [];
    const finished = highlight && (isWhole || hasClosingFence(token)) ? text : undefined;
    const runs: Branch[] = [];
    for (let end = 0; end < lines.length;) {
      const run = lines.slice(end, (end += CODE_RUN_LINES)).join('\n') + (end < lines.length ? '\n' : '');
      runs.push(branch('span', [run], undefined, { setUp: (span) => (span.style.display = 'block') }));
    }
    const setUp = (element: HTMLElement): void => {
      const content = element.querySelector('code')!;
      if (codeHeader) element.prepend(codeHeader(() => finished ?? content.textContent, language));
      if (finished) void paint(content, finished, language);
    };
    const pre = branch('pre', [branch('code', runs)], { tabindex: '0' });
    return branch('div', [pre], { class: 'code', dir: 'ltr' }, { key: `${language} ${finished}`, setUp });
  }

  async function paint(content: HTMLElement, text: string, language: string | undefined): Promise<void> {
    try {
      const painted = await highlight!(text, language);
      if (painted) content.replaceChildren(painted);
    } catch (error) {
      console.warn('[heddle] The highlighter failed, so the code stays plain.', error);
    }
  }

  // Only a whole block takes its text's direction, since a list ignores that of an item which has its own.
  return drawAll(blocks).map((tree) => ({ ...tree, attributes: { dir: 'auto', ...tree.attributes } }));
}
