import { labelKey, type Target } from './blocks.js';
import { branch, type Tree } from './tree.js';

/** Draws a link or an image, given its content and its decoded destination and title. */
export type DrawLink = (children: Tree[], href: string, title?: string, isImage?: boolean) => Tree[];

/** A run of `*`, `_` or `~`, which may turn out to be emphasis. */
interface Run {
  /** What is left of it. */
  marks: string;
  readonly length: number;
  readonly opens: boolean;
  readonly closes: boolean;
}

/** The most runs that wait to be closed, and the longest that counts. It bounds both time and nesting. */
const MAX_RUNS = 20;
const MAX_LABEL_LENGTH = 999;

/** In order: code, a URL in angle brackets, a bare URL or address, a line break, an escape, an entity, marks. */
const SYNTAX =
  /(`+)(?!`)([^]*?[^`])\1(?!`)|`+|<([a-z][\w+.-]+:[^\s<>]*|[\w.+-]+@[\w.-]+)>|(?<![a-z\d])((?:https?:\/\/|www\.)(?=\w)(?:[^\s<>"`()[\]\u3000-\u3011\uff01-\uff1f]|\([^\s()]*\))+|[a-z\d][\w.+-]{0,63}@[\w.-]{1,255}\.[a-z]+)|(\\?\n|<br ?\/?>\n?)|\\[!-/:-@[-`{-~]|&#?\w{1,32};|\*+|_+|~+|!?\[|\]/gi;
/** What may follow a link's text: a destination and a title, or a label. */
const TARGET =
  /\(\s*(?:(<(?:\\.|[^\\<>\n])*>|(?!<)(?:\\\S|[^\s\\()]|\((?:[^\s()]|\([^\s()]*\))*\))+)(?:\s+("(?:\\.|[^\\"])*"|'(?:\\.|[^\\'])*'|\([^()]*\)))?\s*)?\)|\[((?:\\.|[^\\[\]])*)\]|/y;

const ENTITIES: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&nbsp;': '\u00a0',
};

export const decode = (text: string): string =>
  text.replace(
    /\\([!-/:-@[-`{-~])|&#?\w{1,32};/g,
    (entity, escaped?: string) => escaped ?? ENTITIES[entity] ?? lookUp(entity),
  );

/** The browser has the table of names. What it is given here can hold no markup. */
function lookUp(entity: string): string {
  try {
    const text = new DOMParser().parseFromString(`.${entity}`, 'text/html').body.textContent.slice(1);
    // It also takes `&notice;` for `&not` and some letters.
    return /.;/.test(text) ? entity : text;
  } catch {
    return entity;
  }
}

/** Whether a run may open or close emphasis depends on what it touches: a space, punctuation or a word. */
function runOf(marks: string, before = ' ', after = ' '): Run | string {
  const [left, right] = [before, after].map((char) =>
    /\s/.test(char) ? 0 : /[\p{P}\p{S}]/u.test(char) ? 1 : 2,
  ) as [number, number];
  const { length } = marks;
  if (marks[0] === '~' ? length !== 2 : length > MAX_RUNS) return marks;
  if (marks[0] === '_' && left + right === 4) return marks;
  return { marks, length, opens: right > 0 && right >= left, closes: left > 0 && left >= right };
}

const isRun = (piece: Tree | Run): piece is Run => typeof piece === 'object' && 'marks' in piece;

/** CommonMark's rule of three tells `*a**b**c*` from `*a* *b* *c*`. */
const pairs = (opener: Run, closer: Run): boolean =>
  opener.marks[0] === closer.marks[0] &&
  !((opener.closes || closer.opens) && (opener.length + closer.length) % 3 === 0 && closer.length % 3);

/** Makes what is left of runs text, and joins all text that touches, so that it can grow as one node. */
function joined(pieces: readonly (Tree | Run)[]): Tree[] {
  const trees: Tree[] = [];
  for (const piece of pieces) {
    const tree = isRun(piece) ? piece.marks : piece;
    if (typeof tree === 'string' && typeof trees.at(-1) === 'string') trees.push(trees.pop() + tree);
    else if (tree) trees.push(tree);
  }
  return trees;
}

