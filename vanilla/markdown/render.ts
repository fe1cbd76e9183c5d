import type { MarkedToken, Token, Tokens } from 'marked';
import type { Branch, Tree } from './tree.js';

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
const ENTITIES: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&nbsp;': '\u00a0',
};

const branch = (tag: string, children: readonly Tree[] = [], attributes?: Branch['attributes']): Branch => ({
  tag,
  children,
  attributes,
});

const decode = (text: string): string =>
  text.replace(/&#?\w{1,32};/g, (entity) => ENTITIES[entity] ?? lookUp(entity));

/** The browser has the table of names. What it is given here can hold no markup. */
function lookUp(entity: string): string {
  try {
    return new DOMParser().parseFromString(`.${entity}`, 'text/html').body.textContent.slice(1);
  } catch {
    return entity;
  }
}

function urlOf(href: string): URL | undefined {
  try {
    return new URL(href, document.baseURI);
  } catch {
    return undefined;
  }
}

function link(href: string, title: string | null | undefined, children: Tree[]): Tree[] {
  const url = urlOf(href);
  if (!url || !LINK_PROTOCOLS.includes(url.protocol)) return children;
  return [
    branch('a', children, {
      href: url.href,
      target: '_blank',
      rel: 'noopener noreferrer',
      ...(title && { title: decode(title) }),
    }),
  ];
}

export const isOpenFence = ({ raw, codeBlockStyle }: Tokens.Code): boolean =>
  !codeBlockStyle && !new RegExp(`\\n {0,3}${/[`~]+/.exec(raw)![0]}+\\s*$`).test(raw);

/** Turns marked's tokens into trees. Nothing in the text can become markup, a script or a request. */
export function createRenderer({
  imageOrigins = [],
  highlight,
  codeHeader,
}: MarkdownOptions): (tokens: readonly Token[], isWhole: boolean) => Tree[] {
  let isWhole = false;
  const render = (tokens: readonly Token[] = []): Tree[] => (tokens as MarkedToken[]).flatMap(renderOne);

  function renderOne(token: MarkedToken): Tree | Tree[] {
    switch (token.type) {
      case 'text':
        return token.tokens ? paragraph(token.tokens) : decode(token.text);
      case 'paragraph':
        return paragraph(token.tokens);
      case 'heading':
        return branch(`h${token.depth}`, render(token.tokens));
      case 'strong':
      case 'em':
      case 'del':
      case 'blockquote':
        return branch(token.type, render(token.tokens));
      case 'br':
      case 'hr':
        return branch(token.type);
      case 'codespan':
        return branch('code', [token.text]);
      case 'escape':
        return token.text;
      case 'link':
        return link(decode(token.href), token.title, render(token.tokens));
      case 'image':
        return image(token);
      case 'list':
        return list(token);
      case 'table':
        return table(token);
      case 'code':
        return code(token);
      case 'html':
        // Models write this for a line break in a table's cell, where Markdown has none.
        if (/^<br\s*\/?>\s*$/i.test(token.text)) return branch('br');
        return token.block
          ? branch(
              'p',
              token.text
                .trimEnd()
                .split('\n')
                .flatMap((line, i) => (i ? [branch('br'), line] : line)),
            )
          : token.text;
      case 'space':
      case 'def':
      case 'checkbox':
        return [];
      default:
        return token.raw;
    }
  }

  const paragraph = (tokens: readonly Token[]): Branch => branch('p', render(tokens));

  function image({ href, title, text }: Tokens.Image): Tree | Tree[] {
    const url = urlOf(decode(href));
    const isAllowed =
      url &&
      (/^data:image\//i.test(url.href) ||
        (/^https?:/.test(url.protocol) && imageOrigins.some((each) => urlOf(each)?.origin === url.origin)));
    if (!isAllowed) return link(decode(href), title, [decode(text) || href]);
    return branch('img', [], {
      referrerpolicy: 'no-referrer',
      loading: 'lazy',
      alt: decode(text),
      src: url.href,
    });
  }

  /** An item always holds paragraphs, so that a blank line late in a list changes nothing above it. */
  function list({ ordered, start, items }: Tokens.List): Branch {
    const item = ({ tokens, task, checked }: Tokens.ListItem): Branch => {
      const children = render(tokens);
      const [first] = children;
      if (!task || typeof first !== 'object') return branch('li', children);
      const box = branch('input', [], { type: 'checkbox', disabled: '', ...(checked && { checked: '' }) });
      return branch(
        'li',
        [{ ...first, children: [branch('label', [box, ' ', ...first.children])] }, ...children.slice(1)],
        { class: 'task' },
      );
    };
    return branch(ordered ? 'ol' : 'ul', items.map(item), {
      ...(ordered && start !== 1 && { start: `${start}` }),
    });
  }

  function table({ header, rows }: Tokens.Table): Branch {
    const row = (cells: readonly Tokens.TableCell[]): Branch =>
      branch(
        'tr',
        cells.map(({ header, align, tokens }) =>
          branch(header ? 'th' : 'td', render(tokens), align ? { align } : undefined),
        ),
      );
    // A wide table scrolls, and the keyboard can reach it to do so.
    return {
      ...branch('div', [branch('table', [branch('thead', [row(header)]), branch('tbody', rows.map(row))])], {
        class: 'table',
        tabindex: '0',
      }),
      key: 'table',
    };
  }

  function code(token: Tokens.Code): Branch {
    const language = /^\S+/.exec(token.lang ?? '')?.[0];
    const highlights = highlight && (isWhole || (!token.codeBlockStyle && !isOpenFence(token)));
    const lines = token.text.split(/(?<=\n)/);
    const runs: Branch[] = [];
    for (let i = 0; i < lines.length; i += CODE_RUN_LINES) {
      runs.push({
        ...branch('span', [lines.slice(i, i + CODE_RUN_LINES).join('')]),
        setUp: (span) => (span.style.display = 'block'),
      });
    }
    return {
      ...branch('div', [branch('pre', [branch('code', runs)], { tabindex: '0' })], {
        class: 'code',
        dir: 'ltr',
      }),
      key: `${language} ${highlights ? token.text : ''}`,
      setUp(element) {
        const content = element.querySelector('code')!;
        if (codeHeader)
          element.prepend(codeHeader(() => (highlights ? token.text : content.textContent), language));
        if (highlights) void paint(content, token.text, language);
      },
    };
  }

  async function paint(content: HTMLElement, text: string, language: string | undefined): Promise<void> {
    try {
      const painted = await highlight!(text, language);
      if (painted) content.replaceChildren(painted);
    } catch (error) {
      console.warn('[heddle] The highlighter failed, so the code stays plain.', error);
    }
  }

  return (tokens, whole) => {
    isWhole = whole;
    // Only a whole block takes its text's direction, since a list ignores that of an item which has its own.
    return render(tokens).map((tree) =>
      typeof tree === 'string' ? tree : { ...tree, attributes: { dir: 'auto', ...tree.attributes } },
    );
  };
}
