import { HeddleError, type Schema } from 'heddle';
import { isRecord, mapValues, own, Part } from '#basics';
import { standardSchema, type LazySchema } from '#schema';
import type { compileSchema } from './validator.js';

/** Plain JSON Schema, draft 2020-12. `"x-streaming": true` marks what a component may show while it arrives. */
export type JsonSchema = Readonly<Record<string, unknown>>;

/** What the rest of Heddle cannot follow, as it streams a value or describes it to a model. */
const UNSUPPORTED = /"(unevaluated\w+|\$dynamicRef)"(?=:)|"\$ref":"(?!#["/])[^"]*"/;

function withDefaults(schema: unknown, value: unknown): unknown {
  if (!isRecord(schema)) return value;
  if (value === undefined) return structuredClone(schema.default);
  if (Array.isArray(value)) return value.map((item) => withDefaults(schema.items, item));
  if (!isRecord(value) || !isRecord(schema.properties)) return value;
  const members = Object.entries(schema.properties).map(([key, each]) => [
    key,
    withDefaults(each, own(value, key)),
  ]);
  return { ...value, ...Object.fromEntries(members.filter(([, member]) => member !== undefined)) };
}

type Compile = typeof compileSchema;

/** @param compiler Gives the validator, or its promise while that is loading. */
export function schemaWith<Value>(
  compiler: () => Compile | Promise<Compile>,
  schema: JsonSchema,
  optional: boolean,
): Schema<Value> {
  if (!isRecord(schema))
    throw new HeddleError('invalid', 'A JSON Schema must be an object, such as { type: "string" }.');
  const [unsupported] = UNSUPPORTED.exec(JSON.stringify(schema)) ?? [];
  if (unsupported)
    throw new HeddleError(
      'invalid',
      `Plain JSON Schema cannot have ${unsupported}. Use a library such as zod.`,
    );
  let issuesOf: ReturnType<Compile> | undefined;
  return standardSchema<Value>(schema, (given) => {
    const value = withDefaults(schema, given) as Value;
    if (value === undefined) return optional ? { value } : { issues: [{ message: 'A value is required.' }] };
    // A default is the page's own, and a component must know it before the validator is here.
    if (given === undefined) return { value };
    const check = (compile: Compile) => {
      const issues = (issuesOf ??= compile(schema))(value);
      return issues.length ? { issues } : { value };
    };
    const compile = compiler();
    return compile instanceof Promise ? compile.then(check) : check(compile);
  });
}

const validatorPart = /* @__PURE__ */ new Part('the JSON Schema validator', () => import('./validator.js'));

/** Like `jsonSchema`, for those who should not carry the validator. Until that is here, a check gives a promise. */
export function lazyJsonSchema<Value = unknown>(
  schema: JsonSchema,
  { optional = false }: { readonly optional?: boolean } = {},
): LazySchema<Value> {
  const compiler = (): Compile | Promise<Compile> =>
    validatorPart.module?.compileSchema ?? validatorPart.load().then(({ compileSchema }) => compileSchema);
  const made = schemaWith<Value>(compiler, schema, optional);
  validatorPart.want();
  return { ...made, '~part': validatorPart };
}

export const toSchema = (schema: JsonSchema | Schema): Schema =>
  isRecord(schema) && schema['~standard']
    ? (schema as unknown as Schema)
    : lazyJsonSchema(schema as JsonSchema);

/** A schema for each prop, from a map of schemas or from one object schema. */
export function toPropSchemas(props: JsonSchema): Record<string, Schema> {
  if (props['~standard']) return props as Record<string, Schema>;
  if (props.type !== 'object') return mapValues(props as Record<string, JsonSchema>, toSchema);
  const {
    properties = {},
    required = [],
    $defs,
  } = props as { properties?: Record<string, JsonSchema>; required?: string[]; $defs?: object };
  return mapValues(properties, (each, key) =>
    lazyJsonSchema(JSON.stringify(each).includes('"$ref"') ? { $defs, ...each } : each, {
      optional: !required.includes(key),
    }),
  );
}
