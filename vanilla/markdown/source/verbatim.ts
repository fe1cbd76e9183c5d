// Fenced code and maths on lines of their own. Each becomes one atom, which grows a line at a time.
import type { Atom } from './atoms.js';
import { isAtEnd, match, type Cursor, type Piece } from './cursor.js';

/** A block that has begun and not ended. */
export interface Verbatim {
  /** Which atom it is. */
  readonly index: number;
  /** The fence, or the delimiter that will close the maths. */
  readonly closer: string;
  /** Absent for maths. */
  readonly info?: string;
  /** How maths began. */
  readonly opener: string;
  /** What its lines begin with, for the quotes and lists around it. */
  readonly margin: RegExp;
  /** Its whole lines so far, each with its line break. */
  readonly body: string;
  readonly lastLine: string;
  /** How many fences are open within it, or -1 if none may be. */
  readonly depth: number;
}

export type VerbatimStep = Piece & { readonly verbatim: Verbatim | undefined };

const FENCE = /(`{3,}(?=[^`\n]*$)|~{3,})(.*)\n?/my;
const MATHS = /\$\$(?![$),])|\\\[|(?=\\begin\{((?:align|equation|gather|multline)\*?)\})/y;
const INNER_FENCE = /^ {0,3}(`{3,}|~{3,})[ \t]*([\w+#.-][^`]*)?$/;
const MARKDOWN = /^(markdown|mdx?)\b/i;

function atomOf({ info, opener, closer }: Verbatim, body: string, isOpen: boolean): Atom {
  if (info !== undefined)
    return { kind: 'code', raw: body, info, text: body.endsWith('\n') ? body.slice(0, -1) : body, isOpen };
  const end = isOpen ? '' : closer;
  return {
    kind: 'maths',
    raw: opener + body + end,
    tex: opener ? body : body + end,
    isDisplay: true,
    isOpen,
  };
}

function marginOf(prefix: string): RegExp {
  const quotes = prefix.split('>');
  const indent = quotes.at(-1)!.length - Number(quotes.length > 1 && quotes.at(-1)!.startsWith(' '));
  return new RegExp(`(?:[ \\t]*> ?){${quotes.length - 1}}[ \\t]{0,${indent}}`, 'y');
}

/** Reads the start of a block, which follows the `prefix` of its line. */
export function openVerbatim(cursor: Cursor, prefix: string, mayNest: boolean): VerbatimStep | undefined {
  const { text, at, done, atoms } = cursor;
  const fence = match(cursor, FENCE);
  const [opener, environment] = fence ?? match(cursor, MATHS) ?? [];
  if (opener === undefined) return undefined;
  const closer = fence?.[1] ?? (opener ? opener.replace('[', ']') : `\\end{${environment}}`);
  const line = match({ text, at: at + opener.length }, /.*/y)![0];
  if (!fence) {
    // What follows the opener on its line may close it, or show it to be a price.
    const isInline = opener && (line.includes(closer) || (line.trim() && !line.includes('\\')));
    if (isInline || (done && !text.includes(closer, at + opener.length))) return undefined;
  }
  const verbatim: Verbatim = {
    ...{ index: atoms.list.length, closer, info: fence?.[2]!.trim(), opener, margin: marginOf(prefix) },
    ...{ body: '', lastLine: '', depth: mayNest ? 0 : -1 },
  };
  const isOpen = fence ? !done && !opener.endsWith('\n') : isAtEnd(cursor, opener.length + line.length);
  // The language is not known until its line is whole.
  const out = fence && isOpen ? '' : `${atoms.block(atomOf(verbatim, '', !done))}\n`;
  return { length: opener.length, out, isOpen, verbatim };
}

/** By how much a fence changes the number that are open. Models nest fences of one length, against the rules. */
function nestingOf(
  { info, depth, lastLine }: Verbatim,
  language: string | undefined,
  nextLine: string,
): number {
  if (language) return depth < 0 ? 0 : 1;
  // In a document, a bare fence opens if it has a gap or a lead-in above it, and something but a sentence below.
  const opens =
    !depth && MARKDOWN.test(info!) && /^$|:$|^#/.test(lastLine) && /^[^`]*[^\s.:!?`]$/.test(nextLine);
  return opens ? 1 : -1;
}

/** Reads a line of a block. */
export function continueVerbatim(cursor: Cursor, verbatim: Verbatim): VerbatimStep {
  const { text, at, done, atoms } = cursor;
  const { closer, info, body, depth } = verbatim;
  const end = text.indexOf('\n', at) + 1 || text.length;
  const isWhole = done || text[end - 1] === '\n';
  const margin = at && text[at - 1] !== '\n' ? '' : match(cursor, verbatim.margin)?.[0];
  const step = (length: number, content: string, next?: Verbatim, isOpen = !isWhole): VerbatimStep => {
    atoms.list[verbatim.index] = atomOf(verbatim, content, !done && (!!next || isOpen));
    return { length, out: '', isOpen, verbatim: next };
  };
  // The quote that held it has ended.
  if (margin === undefined) return step(0, body);
  const written = text.slice(at + margin.length, end);
  const line = written.endsWith('\n') ? written.slice(0, -1) : written;

  const close = info === undefined ? line.indexOf(closer) : -1;
  if (close >= 0) {
    const length = margin.length + close + closer.length;
    const isLast = !line.slice(close + closer.length).trim();
    return step(isLast ? end - at : length, body + line.slice(0, close), undefined, isLast && !isWhole);
  }
  if (!isWhole) {
    const isUnsure = info === undefined ? /^\s*[$\\]?$/.test(line) : /^ {0,3}(`*|~*)$/.test(line);
    return step(end - at, isUnsure ? body : body + line, verbatim);
  }
  const [, fence, language] = (info !== undefined && INNER_FENCE.exec(line)) || [];
  const nextLine = fence?.startsWith(closer) ? match({ text, at: end }, /.*/y)![0] : undefined;
  const change = nextLine === undefined ? 0 : nestingOf(verbatim, language, nextLine);
  const isOpen = !!change && MARKDOWN.test(info!) && isAtEnd(cursor, end - at + nextLine!.length);
  if (change < 0 && depth <= 0) return step(end - at, body, undefined, isOpen);
  const next = { ...verbatim, body: body + written, lastLine: line, depth: depth + change };
  return step(end - at, next.body, next, isOpen);
}
