import type { Schema } from 'heddle';
import { schemaWith, type JsonSchema } from './json-schema.js';
import { compileSchema } from './validator.js';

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
  return schemaWith(() => compileSchema, schema, optional);
}
