import type { AssistantMessage } from './types.js';

/** A reply, with what its model wrote between think tags set apart. */
export interface SplitReply {
  readonly thoughts: string;
  readonly answer: string;
  /** The text ends inside the thoughts. */
  readonly isThinking: boolean;
}

const OPENING_TAGS = [
  '<think>',
  '<thinking>',
  '<thought>',
  '<reasoning>',
  '<seed:think>',
  '[THINK]',
  '◁think▷',
];
const closingOf = (opening: string): string => opening.replace(/./, '$&/');
const TAGS = /* @__PURE__ */ OPENING_TAGS.flatMap((tag) => [tag, closingOf(tag)]);

/** What opens or closes code or a quotation, what escapes that, a line's end, and what may be a tag. */
const MARK = /(`+|~{3,}|")(\w?)|\\["`\\]|\n|[<[◁]\/?[a-z:]{0,10}[>\]▷]?/gi;
/** Where a tag stands alone. In the middle of a sentence, the model may be writing about one. */
const BEFORE_A_TAG = /((^|\n) {0,3}|[.!?…。！？] *)$/;
const BEFORE_A_MENTION = /[\s'‘“(*]$/;
const START_OF_AN_ANSWER = /^(\r?\n| ?\p{Lu})/u;
const BEFORE_A_FENCE = /(^|\n)[\s>*\d.-]*$/;
/** How far the reader looks back from a mark, and ahead of one. */
const BEHIND = 16;
const AHEAD = 2;

const paragraphs = (first: string, second: string): string =>
  first && second ? `${first}\n\n${second}` : first || second;

/** Takes the thoughts out of a reply as it grows, reading each character once. */
export class ThoughtReader {
  #text = '';
  #position = 0;
  /** The sections that have ended, and where the current one starts. */
  #thoughts = '';
  #answer = '';
  #start = 0;
  /** While in thoughts, the tag that ends them. */
  #closing?: string;
  /** A tag has been seen, so a closing one can no longer mean that the reply began with thoughts. */
  #hasTags = false;
  /** The mark that opened the code or the quotation that the position is in, and how many fences are open in it. */
  #quote = '';
  #depth = 0;

  /** Whether `text` only adds to what has been read. If not, it needs a new reader. */
  canRead(text: string): boolean {
    // Comparing a slice is many times faster than `startsWith` on a long text.
    return text.slice(0, this.#text.length) === this.#text;
  }

  /** Takes the whole text so far. While it streams, an end that may be the start of a tag is kept back. */
  read(text: string, status: AssistantMessage['status']): SplitReply {
    this.#text = text;
    const end = this.#scan(status !== 'streaming');
    if (this.#closing && status !== 'streaming') this.#settle(this.#closing, !status);
    const section = text.slice(this.#start, end);
    if (!this.#start) return { thoughts: '', answer: section, isThinking: false };
    const isThinking = !!this.#closing;
    return {
      thoughts: paragraphs(this.#thoughts, isThinking ? section.trim() : ''),
      answer: paragraphs(this.#answer, isThinking ? '' : section.trimStart()),
      isThinking,
    };
  }

  /** Reads the new marks, and returns where the text that may show ends. */
  #scan(done: boolean): number {
    const text = this.#text;
    MARK.lastIndex = this.#position;
    for (let match; (match = MARK.exec(text));) {
      const { 0: written, 1: quote, 2: info, index } = match;
      // In lower case, [think] may be a link.
      const mark = written[0] === '<' ? written.toLowerCase() : written;
      const after = text.slice(MARK.lastIndex, MARK.lastIndex + AHEAD);
      const isTag = !this.#quote && TAGS.includes(mark);
      const isHalfTag = !isTag && !after && !this.#quote && TAGS.some((tag) => tag.startsWith(mark));
      // A reply that was stopped in the middle of its closing tag has no use for the half.
      if (isHalfTag && (!done || this.#closing)) return index;
      if (!done && (isTag ? !this.#hasTags && after.length < AHEAD : !after))
        return isTag ? index : text.length;

      this.#position = MARK.lastIndex;
      const before = text.slice(Math.max(this.#start, index - BEHIND), index);
      if (isTag) this.#readTag(mark, index, before, after);
      else if (quote) this.#readQuote(quote, quote.length > 2 && BEFORE_A_FENCE.test(before), !!info);
      else if (mark === '\n' && !this.#depth) this.#quote = '';
    }
    this.#position = Math.max(this.#position, text.length - AHEAD);
    return text.length;
  }

  #readQuote(mark: string, isFence: boolean, hasInfo: boolean): void {
    if (!this.#depth) {
      this.#quote = this.#quote === mark ? '' : this.#quote || mark;
      this.#depth = isFence ? 1 : 0;
    } else if (isFence && mark.startsWith(this.#quote)) {
      this.#depth += hasInfo ? 1 : -1;
      if (!this.#depth) this.#quote = '';
    }
  }

  #readTag(tag: string, index: number, before: string, after: string): void {
    const standsAlone = BEFORE_A_TAG.test(before);
    if (this.#closing) {
      if (tag === this.#closing) this.#endSection(index, tag, true);
    } else if (OPENING_TAGS.includes(tag)) {
      if (standsAlone) this.#endSection(index, tag, false, closingOf(tag));
    } else if (!this.#hasTags) {
      // The opening tag was in the server's prompt.
      if (standsAlone || !BEFORE_A_MENTION.test(before) || START_OF_AN_ANSWER.test(after))
        this.#endSection(index, tag, true);
    } else if (this.#start && standsAlone) this.#endSection(index, tag, false);
    this.#hasTags = true;
  }

  /** Decides about thoughts that are still open when the reply has ended. */
  #settle(closing: string, isWhole: boolean): void {
    // Code that the thoughts left open must not swallow their closing tag, and the answer with it.
    const index = this.#text.indexOf(closing, this.#start);
    if (index >= 0) return this.#endSection(index, closing, true);
    if (!isWhole || !this.#answer) return;
    // A tag that a whole answer never closes was a part of it.
    this.#start -= closing.length - 1;
    this.#closing = undefined;
  }

  #endSection(index: number, tag: string, isThought: boolean, closing?: string): void {
    const section = this.#text.slice(this.#start, index).trim();
    if (isThought) this.#thoughts = paragraphs(this.#thoughts, section);
    else this.#answer = paragraphs(this.#answer, section);
    this.#start = index + tag.length;
    this.#closing = closing;
  }
}
