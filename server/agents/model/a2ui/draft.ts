import { createJsonStream } from 'heddle';
import { isEqual, isRecord, type Key } from '#basics';
import type { Catalog } from './catalog.js';
import { faultsOf, LIMITS } from './check.js';

/**
 * Each snapshot repeats the whole surface, so the next waits until the arguments have grown by this factor. All of
 * them together are then a few times the size of the last, however long that is.
 */
const GROWTH = 1.3;

/** The arguments of a call to draw a surface, as they arrive. */
export class Draft {
  #length = 0;
  readonly #json = createJsonStream({ maxDepth: LIMITS.jsonDepth });
  #dueAt = 0;
  #shown: unknown;

  constructor(private readonly catalog: Catalog) {}

  /** Takes more text, and gives what is complete of the arguments if it is time to draw that. */
  add(delta: string): Record<string, unknown> | undefined {
    const length = (this.#length += delta.length);
    if (length > LIMITS.characters) return undefined;
    this.#json.push(delta);
    if (length < this.#dueAt) return undefined;
    this.#dueAt = length * GROWTH;
    const { value, openPath, done } = this.#json;
    const args = withoutOpenEnd(value, openPath ?? []);
    if (done || !isRecord(args) || isEqual(args, this.#shown)) return undefined;
    return faultsOf(args, this.catalog, false).length ? undefined : (this.#shown = args);
  }
}

/** Leaves out the item or the string that is still arriving. Half of a URL must not be fetched. */
function withoutOpenEnd(value: unknown, [key, ...rest]: readonly Key[]): unknown {
  if (key === undefined) return typeof value === 'string' ? undefined : value;
  if (Array.isArray(value)) return value.slice(0, key as number);
  return isRecord(value) ? { ...value, [key]: withoutOpenEnd(value[key], rest) } : value;
}
