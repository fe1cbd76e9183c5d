import type { OpenGenerativeUIOptions, SandboxFunction, Schema } from 'heddle';
import { memo } from '#basics';
import { toSchema, type JsonSchema } from './schemas/json-schema.js';

/** The `openGenerativeUI` option of a page, whose functions may have plain JSON Schema. */
export interface PageOpenGenerativeUI extends Omit<OpenGenerativeUIOptions, 'sandboxFunctions'> {
  readonly sandboxFunctions?: readonly (Omit<SandboxFunction, 'parameters'> & {
    readonly parameters?: JsonSchema | Schema;
  })[];
}

/** The option is read for every frame of a stream, and making a validator is not free. */
const convert = /* @__PURE__ */ memo((given: PageOpenGenerativeUI): OpenGenerativeUIOptions => ({
  ...given,
  sandboxFunctions: given.sandboxFunctions?.map((each) => ({
    ...each,
    parameters: each.parameters && toSchema(each.parameters),
  })),
}));

export const withSchemas = (
  given: boolean | PageOpenGenerativeUI | undefined,
): boolean | OpenGenerativeUIOptions | undefined => (typeof given === 'object' ? convert(given) : given);
