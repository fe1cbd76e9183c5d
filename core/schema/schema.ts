import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { HeddleError, messageOf } from '../errors.js';
import { memo } from '../memo.js';
import type { Part } from '../part.js';
import type { JsonSchema } from './json-schema.js';

/** A Standard Schema that can also describe itself as JSON Schema, as those of zod 4 do. */
export interface Schema<Output = unknown> {
  readonly '~standard': StandardSchemaV1.Props<unknown, Output> & StandardJSONSchemaV1.Props<unknown, Output>;
}

/** The type of the values that a schema gives. */
export type Infer<S> = S extends Schema ? StandardSchemaV1.InferOutput<S> : never;

/** A value that is still arriving: any member may be missing, at any depth. */
export type DeepPartial<T> = T extends readonly (infer Item)[]
  ? DeepPartial<Item>[]
  : T extends object
    ? { [K in keyof T]?: DeepPartial<T[K]> }
    : T;

type Result<T> = StandardSchemaV1.Result<T>;

/** The JSON Schema keyword by which `streaming` marks a schema. It is never sent to a model. */
export const STREAMING = 'x-streaming';

/** A schema that is given as JSON Schema. Without `validate`, it lets every value through. */
export const standardSchema = <Value>(
  json: Record<string, unknown>,
  validate = (value: unknown): Result<Value> | Promise<Result<Value>> => ({ value: value as Value }),
): Schema<Value> => ({
  '~standard': {
    version: 1,
    vendor: 'heddle',
    validate,
    jsonSchema: { input: () => json, output: () => json },
  },
});

/** A schema whose checks are asynchronous until a part has loaded. */
export interface LazySchema<Value = unknown> extends Schema<Value> {
  readonly '~part'?: Part<unknown>;
}

/** The part that a schema is still waiting for, if any. */
export const missingPartOf = ({ '~part': part }: LazySchema): Part<unknown> | undefined =>
  part?.module ? undefined : part;

/** The JSON Schema of a schema's input, with the marks that `streaming` left. */
export const toMarkedSchema = /* @__PURE__ */ memo((schema: Schema): JsonSchema => {
  try {
    const converter = schema?.['~standard']?.jsonSchema;
    if (!converter) throw new Error('use zod 4.2 or later, or another Standard JSON Schema library');
    const { $schema: _, ...json } = converter.input({ target: 'draft-2020-12' });
    return json;
  } catch (cause) {
    throw new HeddleError('invalid', `The schema gives no JSON Schema: ${messageOf(cause)}.`, { cause });
  }
});

/** The JSON Schema of what a model must send. Throws `invalid` if the schema cannot give one. */
export const toJsonSchema = /* @__PURE__ */ memo((schema: Schema): Record<string, unknown> => {
  const text = JSON.stringify(toMarkedSchema(schema), (key, value: unknown) =>
    key === STREAMING && value === true ? undefined : value,
  );
  return JSON.parse(text) as JsonSchema;
});
