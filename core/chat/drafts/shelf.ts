import { Subject } from 'rxjs';
import { isRecord, tryParse } from '../../json/values.js';
import { splitContent } from '../content.js';
import { isPart, merged, NOTHING_UNSENT, type Unsent } from './unsent.js';

/** Where drafts wait through a reload. `sessionStorage` is one. Its methods may throw. */
export interface DraftStorage {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

/** A browser gives an origin about five million characters, and the app needs some too. */
const MAX_STORED_LENGTH = 2 << 20;

/** Fires when anything on any shelf has changed. */
export const shelvesChanged$ = /* @__PURE__ */ new Subject<void>();

/** What one user has not sent, by thread. It is all in memory, and as much as fits is in the storage too. */
export class Shelf {
  readonly #threads = new Map<string, Unsent>();
  readonly #notes = new Map<string, string | undefined>();

  /** @param prefix Sets this user's items apart from all others in the storage. */
  constructor(
    private readonly storage?: DraftStorage,
    private readonly prefix = '',
  ) {}

  get(key: string): Unsent {
    if (!this.#threads.has(key)) this.#threads.set(key, this.#load(key));
    return this.#threads.get(key)!;
  }

  /** Each field is an item of its own, so a keystroke writes no files. */
  set(key: string, change: Partial<Unsent>): void {
    const before = this.get(key);
    const { text = before.text, files = before.files, messages = before.messages } = change;
    this.#threads.set(key, { text, files, messages });
    if (text !== before.text) this.#write(`text ${key}`, text);
    if (files !== before.files) this.#write(`files ${key}`, toJson(files));
    if (messages !== before.messages && !this.#write(`messages ${key}`, toJson(messages))) {
      // A message that has lost its files must not go by itself, so its words come back in the draft.
      const lighter = messages.map((each) =>
        Array.isArray(each.content) ? splitContent(each.content).text : each,
      );
      this.#write(`messages ${key}`, toJson(lighter));
    }
    shelvesChanged$.next();
  }

  /** Adds all that another shelf holds in memory. */
  takeOver(other: Shelf): void {
    for (const [key, unsent] of other.#threads) this.set(key, merged(this.get(key), unsent));
  }

  recall(name: string): string | undefined {
    return this.#notes.has(name) ? this.#notes.get(name) : this.#read(name);
  }

  note(name: string, value: string | undefined): void {
    if (value === this.recall(name)) return;
    this.#notes.set(name, value);
    this.#write(name, value);
  }

  #load(key: string): Unsent {
    const listAt = (name: string): unknown[] =>
      [tryParse(this.#read(name) ?? '')].filter(Array.isArray).flat();
    const listed = listAt(`messages ${key}`);
    const words = listed.filter((each) => typeof each === 'string');
    const text = [...words, this.#read(`text ${key}`)].filter(Boolean).join('\n');
    const files = listAt(`files ${key}`).filter(isPart);
    const messages = listed.filter((each) => isRecord(each) && each.id && each.content);
    if (words.length) {
      this.#write(`messages ${key}`, toJson(messages));
      this.#write(`text ${key}`, text);
    }
    return text || files.length || messages.length ? ({ text, files, messages } as Unsent) : NOTHING_UNSENT;
  }

  #read(name: string): string | undefined {
    try {
      return this.storage?.getItem(this.prefix + name) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Says whether the value is stored. The old one goes in any case, or a reload would bring back what was sent. */
  #write(name: string, value = ''): boolean {
    try {
      this.storage?.removeItem(this.prefix + name);
      if (value.length > MAX_STORED_LENGTH) return false;
      if (value) this.storage?.setItem(this.prefix + name, value);
      return true;
    } catch {
      return false;
    }
  }
}

const toJson = (list: readonly unknown[]): string => (list.length ? JSON.stringify(list) : '');
