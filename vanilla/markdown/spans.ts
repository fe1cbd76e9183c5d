import type { Tokens } from 'marked';
import { decode } from './entities.js';
import type { Span } from './lexer.js';
import { citation, image, link, textOf } from './links.js';
import { drawMaths } from './maths.js';
import type { DrawOptions } from './options.js';
import { STAND_IN, type Atom } from './source/atoms.js';
import type { Source } from './source/source.js';
import { branch, type Tree } from './tree.js';

/** What one pass over a reply draws from. */
export interface Drawing {
  readonly source: Source;
  readonly options: DrawOptions;
  /** No more text will come. */
  readonly done: boolean;
}

/** Text that touches becomes one node, which can then grow. */
function joined(pieces: readonly Tree[]): Tree[] {
  const trees: Tree[] = [];
  for (const piece of pieces) {
    if (typeof piece === 'string' && typeof trees.at(-1) === 'string') trees.push(trees.pop() + piece);
    else if (piece) trees.push(piece);
  }
  return trees;
}

function drawAtom(atom: Atom, options: DrawOptions): Tree | readonly Tree[] {
  switch (atom.kind) {
    case 'url':
      return link(options, [atom.raw], decode(atom.raw).replace(/^www\./i, 'http://$&'), undefined, 'ltr');
    case 'note':
      return branch('sup', [atom.label], { class: 'footnote' }, 'footnote');
    case 'maths':
      return drawMaths('span', atom);
    case 'drawn':
      return atom.trees;
    default:
      return atom.raw;
  }
}

/** A footnote's marker, or numbers that lead to their sources. Brackets that refer to nothing are text. */
function drawReference(raw: string, { source, options, done }: Drawing): Tree {
  const label = raw.slice(1, -1);
  if (label.startsWith('^')) {
    const isNote = !done || source.notes.has(label.slice(1));
    return isNote ? branch('sup', [label.slice(1)], { class: 'footnote-mark' }, 'footnote-mark') : raw;
  }
  const sourceOf = (number: string): { url?: string; title?: string | null } | undefined => {
    const defined = source.links[number];
    return defined
      ? { url: decode(defined.href), title: defined.title }
      : options.sources?.[Number(number) - 1];
  };
  if (!label.split(/, ?/).every(sourceOf)) return raw;
  const numbers = label.split(/(, ?)/).flatMap((each) => {
    const { url, title } = sourceOf(each) ?? {};
    return url ? link(options, [each], url, title ?? undefined) : each;
  });
  return citation(numbers);
}

/** Draws what is inside a block. Nothing in it can become markup. */
export function drawSpans(spans: readonly Span[], drawing: Drawing): Tree[] {
  const { options } = drawing;
  const { atoms } = drawing.source;
  const inside = ({ tokens }: { tokens: unknown[] }): Tree[] => drawSpans(tokens as Span[], drawing);
  const attribute = (text: string): string => decode(atoms.restore(text));
  const withAtoms = (text: string, read = decode): Tree[] =>
    text
      .split(STAND_IN)
      .flatMap((each, index) => (index % 2 ? drawAtom(atoms.list[Number(each)]!, options) : read(each)));

  function drawLink(token: Tokens.Link): Tree | Tree[] {
    const { raw, text, href, title } = token;
    // A package and its version, as in vite@8.1.0, are no address.
    if (href === `mailto:${raw}` && !/\.[a-z]+$/i.test(raw)) return raw;
    if (token.autolink) return link(options, [text], href, undefined, 'ltr');
    const trees = link(options, inside(token), attribute(href), title ? attribute(title) : undefined);
    // Without their brackets, two numbers would read as one.
    return /^\d{1,2}$/.test(text) ? citation(trees) : trees;
  }

  function draw(token: Span): Tree | Tree[] {
    switch (token.type) {
      case 'strong':
      case 'em':
      case 'del':
        return branch(token.type, inside(token));
      case 'codespan':
        return branch('code', [atoms.restore(token.text)], { dir: 'ltr' });
      case 'br':
      case 'html':
        return branch('br');
      case 'link':
        return drawLink(token);
      case 'image':
        return image(
          options,
          textOf(inside(token)),
          attribute(token.href),
          token.title ? attribute(token.title) : undefined,
        );
      case 'reference':
        return drawReference(token.raw, drawing);
      case 'escape':
        return withAtoms(token.text, String);
      default:
        return withAtoms(token.raw);
    }
  }

  return joined(spans.flatMap(draw));
}
