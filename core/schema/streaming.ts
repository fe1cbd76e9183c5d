import { type Schema, STREAMING } from './schema.js';

/**
 * Marks a string, an array or an object that a component may show while it is still arriving. It starts
 * empty and grows. With zod, the mark survives chaining and nesting; with other libraries, apply it last, to
 * a whole prop. The schema passed in is left as it was.
 *
 * @example
 * const props = { id: z.string(), title: streaming(z.string()) };
 */
export function streaming<S extends Schema>(schema: S): S {
  const standard = schema['~standard'];
  // Zod carries metadata into the JSON Schema of everything that is built from this schema.
  if (standard.vendor === 'zod' && 'meta' in schema && typeof schema.meta === 'function')
    return schema.meta({ [STREAMING]: true }) as S;

  const jsonSchema: typeof standard.jsonSchema = {
    ...standard.jsonSchema,
    input: (options) => ({ ...standard.jsonSchema.input(options), [STREAMING]: true }),
  };
  return Object.create(schema, { '~standard': { value: { ...standard, jsonSchema } } }) as S;
}
