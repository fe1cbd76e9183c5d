import type { JsonSchema } from '../schema/json-schema.js';
import { toJsonSchema } from '../schema/schema.js';
import { toStrictSchema } from '../schema/strict.js';
import type { ComponentDefinition } from './component.js';
import { specsOf } from './props.js';

const object = (properties: Record<string, JsonSchema>, required = Object.keys(properties)): JsonSchema => ({
  type: 'object',
  properties,
  required,
});

/** The strict schema of `{"ui":[{"Card":{"props":{…},"children":[…]}}]}`. */
export function toResponseSchema(
  components: readonly ComponentDefinition[],
  allowedIn: (parent?: ComponentDefinition) => readonly string[],
): Record<string, unknown> {
  const $defs: Record<string, JsonSchema> = {};

  /** Moves the targets of a prop's references into the shared `$defs`, under names that begin with `id`. */
  function embed(schema: JsonSchema, id: string): JsonSchema {
    let refersToItself = false;
    const { $defs: local = {}, ...embedded } = JSON.parse(JSON.stringify(schema), (key, value: unknown) => {
      if (key !== '$ref' || typeof value !== 'string') return value;
      refersToItself ||= value === '#';
      return value.replace(/^#(\/\$defs\/)?/, (_, isLocal) => `#/$defs/${id}${isLocal ? '.' : ''}`);
    }) as JsonSchema;
    for (const [name, definition] of Object.entries(local)) $defs[`${id}.${name}`] = definition;
    if (refersToItself) $defs[id] = embedded;
    return embedded;
  }

  const listOf = (names: readonly string[]): JsonSchema => ({
    type: 'array',
    items: names.length ? { anyOf: names.map((name) => ({ $ref: `#/$defs/${name}` })) } : { type: 'string' },
  });

  for (const component of components) {
    const { name, description, children } = component;
    // Models write members in the schema's order, so what a component needs in order to mount comes first.
    const specs = specsOf(component).sort((a, b) => +a.streams - +b.streams);
    const props = object(
      Object.fromEntries(
        specs.map(({ key, schema }, i) => [key, embed(toJsonSchema(schema), `${name}.${i}`)]),
      ),
      specs.filter((spec) => spec.required).map((spec) => spec.key),
    );
    const body: Record<string, JsonSchema> = { props };
    if (children === 'text' || allowedIn(component).length)
      body.children = children === 'text' ? { type: 'string' } : listOf(allowedIn(component));
    $defs[name] = { description, ...object({ [name]: object(body) }) };
  }
  return toStrictSchema({ ...object({ ui: listOf(allowedIn()) }), $defs });
}
