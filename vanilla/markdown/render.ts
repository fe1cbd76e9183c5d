import { cellsOf, type Block, type Target } from './blocks.js';
import { readSpans, type DrawLink } from './spans.js';
import { branch, type Branch, type Tree } from './tree.js';

/** How Markdown is drawn. */
export interface MarkdownOptions {
  /**
   * The origins that images may load from, such as `https://cdn.example.com`. Any other image shows as a
   * link, since loading its URL could carry the conversation to a stranger.
   */
  readonly imageOrigins?: readonly string[];
  /** Gives the content of a finished code block, highlighted. Without a result, the code stays plain. */
  readonly highlight?: (
    code: string,
    language: string | undefined,
  ) => Node | undefined | Promise<Node | undefined>;
  /** Gives what stands above a code block, such as a copy button. */
  readonly codeHeader?: (code: () => string, language: string | undefined) => Node;
}

/** Code is laid out in runs of this many lines, so that a new line costs the browser only the last run. */
export const CODE_RUN_LINES = 64;

const LINK_PROTOCOLS = ['http:', 'https:', 'mailto:', 'tel:'];

function urlOf(href: string): URL | undefined {
  try {
    return new URL(href, document.baseURI);
  } catch {
    return undefined;
  }
}

const textOf = (trees: readonly Tree[]): string =>
  trees.map((tree) => (typeof tree === 'string' ? tree : textOf(tree.children))).join('');

/**
 * Turns blocks into trees. Nothing in the text can become markup, a script or a request.
 *
 * @param isWhole No more text will come, so code is finished even without its closing fence.
 */
export function render(
  blocks: readonly Block[],
  targets: ReadonlyMap<string, Target>,
  { imageOrigins = [], highlight, codeHeader }: MarkdownOptions,
  isWhole: boolean,
): Branch[] {
  const spans = (text: string): Tree[] => readSpans(text, targets, link);

  const mayLoad = ({ href, origin }: URL): boolean =>
    /^data:image\//i.test(href) ||
    (/^https?:/.test(href) && imageOrigins.some((each) => urlOf(each)?.origin === origin));

  const link: DrawLink = (children, href, title, isImage) => {
    const url = urlOf(href);
    if (isImage) {
      const alt = textOf(children);
      return url && mayLoad(url)
        ? [branch('img', [], { referrerpolicy: 'no-referrer', loading: 'lazy', alt, src: url.href })]
        : link([alt || href], href, title);
    }
    return url && LINK_PROTOCOLS.includes(url.protocol)
      ? [branch('a', children, { href: url.href, target: '_blank', rel: 'noopener noreferrer', title })]
      : children;
  };

  function draw(block: Block): Branch {
    const { tag, blocks, lines, marker = '' } = block;
    if (tag === 'pre') return code(block);
    if (tag === 'table') return table(block);
    if (tag === 'li') return item(block);
    const start = parseInt(marker);
    return branch(
      tag,
      lines.length ? spans(lines.join('\n')) : blocks.map(draw),
      tag === 'ol' ? { start: start === 1 ? undefined : `${start}` } : undefined,
    );
  }

  /** An item always holds paragraphs, so that a blank line late in a list changes nothing above it. */
  function item({ blocks }: Block): Branch {
    const [first, ...others] = blocks;
    const [, mark, text] = (first?.tag === 'p' && /^\[([ x])\] +([^]*)/i.exec(first.lines.join('\n'))) || [];
    if (!mark) return branch('li', blocks.map(draw));
    const box = branch('input', [], {
      type: 'checkbox',
      disabled: '',
      checked: mark.trim() ? '' : undefined,
    });
    const label = branch('label', [box, ' ', ...spans(text!)]);
    return branch('li', [branch('p', [label]), ...others.map(draw)], { class: 'task' }, { key: 'task' });
  }

  function table({ lines: [header, rule, ...rows] }: Block): Branch {
    const aligns = cellsOf(rule!).map((cell) =>
      cell.endsWith(':') ? (cell[0] === ':' ? 'center' : 'right') : cell[0] === ':' ? 'left' : undefined,
    );
    const row = (tag: string, cells: string[]): Branch =>
      branch(
        'tr',
        aligns.map((align, column) => branch(tag, spans(cells[column] ?? ''), { align })),
      );
    const body = rows.map((each) => row('td', cellsOf(each)));
    const content = branch('table', [branch('thead', [row('th', cellsOf(header!))]), branch('tbody', body)]);
    // A wide table scrolls, and the keyboard can reach it to do so.
    return branch('div', [content], { class: 'table', tabindex: '0' }, { key: 'table' });
  }

  function code({ lines: all, marker, language, isClosed }: Block): Branch {
    const lines = marker ? all : all.slice(0, all.findLastIndex((line) => line.trim()) + 1);
    const finished = highlight && (isWhole || isClosed) ? lines.join('\n') : undefined;
    const runs: Branch[] = [];
    for (let end = 0; end < lines.length;) {
      const text = lines.slice(end, (end += CODE_RUN_LINES)).join('\n') + (end < lines.length ? '\n' : '');
      runs.push(branch('span', [text], undefined, { setUp: (span) => (span.style.display = 'block') }));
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
  return blocks.map(draw).map((tree) => ({ ...tree, attributes: { dir: 'auto', ...tree.attributes } }));
}
