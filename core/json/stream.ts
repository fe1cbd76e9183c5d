import { type ErrorCode, HeddleError } from '../errors.js';
import { DEFAULT_LIMITS } from '../limits.js';
import { JsonBuilder } from './builder.js';
import { type Key, tryParse } from './values.js';

/** A JSON text that is read as it arrives. */
export interface JsonStream {
  /** Reads more text. Never throws; see `error`. */
  push(chunk: string): void;
  /** Says that no more text follows. */
  end(): void;
  /**
   * The value so far, or `undefined` before there is one. It is never mutated, and what has not changed keeps
   * its reference. Strings grow; numbers and literals appear once they are whole.
   */
  readonly value: unknown;
  /**
   * The path to the innermost value that is still arriving. The values along it are partial, and all others
   * are final. `undefined` when there is none.
   */
  readonly openPath: readonly (string | number)[] | undefined;
  /** Whether `value` is complete. Any further text is ignored. */
  readonly done: boolean;
  /** Why reading stopped: `invalid`, `incomplete` or `limit`. The value so far stays. */
  readonly error: HeddleError | undefined;
}

/** What the parser reads next. `lead` is the text before the value; `word` is a number or a literal. */
type State = 'lead' | 'value' | 'key' | 'colon' | 'comma' | 'string' | 'escape' | 'word' | 'stopped';

