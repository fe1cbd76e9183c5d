import { reuse, share } from '../json/diff.js';
import { memberOf } from '../json/patch.js';
import { createJsonStream } from '../json/stream.js';
import { isRecord, type Key, own, setOwn } from '../json/values.js';
import {
  allowsType,
  type JsonSchema,
  memberShape,
  narrow,
  type Shape,
  shapeOf,
  typeOf,
} from '../schema/json-schema.js';
import { type Schema, STREAMING, toMarkedSchema } from '../schema/schema.js';
import { check, pathOf } from '../schema/validate.js';

/** The way from a value down to the innermost part of it that is still arriving; `undefined` if it is final. */
export type Open = readonly Key[] | undefined;

export const enter = (open: Open, key: Key): Open => (open?.[0] === key ? open.slice(1) : undefined);

/** Whether a value of this shape, or anything in it, is marked as streaming. */
export function streams({ root, options }: Shape): boolean {
  const reached = new Set(options);
  for (const { properties = {}, items, prefixItems = [] } of reached)
    for (const inner of shapeOf(root, [...Object.values(properties), items, ...prefixItems]).options)
      reached.add(inner);
  return [...reached].some(isMarked);
}

const isMarked = (schema: JsonSchema): boolean => schema[STREAMING] === true;

/** Reads an array or object that a model wrote as a string of JSON. Anything else passes through. */
export type Decoder = (raw: unknown, open: Open) => [unknown, Open];

export function createDecoder(maxDepth: number): Decoder {
  let json: ReturnType<typeof createJsonStream> | undefined;
  let fed = 0;
  return (raw, open) => {
    if (typeof raw !== 'string' || !/^\s*[[{]/.test(raw)) return [raw, open];
    json ??= createJsonStream({ maxDepth });
    json.push(raw.slice(fed));
    fed = raw.length;
    return open || json.done ? [json.value, json.openPath] : [raw, open];
  };
}

/** One position in a prop, and what was last shown there. */
interface Place {
  readonly shape: Shape;
  /** Wraps a value for this position in the least that the prop's schema needs to reach it. */
  readonly wrap: (value: unknown) => unknown;
  /** Where `wrap` puts the value. */
  readonly path: readonly Key[];
  members?: Map<Key, Place>;
  streams?: boolean;
  settled?: unknown;
  shown?: unknown;
}

/** How deep to build empty objects for values that have not begun. It ends recursive schemas. */
const MAX_EMPTY_DEPTH = 3;

/**
 * Makes a function that gives what may be shown of a prop that is still arriving, or `undefined` if nothing
 * may. Each finished part is checked against the schema once, on its own.
 */
export function createPartialReader(schema: Schema): (raw: unknown, open: Open) => unknown {
  function show(place: Place, raw: unknown, open: Open, emptyDepth = 0): unknown {
    if (!open && raw !== undefined) return settle(place, raw);
    if (!(place.streams ??= streams(place.shape)) || emptyDepth > MAX_EMPTY_DEPTH) return undefined;
    const fits = (value: unknown): boolean => allowsType(place.shape, typeOf(value));
    const value =
      raw === undefined
        ? assemble(place, ['', [], {}].find(fits), [], emptyDepth + 1)
        : fits(raw)
          ? assemble(place, raw, open)
          : undefined;
    return (place.shown = reuse(place.shown, value) ?? place.shown);
  }

  function settle(place: Place, raw: unknown): unknown {
    if (place.settled === raw) return place.shown;
    const result = check(schema, place.wrap(raw));
    let value: unknown;
    if (result instanceof Promise) value = undefined;
    else if (!result.issues) value = place.path.map(String).reduce(memberOf, result.value);
    // Issues elsewhere are about the parts that the wrapping left out.
    else if (!result.issues.map(pathOf).some((path) => place.path.every((key, i) => key === path[i])))
      value = assemble(place, raw, undefined) ?? raw;
    place.settled = raw;
    return (place.shown = share(place.shown, value));
  }

  function assemble(place: Place, raw: unknown, open: Open, emptyDepth = 0): unknown {
    if (isRecord(raw)) return assembleObject(place, raw, open, emptyDepth);
    if (!Array.isArray(raw)) return raw;
    const items: unknown[] = [];
    for (let index = 0; index < raw.length; index++) {
      const member = place.members?.get(index) ?? addMember(place, place.shape, index, (item) => [item]);
      const item = show(member, raw[index], enter(open, index));
      if (item !== undefined) items.push(item);
    }
    return items;
  }

  function assembleObject(
    place: Place,
    raw: Record<string, unknown>,
    open: Open,
    emptyDepth: number,
  ): unknown {
    const scalars = Object.fromEntries(
      Object.entries(raw).filter(([key, value]) => typeof value !== 'object' && key !== open?.[0]),
    );
    const shape = narrow(place.shape, scalars);
    const [option, rival] = shape.options.filter(({ properties }) => properties);
    if (!option || rival) return undefined;

    // A marked object grows member by member, but an item of a list is of no use without its fields.
    const mayLackMembers = shape.options.some(isMarked) && typeof place.path.at(-1) !== 'number';
    const object: Record<string, unknown> = {};
    for (const [key, { default: preset }] of Object.entries(option.properties!)) {
      const member =
        place.members?.get(key) ?? addMember(place, shape, key, (value) => ({ ...scalars, [key]: value }));
      const required = option.required?.includes(key);
      const given = own(raw, key);
      const absent = given === undefined || (given === null && !allowsType(member.shape, 'null'));
      let value = absent && !required ? undefined : show(member, given, enter(open, key), emptyDepth);
      if (value === undefined) value = preset;
      if (value !== undefined) setOwn(object, key, value);
      else if (required && !mayLackMembers) return undefined;
    }
    return object;
  }

  function addMember(parent: Place, shape: Shape, key: Key, wrap: (value: unknown) => unknown): Place {
    const member: Place = {
      shape: memberShape(shape, key),
      wrap: (value) => parent.wrap(wrap(value)),
      path: [...parent.path, typeof key === 'number' ? 0 : key],
    };
    (parent.members ??= new Map()).set(key, member);
    return member;
  }

  const root: Place = { shape: shapeOf(toMarkedSchema(schema)), wrap: (value) => value, path: [] };
  return (raw, open) => show(root, raw, open);
}
