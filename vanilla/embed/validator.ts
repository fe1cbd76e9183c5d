import { isEqual, isRecord, own, resolveReference, typeOf } from '#core';

type Path = readonly (string | number)[];
type Issue = { readonly message: string; readonly path: Path };
type Schemas = Readonly<Record<string, unknown>>;

/** Each says whether a value fits a keyword's rule. One that is about another type of value passes. */
type Checks<Value> = Partial<Record<string, (value: Value, rule: never) => boolean>>;

const matches = (text: string, pattern: string): boolean => RegExp(pattern, 'u').test(text);

const ANY: Checks<unknown> = {
  type: (value, types: string | string[]) =>
    [types].flat().some((type) => (type === 'integer' ? Number.isInteger(value) : type === typeOf(value))),
  const: isEqual,
  enum: (value, options: unknown[]) => options.some((option) => isEqual(value, option)),
};

const BY_TYPE: Partial<Record<string, Checks<never>>> = {
  number: {
    minimum: (value: number, limit: number) => value >= limit,
    maximum: (value: number, limit: number) => value <= limit,
    exclusiveMinimum: (value: number, limit: number) => value > limit,
    exclusiveMaximum: (value: number, limit: number) => value < limit,
    // In binary, 0.3 is not quite three times 0.1.
    multipleOf: (value: number, step: number) => Number.isInteger(+(value / step).toPrecision(15)),
  },
  string: {
    minLength: (value: string, limit: number) => [...value].length >= limit,
    maxLength: (value: string, limit: number) => [...value].length <= limit,
    pattern: matches,
  },
  array: {
    minItems: (value: unknown[], limit: number) => value.length >= limit,
    maxItems: (value: unknown[], limit: number) => value.length <= limit,
    uniqueItems: (value: unknown[], isOn: boolean) =>
      !isOn || value.every((item, index) => value.findIndex((other) => isEqual(item, other)) === index),
  },
  object: {
    minProperties: (value: object, limit: number) => Object.keys(value).length >= limit,
    maxProperties: (value: object, limit: number) => Object.keys(value).length <= limit,
  },
};

/** The keywords of JSON Schema 2020-12 that apply other schemas, or name members. */
interface Applicators {
  readonly $ref?: string;
  readonly allOf?: unknown[];
  readonly anyOf?: unknown[];
  readonly oneOf?: unknown[];
  readonly prefixItems?: unknown[];
  readonly minContains?: number;
  readonly maxContains?: number;
  readonly required?: string[];
  readonly properties?: Schemas;
  readonly patternProperties?: Schemas;
  readonly dependentSchemas?: Schemas;
  readonly dependentRequired?: Readonly<Record<string, string[]>>;
  readonly [keyword: string]: unknown;
}

/** Lists where a value does not fit a schema. It is lazy, so a branch of a union costs only its first issue. */
export function* issuesOf(root: Schemas, given: unknown, value: unknown, path: Path = []): Generator<Issue> {
  if (given === false) yield { message: 'This is not allowed.', path };
  if (!isRecord(given)) return;
  const schema: Applicators = given;
  const { $ref, allOf = [], anyOf, oneOf, contains, minContains = 1, maxContains = Infinity } = schema;
  const fits = (other: unknown, part = value): boolean => issuesOf(root, other, part).next().done!;
  const misfit = (keyword: string): Issue => ({
    message: `It does not fit "${keyword}": ${JSON.stringify(schema[keyword])}.`,
    path,
  });
  const applied = [...allOf];

  const checks = { ...ANY, ...BY_TYPE[typeOf(value)] };
  for (const keyword in checks)
    if (keyword in schema && !checks[keyword]!(value as never, schema[keyword] as never))
      yield misfit(keyword);

  if (Array.isArray(value)) {
    for (const [index, item] of value.entries())
      yield* issuesOf(root, schema.prefixItems?.[index] ?? schema.items, item, [...path, index]);
    if (contains !== undefined) {
      const { length } = value.filter((item) => fits(contains, item));
      if (length < minContains || length > maxContains) yield misfit('contains');
    }
  } else if (isRecord(value)) {
    const { properties = {}, patternProperties = {}, dependentSchemas = {}, dependentRequired = {} } = schema;
    for (const key of schema.required ?? [])
      if (own(value, key) === undefined) yield { message: `It lacks its required property "${key}".`, path };
    for (const [key, member] of Object.entries(value)) {
      const named = [
        own(properties, key) ?? [],
        Object.entries(patternProperties).flatMap(([pattern, each]) => (matches(key, pattern) ? each : [])),
      ].flat();
      for (const each of named.length ? named : [schema.additionalProperties])
        yield* issuesOf(root, each, member, [...path, key]);
      if (!fits(schema.propertyNames, key)) yield misfit('propertyNames');
      const needed = own(dependentRequired, key);
      applied.push(own(dependentSchemas, key), needed && { required: needed });
    }
  }

  if (anyOf && !anyOf.some((each) => fits(each))) yield misfit('anyOf');
  if (oneOf && oneOf.filter((each) => fits(each)).length !== 1) yield misfit('oneOf');
  if ('not' in schema && fits(schema.not)) yield misfit('not');
  if ('if' in schema) applied.push(fits(schema.if) ? schema.then : schema.else);
  if ($ref) applied.push(resolveReference(root, $ref) ?? false);
  for (const each of applied) yield* issuesOf(root, each, value, path);
}
