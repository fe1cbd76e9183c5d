import type { MarkedToken, Token, Tokens } from 'marked';
import { decode } from './entities.js';
import { branch, type Tree } from './tree.js';

const LINK_PROTOCOLS = ['http:', 'https:', 'mailto:', 'tel:'];

function urlOf(href: string): URL | undefined {
  try {
    return new URL(href, document.baseURI);
  } catch {
    return undefined;
  }
}

const textOf = (trees: readonly Tree[]): string =>
  trees
    .map((tree) => (typeof tree === 'string' ? tree : (tree.attributes?.alt ?? textOf(tree.children))))
    .join('');

/** Text that touches becomes one node, which can then grow. */
function joined(pieces: readonly Tree[]): Tree[] {
  const trees: Tree[] = [];
  for (const piece of pieces) {
    if (typeof piece === 'string' && typeof trees.at(-1) === 'string') trees.push(trees.pop() + piece);
    else if (piece) trees.push(piece);
  }
  return trees;
}

function link(children: Tree[], href: string, title?: string | null): Tree[] {
  const url = urlOf(href);
  if (!url || !LINK_PROTOCOLS.includes(url.protocol)) return children;
  const attributes = { href: url.href, target: '_blank', rel: 'noopener noreferrer' };
  return [branch('a', children, { ...attributes, title: title ? decode(title) : undefined })];
}

function autolink({ raw, text, href }: Tokens.Link): Tree[] {
  // A package and its version, as in vite@8.1.0, are no address.
  const isVersion = href === `mailto:${raw}` && !/\.[a-z]+$/i.test(raw);
  return isVersion ? [raw] : link([text], href);
}

/** Draws what is inside a block. Nothing in it can become markup, a script or a request to another origin. */
export function drawSpans(tokens: readonly Token[], imageOrigins: readonly string[]): Tree[] {
  const mayLoad = ({ href, origin }: URL): boolean =>
    /^data:image\//i.test(href) ||
    (/^https?:/.test(href) && imageOrigins.some((each) => urlOf(each)?.origin === origin));

  function image(token: Tokens.Image): Tree[] {
    const alt = textOf(drawSpans(token.tokens, imageOrigins));
    const href = decode(token.href);
    const url = urlOf(href);
    if (!url || !mayLoad(url)) return link([alt || href], href, token.title);
    return [branch('img', [], { referrerpolicy: 'no-referrer', loading: 'lazy', alt, src: url.href })];
  }

  function draw(token: MarkedToken): Tree | Tree[] {
    switch (token.type) {
      case 'strong':
      case 'em':
      case 'del':
        return branch(token.type, drawSpans(token.tokens, imageOrigins));
      case 'codespan':
        return branch('code', [token.text]);
      case 'br':
      case 'html':
        return branch('br');
      case 'link': {
        if (token.autolink) return autolink(token);
        // An image that shows as a link cannot stay one inside another.
        const children = drawSpans(token.tokens, imageOrigins).flatMap((tree) =>
          typeof tree !== 'string' && tree.tag === 'a' ? tree.children : tree,
        );
        return link(children, decode(token.href), token.title);
      }
      case 'image':
        return image(token);
      case 'checkbox':
        return [];
      case 'escape':
        return token.text;
      default:
        return decode(token.raw);
    }
  }

  return joined((tokens as MarkedToken[]).flatMap(draw));
}
