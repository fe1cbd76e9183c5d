import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';

type Content = Node | string;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  children: Content[] = [],
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const draw = (tokens: Token[]): Content[] => tokens.flatMap((token) => drawToken(token as MarkedToken));

const row = (tag: 'th' | 'td', cells: Tokens.TableCell[]): Node =>
  element(
    'tr',
    cells.map(({ tokens }) => element(tag, draw(tokens))),
  );

function drawToken(token: MarkedToken): Content | Content[] {
  switch (token.type) {
    case 'space':
    case 'def':
      return [];
    case 'paragraph':
      return element('p', draw(token.tokens));
    case 'heading':
      return element(token.depth === 1 ? 'h3' : 'h4', draw(token.tokens));
    case 'strong':
    case 'em':
    case 'del':
    case 'blockquote':
      return element(token.type, draw(token.tokens));
    case 'br':
    case 'hr':
      return element(token.type);
    case 'codespan':
      return element('code', [token.text]);
    case 'code':
      return element('pre', [element('code', [token.text])]);
    case 'list': {
      const items = token.items.map(({ tokens }) => element('li', draw(tokens)));
      return token.ordered
        ? Object.assign(element('ol', items), { start: token.start })
        : element('ul', items);
    }
    case 'table':
      return element('table', [row('th', token.header), ...token.rows.map((cells) => row('td', cells))]);
    case 'link':
      if (!/^(https?|mailto):/i.test(token.href)) return draw(token.tokens);
      return Object.assign(element('a', draw(token.tokens)), {
        href: token.href,
        target: '_blank',
        rel: 'noreferrer',
      });
    case 'text':
      return token.tokens ? draw(token.tokens) : token.text;
    // An image's URL could carry data out, so only its description shows.
    case 'image':
    case 'escape':
      return token.text;
    default:
      return token.raw;
  }
}

/** Draws Markdown in `host` as DOM nodes. Any HTML in it stays text. */
export function renderMarkdown(host: HTMLElement, text: string): void {
  host.replaceChildren(...draw(Lexer.lex(text)));
}
