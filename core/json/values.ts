export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Deep equality of JSON values. Shared structure is skipped, and an `undefined` member counts as absent. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((x, i) => isEqual(x, b[i]));
  if (!isRecord(a) || !isRecord(b)) return false;
  return (
    Object.keys(a).every((key) => isEqual(a[key], own(b, key))) &&
    Object.keys(b).every((key) => b[key] === undefined || Object.hasOwn(a, key))
  );
}

/** Reads a member without looking at the prototype. */
export const own = <Value>(record: Readonly<Record<string, Value>>, key: string): Value | undefined =>
  Object.hasOwn(record, key) ? record[key] : undefined;

/** The value of a JSON text, or `undefined` if it is not one. */
export function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A string as it is, and any other value as JSON. Some providers refuse an empty text, so nothing is `null`. */
export const toText = (value: unknown): string =>
  typeof value === 'string' ? value : (JSON.stringify(value) ?? 'null');

/** The members in which errors and parts of a reply keep their words. */
const WORDING = ['text', 'message', 'error', 'detail', 'content', 'refusal', 'thinking'];

function wordsIn(value: unknown, depth: number): string | undefined {
  if (typeof value === 'string') return value;
  if (!depth) return undefined;
  if (isRecord(value)) return WORDING.map((key) => wordsIn(value[key], depth - 1)).find(Boolean);
  if (!Array.isArray(value)) return undefined;
  // Among a reply's parts, those that have no words for the user are calls and thoughts.
  const isParts = value.every((part) => typeof part === 'string' || (isRecord(part) && 'type' in part));
  const said = value.filter((part) => !isRecord(part) || !/thinking|reasoning|tool/.test(String(part.type)));
  const words = said.flatMap((part) => wordsIn(part, depth - 1) ?? []);
  return isParts ? words.join('') : words.join('\n') || undefined;
}

/** What a person can read of any value: its words if it has some, or else its JSON. */
export function readableText(value: unknown): string {
  if (typeof value !== 'object' || !value) return String(value);
  try {
    const describesItself = isRecord(value) && !isPlainRecord(value) && !String(value).startsWith('[object ');
    return wordsIn(value, 4) ?? (describesItself ? String(value) : JSON.stringify(value));
  } catch {
    return 'A value that cannot be shown.';
  }
}

export type Key = string | number;
export type Container = Record<string, unknown> | unknown[];

/** Writes a member. Plain assignment would take `__proto__` for the prototype. */
export function setOwn(container: Container, key: Key, value: unknown): void {
  if (key === '__proto__')
    Object.defineProperty(container, key, { value, writable: true, enumerable: true, configurable: true });
  else (container as Record<Key, unknown>)[key] = value;
}

export const shallowCopy = (container: Container): Container =>
  Array.isArray(container) ? container.slice() : { ...container };

/** An object that its members describe in full, unlike a `Date` or a `Map`. */
export const isPlainRecord = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

export const mapValues = <From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From, key: string) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
