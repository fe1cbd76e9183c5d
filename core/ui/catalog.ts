import { HeddleError, messageOf } from '../errors.js';
import { mapValues } from '../json/values.js';
import type { Part } from '../part.js';
import { missingPartOf, toMarkedSchema } from '../schema/schema.js';
import type { ComponentDefinition } from './component.js';
import { toResponseSchema } from './response-schema.js';

/** The components that an agent may draw, and nothing else. */
export interface Catalog<View = unknown> {
  /** Finds a component, even one that is listed only as another's child. */
  get(name: string): ComponentDefinition<View> | undefined;
  /** The names of the components that may stand in `parent`, or at the top without one. */
  allowedIn(parent?: ComponentDefinition): readonly string[];
  /** The wire format as a response schema that OpenAI's strict mode accepts. */
  readonly schema: Record<string, unknown>;
  /** Equal for catalogs whose definitions read the same, whichever views they hold. */
  readonly signature: string;
  /** The part that props cannot be checked without, until it has loaded. */
  missingPart(): Part<unknown> | undefined;
}

const namesOf = (components: readonly ComponentDefinition[]): string[] => [
  ...new Set(components.map(({ name }) => name)),
];

function describe({ name, description, props = {}, children }: ComponentDefinition): string {
  const schemas = mapValues(props, (schema, key) => {
    try {
      return toMarkedSchema(schema);
    } catch (cause) {
      throw new HeddleError('invalid', `${name}.props.${key}: ${messageOf(cause)}`, { cause });
    }
  });
  return JSON.stringify([
    name,
    description,
    schemas,
    typeof children === 'object' ? namesOf(children) : children,
  ]);
}

/** Throws `invalid` if two different components share a name, or a prop has a shape that no model can be given. */
export function createCatalog<View = unknown>(
  components: readonly ComponentDefinition<View>[],
): Catalog<View> {
  const definitions = new Map<string, ComponentDefinition<View>>();
  const all = new Set(components);
  for (const definition of all) {
    const { name, children } = definition;
    const namesake = definitions.get(name);
    if (!namesake) definitions.set(name, definition);
    else if (describe(namesake) !== describe(definition))
      throw new HeddleError('invalid', `Two different components are named "${name}". Rename one.`);
    if (typeof children === 'object') for (const child of children) all.add(child);
  }

  const top = namesOf(components);
  const listed = [...definitions.values()];
  const allowedIn = (parent?: ComponentDefinition): string[] =>
    !parent || parent.children === 'any'
      ? top
      : typeof parent.children === 'object'
        ? namesOf(parent.children)
        : [];

  const waiting = listed.flatMap(({ props = {} }) => Object.values(props)).find(missingPartOf);
  return {
    signature: `${top.join()}:${listed.map(describe).join()}`,
    schema: toResponseSchema(listed, allowedIn),
    get: (name) => definitions.get(name),
    allowedIn,
    missingPart: () => waiting && missingPartOf(waiting),
  };
}
