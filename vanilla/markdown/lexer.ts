import { Lexer, Marked, type MarkedExtension, type MarkedToken, type Token } from 'marked';
import cjkFriendly from 'marked-cjk-friendly';

const MAX_NESTING = 64;
/** How often a text's quotes may go on after a line that lacks its `>`. The lexer copies the quote's rest each time. */
const MAX_RESUMPTIONS = 500;
/** From each mark, the lexer may search the rest of a text. This bounds their number times the text's length. */
const MAX_EFFORT = 1_000_000;
const MARKS = /[*_~`[\]<(@]|https?:|www\.|\s(?=\s{16})/gi;

/** Chinese and Japanese put no space between a URL and the punctuation that follows it. */
const BARE_URL = /^(?:https?:\/\/|www\.)[^\s"`\u3000-\u3011\uff01-\uff1f]+/i;

/** Where a chat differs from GitHub's Markdown. A rule that gives `false` leaves the text to `marked`'s own. */
const CHAT: MarkedExtension = {
  gfm: true,
  breaks: true,
  tokenizer: {
    html: () => undefined,
    // Models write <br> for a line break in a table's cell, where Markdown has none. Other HTML is text.
    tag(source) {
      const [raw] = /^<br ?\/?>\n?/i.exec(source) ?? [];
      return raw
        ? { type: 'html', raw, text: raw, inLink: false, inRawBlock: false, block: false }
        : undefined;
    },
    // A footnote would otherwise vanish as a link's definition.
    def: (source) => (/^ *\[\^/.test(source) ? undefined : false),
    // One tilde means "about".
    del: (source) => (source.startsWith('~~') ? false : undefined),
  },
  extensions: [
    {
      name: 'bareUrl',
      level: 'inline',
      tokenizer(source) {
        const [url] = (!this.lexer.state.inLink && BARE_URL.exec(source)) || [];
        return url ? this.lexer.options.tokenizer!.url(url) : undefined;
      },
    },
    {
      name: 'offsets',
      level: 'block',
      tokenizer(source, tokens) {
        (this.lexer as ChatLexer).note(source, tokens);
        return undefined;
      },
    },
  ],
};

const { defaults: OPTIONS } = new Marked(cjkFriendly(), CHAT);

const effortOf = (text: string): number => text.length * (text.match(MARKS)?.length ?? 0);

/** A lexer whose time follows the length of its text, whatever that holds. */
class ChatLexer extends Lexer {
  /** For each token at the top, how much of the text was left where it began. */
  readonly remaining: number[] = [];
  #depth = 0;
  #resumptions = 0;

  note(source: string, tokens: Token[]): void {
    if (tokens === this.tokens) this.remaining[tokens.length] = source.length;
  }

  override blockTokens<Tokens extends Token[]>(source: string, tokens?: Tokens, isClipped?: boolean): Tokens {
    if (isClipped && tokens?.length && ++this.#resumptions > MAX_RESUMPTIONS) throw new RangeError();
    return this.#nested(() => super.blockTokens(source, tokens, isClipped)) as Tokens;
  }

  /** A text with too many marks is read a line at a time, and a line with too many stays as it is. */
  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    if (effortOf(source) <= MAX_EFFORT) return this.#nested(() => super.inlineTokens(source, tokens));
    for (const [index, line] of source.split('\n').entries()) {
      if (index) tokens.push({ type: 'br', raw: '\n' });
      if (effortOf(line) <= MAX_EFFORT) this.inlineTokens(line, tokens);
      else tokens.push({ type: 'escape', raw: line, text: line });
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
 * Reads Markdown, and gives each token at the top with the place where it begins.
 *
 * @throws If quotes, lists or emphasis nest too deeply.
 */
export function lex(text: string): { readonly token: MarkedToken; readonly offset: number }[] {
  const lexer = new ChatLexer(OPTIONS);
  const tokens = lexer.lex(text) as MarkedToken[];
  return tokens.map((token, index) => ({ token, offset: text.length - lexer.remaining[index]! }));
}
