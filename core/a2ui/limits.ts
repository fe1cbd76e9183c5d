import { HeddleError } from '../errors.js';
import { isRecord, mapValues } from '../json/values.js';

/** Messages in one activity. */
export const MAX_OPERATIONS = 2000;
/** Surfaces that one activity may create. */
export const MAX_SURFACES = 20;
/** Levels of components, of the JSON in a message, of calls within calls, and of segments in a path. */
export const MAX_DEPTH = 64;
/** Values read and functions called, to draw one activity or to send one action. */
const MAX_STEPS = 250_000;
/** Characters of text that those may give. */
const MAX_CHARACTERS = 500_000;
/** Characters of `data:` URLs, which cost little to show. */
const MAX_MEDIA_CHARACTERS = 16 << 20;

/** The work that is left for one drawing. A small message can ask for a vast one, so every piece of it is counted. */
export class Budget {
  #steps = 0;
  #characters = 0;
  #media = 0;
  #nodes = 0;
  #takesMedia = false;
  /** Why nothing more may be done. */
  overrun?: string;

  constructor(private readonly maxNodes: number) {}

  step(count = 1): void {
    this.#check((this.#steps += count) <= MAX_STEPS, `It takes more than ${MAX_STEPS} steps to work out.`);
  }

  text(text: string): string {
    if (this.#takesMedia && text.startsWith('data:')) this.#media += text.length;
    else this.#characters += text.length;
    this.#check(this.#characters <= MAX_CHARACTERS, `It has more than ${MAX_CHARACTERS} characters of text.`);
    this.#check(this.#media <= MAX_MEDIA_CHARACTERS, 'It has more than 16 MiB of data: URLs.');
    return text;
  }

  /** Does some work whose `data:` URLs are not going to be shown as text. */
  withMedia<Result>(work: () => Result): Result {
    this.#takesMedia = true;
    try {
      return work();
    } finally {
      this.#takesMedia = false;
    }
  }

  node(count = 1): void {
    const { maxNodes } = this;
    this.#check((this.#nodes += count) <= maxNodes, `It has more than ${maxNodes} components (maxUiNodes).`);
  }

  /** A copy of some data, which later writes to the data model cannot change. */
  copy(value: unknown): unknown {
    this.step();
    if (typeof value === 'string') return this.text(value);
    if (Array.isArray(value)) return Array.from(value, (item) => this.copy(item));
    return isRecord(value) ? mapValues(value, (member, key) => (this.text(key), this.copy(member))) : value;
  }

  #check(isWithin: boolean, reason: string): void {
    if (!isWithin) this.overrun ??= reason;
    if (this.overrun) throw new HeddleError('limit', this.overrun);
  }
}

export function refuse(reason: string): never {
  throw new HeddleError('invalid', reason);
}

/** An agent's word, fit to stand in a message. */
export function quote(word: unknown): string {
  const text = JSON.stringify(word) ?? 'nothing';
  return text.length > 100 ? `${text.slice(0, 100)}…` : text;
}
