import { createHash } from 'node:crypto';
import { fileIdsIn, fileMark, withFiles } from '#log';
import type { ThreadStore } from '../../store/store.js';

/** The start of a value that may be a file. Text is never one, since more of it may follow. */
const OPENING =
  /(?<!"(?:delta|content|text|arguments|encryptedValue))":"(?:data:[^",\\]{0,200};base64,)?(?=[A-Za-z\d+/]{64})/g;
/** Characters of base64. Anything shorter stays in the log. */
const SHORTEST = 2048;
const CACHE_SIZE = 32 << 20;

/** The files that a node has used last, as base64, so that a thread's turns do not each read them all. */
export class FileCache {
  readonly #files = new Map<string, string>();
  #size = 0;

  get(key: string): string | undefined {
    const base64 = this.#files.get(key);
    if (base64) this.set(key, base64);
    return base64;
  }

  set(key: string, base64: string): void {
    this.#drop(key);
    this.#files.set(key, base64);
    this.#size += base64.length;
    for (const oldest of this.#files.keys()) if (this.#size > CACHE_SIZE) this.#drop(oldest);
  }

  #drop(key: string): void {
    this.#size -= this.#files.get(key)?.length ?? 0;
    this.#files.delete(key);
  }
}

/** Takes one thread's files out of JSON texts, and puts them back. */
export class ThreadFiles {
  /** The bytes of the files that it has taken out. */
  size = 0;
  /** By its base64, the id of each file that the thread is known to have. */
  readonly #ids = new Map<string, string>();
  readonly #unsaved = new Map<string, string>();

  constructor(
    private readonly store: ThreadStore,
    private readonly thread: { readonly id: string; readonly user: string },
    private readonly cache?: { readonly files: FileCache; readonly scope: string },
  ) {}

  get hasUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  /** Gives the text with a mark for each file. `save` must come before the text is stored. */
  takeOut(json: string): string {
    if (json.length < SHORTEST || !this.store.putFile) return json;
    let text = '';
    let done = 0;
    for (const { index, 0: opening } of json.matchAll(OPENING)) {
      const start = index + opening.length;
      const end = json.indexOf('"', start);
      const id = end - start >= SHORTEST && this.#idOf(json.slice(start, end));
      if (!id) continue;
      text += json.slice(done, start) + fileMark(id);
      done = end;
    }
    return done ? text + json.slice(done) : json;
  }

  async save(): Promise<void> {
    for (const [id, base64] of this.#unsaved) {
      await this.store.putFile!(this.thread.id, id, Buffer.from(base64, 'base64'));
      this.#unsaved.delete(id);
    }
  }

  async putBack(json: string): Promise<string> {
    const files = new Map<string, string | undefined>();
    for (const id of fileIdsIn(json)) files.set(id, await this.#read(id));
    return files.size ? withFiles(json, (id) => files.get(id)) : json;
  }

  #idOf(base64: string): string | undefined {
    let id = this.#ids.get(base64);
    if (id) return id;
    const bytes = Buffer.from(base64, 'base64');
    if (bytes.toString('base64') !== base64) return undefined;
    // With the user in it, an id tells nobody what others have stored.
    id = createHash('sha256').update(`${this.thread.user}\n`).update(bytes).digest('hex');
    this.#ids.set(base64, id);
    this.#unsaved.set(id, base64);
    this.size += bytes.length;
    return id;
  }

  async #read(id: string): Promise<string | undefined> {
    const { cache, store, thread } = this;
    const key = `${id} ${cache?.scope}`;
    let base64 = this.#unsaved.get(id) ?? cache?.files.get(key);
    if (!base64) {
      const bytes = await store.getFile?.(thread.id, id);
      if (!bytes) return undefined;
      base64 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
      cache?.files.set(key, base64);
    }
    if (!this.#ids.has(base64)) this.#ids.set(base64, id);
    return base64;
  }
}
