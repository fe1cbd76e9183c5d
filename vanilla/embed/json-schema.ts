import { Validator, type OutputUnit, type Schema as ValidatorSchema } from '@cfworker/json-schema';
import { HeddleError, type Schema } from 'heddle';
import { isRecord, own } from '#core';

/** Plain JSON Schema, draft 2020-12. `"x-streaming": true` marks what a component may show while it arrives. */
export type JsonSchema = Readonly<Record<string, unknown>>;

const copy = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

/** Keywords whose failure only says that something inside them failed. */
const WRAPPERS = ['properties', 'items', 'prefixItems', '$ref', 'allOf', 'additionalProperties'];

function withDefaults(schema: unknown, value: unknown): unknown {
  if (!isRecord(schema)) return value;
  if (value === undefined) return schema.default === undefined ? undefined : copy(schema.default);
  if (Array.isArray(value)) return value.map((item) => withDefaults(schema.items, item));
  if (!isRecord(value) || !isRecord(schema.properties)) return value;
  const members = Object.entries(schema.properties).map(([key, each]) => [
    key,
    withDefaults(each, own(value, key)),
  ]);
  return { ...value, ...Object.fromEntries(members.filter(([, member]) => member !== undefined)) };
}

function issuesOf(errors: readonly OutputUnit[]): { message: string; path: (string | number)[] }[] {
  const causes = errors.filter(({ keyword }) => !WRAPPERS.includes(keyword));
  // The validator also counts a member that is invalid as one that is not allowed.
  const isEcho = ({ keyword, instanceLocation: at }: OutputUnit): boolean =>
    keyword === 'false' &&
    causes.some((each) => each.keyword !== 'false' && `${each.instanceLocation}/`.startsWith(`${at}/`));
  return causes
    .filter((error) => !isEcho(error))
    .map(({ keyword, error, instanceLocation }) => ({
      message: keyword === 'false' ? 'This is not allowed.' : error,
      path: instanceLocation
        .split('/')
        .slice(1)
        .map((key) => (/^\d+$/.test(key) ? Number(key) : decodeURI(key))),
    }));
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
  // The validator writes on the schema that it is given.
  const validator = new Validator(copy(schema) as ValidatorSchema, '2020-12', false);
  const describe = (): Record<string, unknown> => copy(schema);
  return {
    '~standard': {
      version: 1,
      vendor: 'heddle',
      jsonSchema: { input: describe, output: describe },
      validate(given) {
        const value = withDefaults(schema, given) as Value;
        if (value === undefined)
          return optional ? { value } : { issues: [{ message: 'A value is required.' }] };
        const { valid, errors } = validator.validate(value);
        return valid ? { value } : { issues: issuesOf(errors) };
      },
    },
  };
}

export const toSchema = (schema: JsonSchema | Schema): Schema =>
  isRecord(schema) && schema['~standard'] ? (schema as unknown as Schema) : jsonSchema(schema as JsonSchema);

/** A schema for each prop, from a map of schemas or from one object schema. */
export function toPropSchemas(props: JsonSchema): Record<string, Schema> {
  if (props['~standard']) return props as Record<string, Schema>;
  if (props.type !== 'object')
    return Object.fromEntries(
      Object.entries(props).map(([key, each]) => [key, toSchema(each as JsonSchema)]),
    );
  const {
    properties = {},
    required = [],
    $defs,
  } = props as { properties?: object; required?: string[]; $defs?: object };
  return Object.fromEntries(
    Object.entries(properties).map(([key, each]: [string, JsonSchema]) => [
      key,
      jsonSchema(JSON.stringify(each).includes('"$ref"') ? { $defs, ...each } : each, {
        optional: !required.includes(key),
      }),
    ]),
  );
}
