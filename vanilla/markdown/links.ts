// Links, citations and images. Nothing here can become a script, or a request to another origin.
import { mayFollow, mayLoad } from '../behaviour/links.js';
import type { DrawOptions } from './options.js';
import { branch, isBranch, painted, type Branch, type Tree } from './tree.js';

/** An address of these kinds is a program or a file's content, and says nothing to a reader. */
const SILENT_PROTOCOLS = ['javascript:', 'vbscript:', 'data:', 'blob:'];

function urlOf(href: string): URL | undefined {
  try {
    return new URL(href, document.baseURI);
  } catch {
    return undefined;
  }
}

export const textOf = (trees: readonly Tree[]): string =>
  trees
    .map((tree) => {
      if (!isBranch(tree)) return typeof tree === 'string' ? tree : '';
      return tree.attributes?.alt ?? textOf(tree.children);
    })
    .join('');

/** A link cannot hold another. */
const unlinked = (trees: readonly Tree[]): Tree[] =>
  trees.flatMap((tree) => {
    if (!isBranch(tree)) return tree;
    return tree.key === 'link' ? tree.children : { ...tree, children: unlinked(tree.children) };
  });

/** An address that may not be followed shows as text. */
export function link(
  options: DrawOptions,
  words: Tree[],
  href: string,
  title?: string,
  dir?: string,
): Tree[] {
  const children = words.length ? unlinked(words) : [href];
  const text = textOf(children);
  const url = urlOf(href);
  if (!url || !mayFollow(url))
    return text === href || SILENT_PROTOCOLS.includes(url?.protocol ?? '')
      ? children
      : [...children, ` (${href})`];
  if (options.link && text)
    return [painted(branch('span', children, { dir }, 'link'), options.link, { href, text, title })];
  const attributes = { href: url.href, target: '_blank', rel: 'noopener noreferrer', title, dir };
  return [branch('a', children, attributes, 'link')];
}

export const citation = (numbers: Tree[]): Branch =>
  branch('span', ['[', ...numbers, ']'], { class: 'citation' }, 'citation');

export function image(options: DrawOptions, alt: string, href: string, title?: string): Tree[] {
  const url = urlOf(href);
  if (!url || !(/^data:image\//i.test(url.href) || mayLoad(url, options.imageOrigins ?? [])))
    return link(options, [alt || href], href, title);
  return [branch('img', [], { referrerpolicy: 'no-referrer', loading: 'lazy', alt, src: url.href, title })];
}
