import { isEqual, isRecord, own } from './values.js';

/** Joins two sets of changes to `base`. Where both changed the same thing, `ours` counts. */
export function merge(base: unknown, ours: unknown, theirs: unknown): unknown {
  if (isEqual(base, ours)) return theirs;
  if (isEqual(base, theirs)) return ours;
  if (isRecord(ours) && isRecord(theirs)) {
    const before = isRecord(base) ? base : {};
    const members = Object.keys({ ...theirs, ...ours }).map((key) => [
      key,
      merge(own(before, key), own(ours, key), own(theirs, key)),
    ]);
    return Object.fromEntries(members.filter(([, value]) => value !== undefined));
  }
  if (Array.isArray(base) && Array.isArray(ours) && Array.isArray(theirs) && !isEqual(ours, theirs)) {
    // Items have no identity, so only an append can safely be joined with another change.
    const onlyAppends = (list: unknown[]): boolean => base.every((item, i) => isEqual(item, list[i]));
    if (onlyAppends(ours)) return [...theirs, ...ours.slice(base.length)];
    if (onlyAppends(theirs)) return [...ours, ...theirs.slice(base.length)];
  }
  return ours;
}
