import { memberOf, parsePointer } from '../json/patch.js';
import { isPlainRecord, isRecord, type Key, own } from '../json/values.js';

/** The keywords of JSON Schema that Heddle reads. */
export interface JsonSchema {
  readonly [keyword: string]: unknown;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema | boolean;
  readonly items?: JsonSchema | boolean;
  readonly prefixItems?: readonly JsonSchema[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly allOf?: readonly JsonSchema[];
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, JsonSchema>>;
}

/** All that may describe one value: a schema, its references and the branches of its unions, flattened. */
export interface Shape {
  readonly root: JsonSchema;
  readonly options: readonly JsonSchema[];
}

export const resolveReference = (root: JsonSchema, ref: string): unknown =>
  /^#(\/|$)/.test(ref) ? parsePointer(ref.slice(1)).reduce(memberOf, root) : undefined;

const branchesOf = (schema: JsonSchema): JsonSchema[] =>
  [schema.anyOf ?? [], schema.oneOf ?? [], schema.allOf ?? []].flat();

export function shapeOf(root: JsonSchema, schemas: readonly unknown[] = [root]): Shape {
  // A set visits what is added during iteration, and only once, which ends reference cycles.
  const options = new Set(schemas);
  for (const option of options as Set<JsonSchema>) {
    if (option?.$ref) options.add(resolveReference(root, option.$ref));
    if (isRecord(option)) for (const branch of branchesOf(option)) options.add(branch);
  }
  return { root, options: [...options].filter(isRecord) };
}

/** The shape of an array's item (for a number) or an object's member (for a string). */
export const memberShape = ({ root, options }: Shape, key: Key): Shape =>
  shapeOf(
    root,
    options.map((option) =>
      typeof key === 'number'
        ? (option.prefixItems?.[key] ?? option.items)
        : (own(option.properties ?? {}, key) ?? option.additionalProperties),
    ),
  );

const valuesOf = (schema: JsonSchema): readonly unknown[] | undefined =>
  'const' in schema ? [schema.const] : schema.enum;

export const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;

export const allowsType = ({ options }: Shape, type: string): boolean =>
  options.some((option) => {
    const types = valuesOf(option)?.map(typeOf) ?? option.type;
    return types ? [types].flat().includes(type) : !option.$ref && !branchesOf(option).length;
  });

/** Leaves out the branches of a union that a discriminating member of `value` rules out. */
export function narrow(shape: Shape, value: Record<string, unknown>): Shape {
  const options = shape.options.filter(({ properties = {} }) =>
    Object.entries(properties).every(([key, member]) => {
      const given = own(value, key) ?? undefined;
      return given === undefined || !isRecord(member) || (valuesOf(member)?.includes(given) ?? true);
    }),
  );
  return options.some((option) => option.properties) ? { ...shape, options } : shape;
}

/** Strict mode makes a model send `null` for what it would leave out. This leaves it out again. */
export function dropNulls(value: unknown, shape: Shape): unknown {
  if (!shape.options.length) return value;
  if (Array.isArray(value)) return value.map((item, index) => dropNulls(item, memberShape(shape, index)));
  if (!isPlainRecord(value)) return value;
  const narrowed = narrow(shape, value);
  const isOptional = (key: string): boolean =>
    narrowed.options.some(
      ({ properties = {}, required }) => own(properties, key) && !required?.includes(key),
    );
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) => {
      if (typeof member !== 'object') return [[key, member]];
      const inner = memberShape(narrowed, key);
      return member === null && isOptional(key) && !allowsType(inner, 'null')
        ? []
        : [[key, dropNulls(member, inner)]];
    }),
  );
}
