import { isRecord } from '../json/values.js';
import type { PatchOperation } from '../protocol/types.js';
import { argumentsPart } from '../tools/arguments-part.js';
import { stringsOf } from './tool.js';

const FLAGGED = ['css', 'html', 'jsFunctions', 'jsExpressions'];
const PARAMETERS = ['initialHeight', 'placeholderMessages', ...FLAGGED];

/** HTML goes out at the end of a tag, or after this many characters. */
const CHUNK_LENGTH = 64;
/** Each chunk costs a copy of the list, so chunks grow with the HTML, to this share of it. */
const CHUNK_SHARE = 1 / 128;

/** Turns the arguments of one call, as they stream, into patches to its activity. */
export class ActivityWriter {
  // A client has the part before any run of a plain endpoint.
  readonly #json = argumentsPart.module!.createJsonStream();
  readonly #complete = new Set<string>();
  /** How much of each list has gone out: characters of `html`, and items of the others. */
  readonly #sent = new Map<string, number>();
  readonly #patch: PatchOperation[] = [];

  push(delta: string): PatchOperation[] {
    this.#json.push(delta);
    this.#read(delta.includes('>') ? 1 : CHUNK_LENGTH);
    return this.#patch.splice(0);
  }

  /** A part that never came is complete if the arguments are. Otherwise its flag says that it was cut off. */
  end(): PatchOperation[] {
    const { done } = this.#json;
    this.#read(0);
    for (const key of FLAGGED) if (!this.#complete.has(key)) this.#add(`${key}Complete`, done);
    this.#add('generating', false);
    return this.#patch.splice(0);
  }

  /** @param least The fewest characters of HTML that are worth a chunk. With 0, all that is left goes. */
  #read(least: number): void {
    const { value: args, openPath: [openKey, openIndex] = [] } = this.#json;
    for (const [key, value] of Object.entries(isRecord(args) ? args : {})) {
      if (this.#complete.has(key) || !PARAMETERS.includes(key)) continue;
      const isOpen = key === openKey;
      const sent = this.#sent.get(key) ?? 0;
      if (key === 'html') {
        const html = typeof value === 'string' ? value : isOpen ? '' : stringsOf(value).join('');
        const due = isOpen && least ? Math.max(least, sent * CHUNK_SHARE) : 1;
        if (html.length - sent >= due) this.#append(key, [html.slice(sent)], html.length);
      } else if (key === 'placeholderMessages' || key === 'jsExpressions') {
        const items = Array.isArray(value) ? value : isOpen ? [] : [value];
        const whole = isOpen && typeof openIndex === 'number' ? openIndex : items.length;
        if (whole > sent) this.#append(key, stringsOf(items.slice(sent, whole)), whole);
      } else if (!isOpen) {
        if (key !== 'initialHeight') this.#add(key, stringsOf(value).join('\n'));
        else if (Number.isFinite(value)) this.#add(key, value);
      }
      if (isOpen) continue;
      this.#complete.add(key);
      if (FLAGGED.includes(key)) this.#add(`${key}Complete`, true);
    }
  }

  #append(key: string, items: readonly string[], sent: number): void {
    if (!this.#sent.has(key)) this.#add(key, []);
    this.#sent.set(key, sent);
    for (const item of items) this.#add(`${key}/-`, item);
  }

  #add(path: string, value: unknown): void {
    this.#patch.push({ op: 'add', path: `/${path}`, value });
  }
}