function emphasize(pieces: readonly (Tree | Run)[]): Tree[] {
  const done: (Tree | Run)[] = [];
  const openers: Run[] = [];
  for (const piece of pieces) {
    if (isRun(piece)) {
      for (let at; piece.closes && (at = openers.findLastIndex((each) => pairs(each, piece))) >= 0;) {
        const opener = openers[at]!;
        const used = opener.marks[1] && piece.marks[1] ? 2 : 1;
        const tag = piece.marks[0] === '~' ? 'del' : used > 1 ? 'strong' : 'em';
        done.push(branch(tag, joined(done.splice(done.lastIndexOf(opener) + 1))));
        opener.marks = opener.marks.slice(used);
        piece.marks = piece.marks.slice(used);
        openers.length = opener.marks ? at + 1 : at;
      }
      if (piece.opens && piece.marks && openers.push(piece) > MAX_RUNS) openers.shift();
    }
    done.push(piece);
  }
  return joined(done);
}

/** Reads what is inside a block: emphasis, code, links and images. Each line ends in a break, as in a chat. */
export function readSpans(text: string, targets: ReadonlyMap<string, Target>, draw: DrawLink): Tree[] {
  const pieces: (Tree | Run)[] = [];
  /** The brackets that are open: where each is among the pieces, and where its content begins in the text. */
  const brackets: [index: number, from: number][] = [];
  /** Where the last link ended. A link cannot hold another. */
  let linkEnd = 0;
  let at = 0;

  function closeBracket(): Tree[] {
    const [index, from] = brackets.pop() ?? [];
    const isImage = pieces[index!] === '![';
    if (!from || (from < linkEnd && !isImage)) return [']'];
    TARGET.lastIndex = at;
    const [written, destination = '', title, label] = TARGET.exec(text)!;
    const target =
      written[0] === '('
        ? [destination, title]
        : targets.get(labelKey(label || text.slice(from, Math.min(at - 1, from + MAX_LABEL_LENGTH))));
    if (!target) return [']'];
    at += written.length;
    if (!isImage) linkEnd = at;
    const content = pieces
      .splice(index!)
      .slice(1)
      .flatMap((piece) =>
        typeof piece === 'object' && 'tag' in piece && piece.tag === 'a' ? piece.children : piece,
      );
    const href = decode(target[0]!.replace(/^<(.*)>$/, '$1'));
    return draw(emphasize(content), href, target[1] && decode(target[1].slice(1, -1)), isImage);
  }

  function autolink(url: string): Tree[] {
    const scheme = /^[\w+.-]+:/.test(url) ? '' : /^www\./i.test(url) ? 'http://' : 'mailto:';
    return draw([url], scheme + url);
  }

  function read([syntax, , code, bracketed, bare, lineBreak]: RegExpExecArray): (Tree | Run)[] {
    if (code) return [branch('code', [code.replaceAll('\n', ' ').replace(/^ (?! *$)(.*) $/, '$1')])];
    if (bracketed) return autolink(bracketed);
    if (bare) {
      // The punctuation of the sentence is not part of its last URL.
      const url = /.*[^?!.,:;*_~']/.exec(bare)![0];
      at -= bare.length - url.length;
      return autolink(url);
    }
    // Models write <br> for a line break in a table's cell, where Markdown has none.
    if (lineBreak) return [branch('br')];
    if (syntax === ']') return closeBracket();
    if (/^[*_~]/.test(syntax)) return [runOf(syntax, text[at - syntax.length - 1], text[at])];
    if (/^!?\[/.test(syntax)) brackets.push([pieces.length, at]);
    return [decode(syntax)];
  }

  for (let match; (SYNTAX.lastIndex = at), (match = SYNTAX.exec(text));) {
    pieces.push(text.slice(at, match.index));
    at = SYNTAX.lastIndex;
    for (const piece of read(match)) pieces.push(piece);
  }
  pieces.push(text.slice(at));
  return emphasize(pieces);
}
