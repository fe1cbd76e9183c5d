import { isRecord, readableText } from '../json/values.js';

/** Where a value is in its event, as a JSON Pointer, and the list that collects what is left out. */
export interface Place {
  readonly path: string;
  readonly ignored: string[];
}

/** Returns a field's value in its strict form, or `undefined` if it has none. */
export type Field = (value: unknown, place: Place) => unknown;
type Fields = Readonly<Record<string, Field>>;
export type Shape = readonly [required: Fields, optional?: Fields];

const inside = ({ path, ignored }: Place, key: string | number): Place => ({
  path: `${path}/${key}`,
  ignored,
});

export const any: Field = (value) => value;
export const text: Field = (value) => (typeof value === 'string' ? value : undefined);
export const id: Field = (value, place) =>
  typeof value === 'number' ? `${value}` : text(value, place) || undefined;
export const count: Field = (value) =>
  Number.isSafeInteger(value) && (value as number) >= 0 ? value : undefined;
export const record: Field = (value) => (isRecord(value) ? value : undefined);

/** Text for a program to read. Any other value becomes its JSON. */
export const json: Field = (value, place) =>
  text(value, place) ?? (value == null ? '' : JSON.stringify(value));

/** Text for a person to read. An object or a list of parts gives its words. */
export const words: Field = (value) => (value == null ? '' : readableText(value));

export const oneOf =
  (...allowed: unknown[]): Field =>
  (value) =>
    allowed.includes(value) ? value : undefined;

export const listOf =
  (item: Field): Field =>
  (value, place) => {
    if (!Array.isArray(value)) return undefined;
    return value.flatMap((given: unknown, index) => {
      const at = inside(place, index);
      const strict = item(given, at);
      if (strict === undefined) place.ignored.push(at.path);
      return strict === undefined ? [] : [strict];
    });
  };

export const shaped =
  (...shape: Shape): Field =>
  (value, place) =>
    isRecord(value) ? fit(value, shape, place) : undefined;

/** Copies the fields of a shape. Returns `undefined` if a required one is missing. */
export function fit(
  source: Record<string, unknown>,
  [required, optional]: Shape,
  place: Place,
): Record<string, unknown> | undefined {
  const result: Record<string, unknown> = {};
  for (const key in required) {
    if ((result[key] = required[key]!(source[key], inside(place, key))) === undefined) return undefined;
  }
  for (const key in optional) {
    const value = source[key] == null ? undefined : optional[key]!(source[key], inside(place, key));
    if (value !== undefined) result[key] = value;
  }
  for (const key in source) {
    // Deep in an event, a `null` or a blank is only how some languages leave a field out.
    const isAbsent = place.path ? source[key] == null || source[key] === '' : source[key] === undefined;
    if (!isAbsent && !Object.hasOwn(result, key)) place.ignored.push(inside(place, key).path);
  }
  return result;
}