const QUOTE = 34;
const BACKSLASH = 92;
const NO_PROSE = /^\s*(```\w*\s*)?$/;
/** A word that ends its line or precedes another value, and so is not the start of a sentence. */
const LONE_WORD = /^\s*(\S+)(\s*$|\s*\n|\s+([-\d"]|(true|false|null)\b))/;

const isWordCharacter = (char: string): boolean =>
  (char >= '0' && char <= '9') || (char >= 'a' && char <= 'z') || 'E.+-'.includes(char);

export class JsonParser implements JsonStream {
  done = false;
  error: HeddleError | undefined;
  /** How many characters it has taken. Once it has stopped, the rest of the text starts there. */
  offset = 0;

  #builder = new JsonBuilder();
  #state: State = 'lead';
  #lead = '';
  /** A string at the top level. It is the value, unless it turns out to begin a sentence. */
  #quotation: string | undefined;
  /** A bracket has opened after prose, and may yet prove to be part of the prose. */
  #tentative = false;
  #justOpened = false;
  #inKey = false;
  #text = '';
  #shownLength = -1;
  /** The first half of a surrogate pair, kept back until the second arrives. */
  #half = '';
  /** The word or escape sequence being read. */
  #token = '';

  constructor(private readonly maxDepth: number) {}

  get value(): unknown {
    return this.#tentative ? this.#quotation : this.#builder.read();
  }

  get openPath(): Key[] | undefined {
    const { keys } = this.#builder;
    if (this.#shownLength >= 0) return keys.slice();
    return keys.length && !this.#tentative ? keys.slice(0, -1) : undefined;
  }

  push(chunk: string): void {
    let at = 0;
    while (at < chunk.length && this.#state !== 'stopped') {
      if (this.#state === 'string') at = this.#readString(chunk, at);
      else if (this.#read(chunk[at]!)) at++;
      else if (this.#tentative) this.#backToLead();
      else {
        const token = this.#token;
        this.#fail(
          'invalid',
          `Unexpected "${token || chunk[at]}" at position ${this.offset + at} of the JSON.`,
        );
        this.offset -= token.length;
      }
    }
    this.offset += Math.min(at, chunk.length);
    if (this.#state === 'string' || this.#state === 'escape') this.#showText();
  }

  end(): void {
    if (this.#state === 'stopped') return;
    if (this.#state !== 'lead' || (this.#quotation === undefined && NO_PROSE.test(this.#lead)))
      return this.#fail('incomplete', 'The text ended before the JSON was complete.');
    const [before, fenced] = this.#lead.split(/```(?:json)?/i);
    const unfenced = fenced || before!;
    const scalar = this.#quotation ?? tryParse(LONE_WORD.exec(unfenced)?.[1] ?? unfenced);
    if (scalar === undefined) return this.#fail('invalid', 'The text holds no JSON.');
    this.#builder.write(scalar);
    this.#finish();
  }

  /** Takes one character outside the plain run of a string, and says whether it was allowed there. */
  #read(char: string): boolean {
    const state = this.#state;
    if (state === 'lead') return this.#readLead(char);
    if (state === 'escape') return this.#readEscape(char);
    if (state === 'word') return this.#readWord(char);
    if (char === ' ' || char === '\n' || char === '\r' || char === '\t') return true;

    const { containers, keys } = this.#builder;
    const last = keys.length - 1;
    const inArray = Array.isArray(containers[last]);
    const mayClose = state === 'comma' || this.#justOpened;
    this.#justOpened = false;

    if (mayClose && char === (inArray ? ']' : '}')) {
      this.#builder.close();
      this.#endValue();
    } else if (state === 'comma') {
      if (char !== ',') return false;
      if (inArray) (keys[last] as number)++;
      this.#state = inArray ? 'value' : 'key';
    } else if (state === 'colon') {
      if (char !== ':') return false;
      this.#state = 'value';
    } else if (char === '"') {
      this.#inKey = state === 'key';
      this.#state = 'string';
    } else if (state === 'key') {
      return false;
    } else if (char === '{' || char === '[') {
      this.#open(char);
    } else {
      if (!isWordCharacter(char)) return false;
      this.#token = char;
      this.#state = 'word';
    }
    return true;
  }

  #readLead(char: string): boolean {
    if (char === '{' || char === '[' || char === '"') {
      const afterProse = !NO_PROSE.test(this.#lead);
      if (!afterProse && this.#quotation !== undefined) this.#finish();
      else if (char !== '"') {
        this.#open(char);
        this.#tentative = afterProse;
      } else if (!afterProse) this.#state = 'string';
    }
    if (this.#state === 'lead') this.#lead += char;
    return true;
  }

  #backToLead(): void {
    this.#builder = new JsonBuilder();
    this.#builder.write(this.#quotation);
    this.#tentative = this.#inKey = this.#justOpened = false;
    this.#text = this.#half = this.#token = '';
    this.#state = 'lead';
  }

  #open(bracket: string): void {
    this.#tentative = false;
    if (this.#builder.keys.length >= this.maxDepth)
      return this.#fail('limit', `The JSON is nested more than ${this.maxDepth} deep (limits.maxJsonDepth).`);
    this.#builder.open(bracket === '[' ? [] : {});
    this.#state = bracket === '[' ? 'value' : 'key';
    this.#justOpened = true;
  }

  #readWord(char: string): boolean {
    const continues = isWordCharacter(char);
    const word = continues ? (this.#token += char) : this.#token;
    if (continues && word !== 'true' && word !== 'false' && word !== 'null') return true;
    const value = tryParse(word);
    if (value === undefined) return false;
    this.#token = '';
    this.#builder.write(value);
    this.#endValue();
    return continues || this.#read(char);
  }

  /** Takes characters up to the next quote or backslash, and returns where to go on. */
  #readString(chunk: string, from: number): number {
    let at = from;
    let code = 0;
    while (at < chunk.length && (code = chunk.charCodeAt(at)) !== QUOTE && code !== BACKSLASH) at++;
    if (at > from) this.#append(chunk.slice(from, at));
    if (code === QUOTE) this.#endString();
    else if (code === BACKSLASH) {
      this.#token = '\\';
      this.#state = 'escape';
    }
    return at + 1;
  }

  #readEscape(char: string): boolean {
    const sequence = (this.#token += char);
    if (sequence[1] === 'u' && sequence.length < 6) return true;
    const unescaped = tryParse(`"${sequence}"`);
    if (typeof unescaped !== 'string') {
      this.#showText();
      return false;
    }
    this.#append(unescaped);
    this.#token = '';
    this.#state = 'string';
    return true;
  }

  #append(piece: string): void {
    const endsInHalf = (piece.charCodeAt(piece.length - 1) & 0xfc00) === 0xd800;
    this.#text += this.#half + (endsInHalf ? piece.slice(0, -1) : piece);
    this.#half = endsInHalf ? piece.slice(-1) : '';
  }

  #showText(): void {
    if (this.#inKey || this.#text.length === this.#shownLength) return;
    this.#builder.write(this.#text);
    this.#shownLength = this.#text.length;
    this.#tentative = false;
  }

  #endString(): void {
    const { keys } = this.#builder;
    this.#text += this.#half;
    this.#showText();
    if (this.#inKey) {
      keys[keys.length - 1] = this.#text;
      this.#state = 'colon';
    } else if (keys.length) {
      this.#state = 'comma';
    } else {
      this.#quotation = this.#text;
      this.#lead = '';
      this.#state = 'lead';
    }
    this.#text = this.#half = '';
    this.#shownLength = -1;
  }

  #endValue(): void {
    this.#tentative = false;
    if (this.#builder.keys.length) this.#state = 'comma';
    else this.#finish();
  }

  #finish(): void {
    this.done = true;
    this.#state = 'stopped';
  }

  #fail(code: ErrorCode, message: string): void {
    this.error = new HeddleError(code, message);
    this.#state = 'stopped';
  }
}

/**
 * Parses JSON as it arrives, reading each character once. It takes the first value in the text, and skips a
 * code fence, a byte order mark or a sentence before it.
 *
 * @example
 * const json = createJsonStream();
 * json.push('{"title":"Kit');
 * json.value; // { title: 'Kit' }
 * json.push('chen"}');
 * json.end();
 */
export function createJsonStream(options: { maxDepth?: number } = {}): JsonStream {
  return new JsonParser(options.maxDepth ?? DEFAULT_LIMITS.maxJsonDepth);
}
