import type { OpenGenerativeUIOptions, SandboxFunction, Schema } from 'heddle';
import { toSchema, type JsonSchema } from './json-schema.js';

/** The `openGenerativeUI` option of a page, whose functions may have plain JSON Schema. */
export interface PageOpenGenerativeUI extends Omit<OpenGenerativeUIOptions, 'sandboxFunctions'> {
  readonly sandboxFunctions?: readonly (Omit<SandboxFunction, 'parameters'> & {
    readonly parameters?: JsonSchema | Schema;
  })[];
}

/** The option is read for every frame of a stream, and making a validator is not free. */
const converted = /* @__PURE__ */ new WeakMap<object, OpenGenerativeUIOptions>();

export function withSchemas(
  given: boolean | PageOpenGenerativeUI | undefined,
): boolean | OpenGenerativeUIOptions | undefined {
  if (typeof given !== 'object') return given;
  if (!converted.has(given)) {
    const sandboxFunctions = given.sandboxFunctions?.map((each) => ({
      ...each,
      parameters: each.parameters && toSchema(each.parameters),
    }));
    converted.set(given, { ...given, sandboxFunctions });
  }
  return converted.get(given);
}
