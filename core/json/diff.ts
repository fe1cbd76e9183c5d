import type { PatchOperation } from '../protocol/types.js';
import { isPlainRecord, mapValues, own } from './values.js';

/** The JSON Patch that turns `from` into `to`. Shared references are skipped, and `undefined` is absent. */
export function diff(from: unknown, to: unknown): PatchOperation[] {
  const operations: PatchOperation[] = [];

  function compare(a: unknown, b: unknown, path: string): void {
    if (Object.is(a, b)) return;
    if (a === undefined) operations.push({ op: 'add', path, value: b });
    else if (b === undefined) operations.push({ op: 'remove', path });
    else if (Array.isArray(a) && Array.isArray(b)) {
      // As in JSON, an undefined item is null.
      for (let i = 0; i < b.length; i++) {
        if (i >= a.length) compare(undefined, b[i] ?? null, `${path}/${i}`);
        else if (a[i] !== b[i]) compare(a[i] ?? null, b[i] ?? null, `${path}/${i}`);
      }
      for (let i = a.length - 1; i >= b.length; i--) operations.push({ op: 'remove', path: `${path}/${i}` });
    } else if (isPlainRecord(a) && isPlainRecord(b)) {
      for (const key of Object.keys({ ...a, ...b })) {
        if (own(a, key) === own(b, key)) continue;
        compare(own(a, key), own(b, key), `${path}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`);
      }
    } else operations.push({ op: 'replace', path, value: b });
  }

  compare(from, to, '');
  return operations;
}

/** Returns `next`, built from the references of `previous` wherever the two are deeply equal. */
export function share<T>(previous: unknown, next: T): T {
  if (previous === next) return next;
  if (Array.isArray(previous) && Array.isArray(next)) {
    const items = next.map((item, index) => share(previous[index], item));
    return reuse(previous, items) as T;
  }
  if (isPlainRecord(previous) && isPlainRecord(next)) {
    const members = mapValues(next, (value, key) => share(own(previous, key), value));
    return reuse(previous, members) as T;
  }
  return next;
}

/** Returns `previous` if it has the very same members as `next`, and otherwise `next`. */
export function reuse<T>(previous: unknown, next: T): T {
  const same = Array.isArray(next)
    ? Array.isArray(previous) &&
      previous.length === next.length &&
      next.every((item, index) => item === previous[index])
    : isPlainRecord(previous) &&
      isPlainRecord(next) &&
      Object.keys(next).every((key) => next[key] === own(previous, key)) &&
      Object.keys(previous).every((key) => previous[key] === own(next, key));
  return same ? (previous as T) : next;
}
