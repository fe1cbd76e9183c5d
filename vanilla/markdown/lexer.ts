import { Lexer, Tokenizer, type Links, type MarkedToken, type Token, type Tokens } from 'marked';
import cjkFriendly from 'marked-cjk-friendly';
import { OPERAND } from './source/signs.js';

const MAX_NESTING = 64;
/** How often a text's quotes may go on after a line that lacks its `>`. The lexer copies the quote's rest each time. */
const MAX_RESUMPTIONS = 500;
/** From each mark, the lexer may search the rest of a text. This bounds their number times the text's length. */
const MAX_EFFORT = 1_000_000;
const MARKS = /[*_~`[\]<(@]|\s(?=\s{16})/g;

/** A footnote's marker, as in `[^1]`, or numbers that may cite sources, as in `[1, 2]`. */
export interface Reference {
  readonly type: 'reference';
  readonly raw: string;
}

export type Span = MarkedToken | Reference;

const CJK = /* @__PURE__ */ cjkFriendly().tokenizer!;
const ENDS_OPERAND = /* @__PURE__ */ new RegExp(`[${OPERAND})]`, 'u');

/** A label as the lexer looks it up. */
export const labelOf = (label: string): string =>
  label.trim().replace(/\s+/g, ' ').toLowerCase().toUpperCase().toLowerCase();

/** Whether what reads as emphasis is a formula, as in `x**2 + y**2`, or patterns, as in `*.ts,*.js`. */
function isLiteral({ raw, type, text }: Tokens.Em | Tokens.Strong, previous: string, next: string): boolean {
  if (!raw.startsWith('*')) return false;
  if (ENDS_OPERAND.test(previous) && ENDS_OPERAND.test(next.replace('(', ')'))) return true;
  if (type === 'strong') return /^\/.*\/$/.test(text);
  return /^[./]\w.*\W$/.test(text) || (previous === '/' && /[./]/.test(next));
}

/** Where a chat differs from GitHub's Markdown. `Source` has taken care of maths, fences, URLs and definitions. */
class ChatTokenizer extends Tokenizer {
  override html(): undefined {}

  override def(): undefined {}

  /** Models write <br> for a line break in a table's cell, where Markdown has none. Other HTML is text. */
  override tag(source: string): Tokens.Tag | undefined {
    const [raw] = /^<br ?\/?>\n?/i.exec(source) ?? [];
    return raw ? { type: 'html', raw, text: raw, inLink: false, inRawBlock: false, block: false } : undefined;
  }

  /** One tilde means "about". */
  override del(source: string, masked: string, previous = ''): Tokens.Del | undefined {
    return (source.startsWith('~~') && CJK.del!.call(this, source, masked, previous)) || undefined;
  }

  override emStrong(source: string, masked: string, previous = ''): Tokens.Em | Tokens.Strong | undefined {
    if (source[0] !== '*' && source[0] !== '_') return undefined;
    const found = CJK.emStrong!.call(this, source, masked, previous);
    const token = (found === false ? super.emStrong(source, masked, previous) : found) ?? this.#tight(source);
    if (!token || !isLiteral(token, previous, source[token.raw.length] ?? '')) return token;
    const [raw] = /^\*+/.exec(source)!;
    return { type: 'escape', raw, text: raw } as never;
  }

  /** Bold that ends in punctuation, with no space after it: `**Note:**text`, and all such bold in Thai. */
  #tight(source: string): Tokens.Strong | undefined {
    const [raw, text] = /^\*\*([^\s*/][^*\n]*[\p{Pe}\p{Pf}:.!?"%])\*\*(?!\*)/u.exec(source) ?? [];
    return raw && text ? { type: 'strong', raw, text, tokens: this.lexer.inlineTokens(text) } : undefined;
  }

  override reflink(source: string, links: Links): ReturnType<Tokenizer['reflink']> {
    if (source[0] !== '[') return super.reflink(source, links);
    const [raw] = /^\[(?:\^[\p{L}\d_-]+|\d+(?:, ?\d+)*)\]/u.exec(source) ?? [];
    if (raw) return { type: 'reference', raw } as never;
    // Two labels that each have an address are two links, not a text and its label.
    const [, first, label] = /^(\[([^[\]]+)\])\[[^\]]/.exec(source) ?? [];
    return super.reflink(first && links[labelOf(label!)] ? first : source, links);
  }
}

const effortOf = (text: string): number =>
  text.length ** 2 <= MAX_EFFORT ? 0 : text.length * (text.match(MARKS)?.length ?? 0);

/** Cuts a text into stretches of some hundred characters, at line breaks or at spaces outside any pair of marks. */
function stretchesOf(text: string): string[] {
  const stretches = [''];
  let marks = 0;
  for (const word of text.split(/(?<=\S)(?=\s)/)) {
    const { length } = stretches.at(-1)!;
    if (word.startsWith('\n') || (length > 300 && !(marks % 2)) || length > 900) {
      stretches.push('');
      marks = 0;
    }
    stretches[stretches.length - 1] += word;
    marks += word.match(/\*+|`+|~~|[[\]]|\b_+|_\b/g)?.length ?? 0;
  }
  return stretches;
}

/** A lexer whose time follows the length of its text, whatever that holds. */
class ChatLexer extends Lexer {
  #depth = 0;
  #resumptions = 0;

  constructor() {
    super({ gfm: true, breaks: true, tokenizer: new ChatTokenizer() });
  }

  override blockTokens<Tokens extends Token[]>(source: string, tokens?: Tokens, isClipped?: boolean): Tokens {
    if (isClipped && tokens?.length && ++this.#resumptions > MAX_RESUMPTIONS) throw new RangeError();
    return this.#nested(() => super.blockTokens(source, tokens, isClipped)) as Tokens;
  }

  /** A text with too many marks is read in stretches, and a stretch with too many stays as it is. */
  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    if (effortOf(source) <= MAX_EFFORT) return this.#nested(() => super.inlineTokens(source, tokens));
    for (const stretch of stretchesOf(source)) {
      if (effortOf(stretch) <= MAX_EFFORT) this.inlineTokens(stretch, tokens);
      else
        for (const raw of stretch.split(/(\n)/))
          tokens.push(raw === '\n' ? { type: 'br', raw } : { type: 'escape', raw, text: raw });
    }
    return tokens;
  }

  #nested<Result>(read: () => Result): Result {
    if (++this.#depth > MAX_NESTING) throw new RangeError('The text nests too deeply.');
    const result = read();
    this.#depth--;
    return result;
  }
}

/**
 * Reads blocks, and leaves the text within them unread.
 *
 * @throws If quotes or lists nest too deeply.
 */
export const readBlocks = (text: string): MarkedToken[] => new ChatLexer().blockTokens(text) as MarkedToken[];

/** @throws If emphasis nests too deeply. */
export function readSpans(text: string, links: Links): Span[] {
  if (!/[\n\\`*_~[<@]/.test(text)) return [{ type: 'text', raw: text, text }];
  const lexer = new ChatLexer();
  lexer.tokens.links = links;
  return lexer.inlineTokens(text) as Span[];
}

export function readDefinition(line: string): Tokens.Def | undefined {
  return Tokenizer.prototype.def.call(new ChatLexer().tokenizer, line);
}

/** The cells of a table's row. Unlike the lexer, this drops none. */
export const splitRow = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim().replaceAll('\\|', '|'));
