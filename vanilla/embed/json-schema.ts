import { HeddleError, type Schema } from 'heddle';
import { isRecord, mapValues, own, standardSchema } from '#core';
import { issuesOf } from './validator.js';

/** Plain JSON Schema, draft 2020-12. `"x-streaming": true` marks what a component may show while it arrives. */
export type JsonSchema = Readonly<Record<string, unknown>>;

/** What the validator does not read. To pass over it would let values through that the schema refuses. */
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

/**
 * Makes plain JSON Schema usable wherever Heddle takes a schema. It validates with no `eval`, and fills in defaults.
 *
 * @example
 * const schema = jsonSchema<{ level: number }>({ type: 'object', properties: { level: { type: 'number' } } });
 */
export function jsonSchema<Value = unknown>(
  schema: JsonSchema,
  { optional = false }: { /** Lets a prop be left out. */ readonly optional?: boolean } = {},
): Schema<Value> {
  if (!isRecord(schema))
    throw new HeddleError('invalid', 'A JSON Schema must be an object, such as { type: "string" }.');
  const [unsupported] = UNSUPPORTED.exec(JSON.stringify(schema)) ?? [];
  if (unsupported)
    throw new HeddleError(
      'invalid',
      `Plain JSON Schema cannot have ${unsupported}. Use a library such as zod.`,
    );
  return standardSchema<Value>(schema, (given) => {
    const value = withDefaults(schema, given) as Value;
    if (value === undefined) return optional ? { value } : { issues: [{ message: 'A value is required.' }] };
    const issues = [...issuesOf(schema, schema, value)];
    return issues.length ? { issues } : { value };
  });
}

export const toSchema = (schema: JsonSchema | Schema): Schema =>
  isRecord(schema) && schema['~standard'] ? (schema as unknown as Schema) : jsonSchema(schema as JsonSchema);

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
    jsonSchema(JSON.stringify(each).includes('"$ref"') ? { $defs, ...each } : each, {
      optional: !required.includes(key),
    }),
  );
}
