import { HeddleError } from '../errors.js';
import type { Schema } from '../schema/schema.js';

/** A component that an agent may draw. `View` is whatever a binding can mount. */
export interface ComponentDefinition<View = unknown> {
  /** What the model calls it: letters, digits, `_` and `-`. */
  readonly name: string;
  /** Tells the model when to use it. */
  readonly description: string;
  /** A schema for each prop that the model may set. */
  readonly props?: Readonly<Record<string, Schema>>;
  /** What it may contain: any component of the catalog, text, or only these components. Default: nothing. */
  readonly children?: 'any' | 'text' | readonly ComponentDefinition<View>[];
  readonly component: View;
  /** Shown until the props that do not stream are complete. */
  readonly fallback?: View;
}

/** An object schema such as `z.object({...})`. Only its members count, and not its own refinements. */
type ObjectSchema<Members> = Schema & { readonly shape: Members };

/** Props as an app declares them: a schema for each, or one object schema. */
export type PropSchemas = Readonly<Record<string, Schema>> | ObjectSchema<Readonly<Record<string, Schema>>>;

type Fitting<Props, Given> = { readonly [K in keyof Props]: Schema<Props[K]> } & {
  readonly [K in Exclude<keyof Given, keyof Props>]: never;
};

type Checked<Props, Given> = Given &
  NoInfer<
    Given extends ObjectSchema<infer Members> ? { shape: Fitting<Props, Members> } : Fitting<Props, Given>
  >;

/**
 * The `props` option for a component that takes `Props`. A schema of the wrong type, an unknown key and a
 * missing required prop are compile errors.
 *
 * @example
 * function expose<Props, Given>(view: (props: Props) => unknown, options: PropsOption<Props, Given>): void;
 */
export type PropsOption<Props, Given> = {
  readonly props?: Checked<Omit<Props, 'children'>, Given>;
} & NoInfer<Record<never, never> extends Omit<Props, 'children'> ? unknown : { readonly props: unknown }>;

const isObjectSchema = (props: PropSchemas): props is ObjectSchema<Record<string, Schema>> =>
  '~standard' in props;

/**
 * Describes a component for a catalog, and throws `invalid` if the description is unusable.
 *
 * @example
 * const card = defineComponent({
 *   name: 'Card',
 *   description: 'A titled group',
 *   props: { title: streaming(z.string()) },
 *   children: 'any',
 *   component: Card,
 * });
 */
export function defineComponent<View>(
  definition: Omit<ComponentDefinition<View>, 'props'> & { readonly props?: PropSchemas },
): ComponentDefinition<View> {
  const { name, description, props: given = {}, children = [], component } = definition;
  const demand = (condition: unknown, what: string): void => {
    if (!condition) throw new HeddleError('invalid', `The component "${name}" needs ${what}.`);
  };
  const props = isObjectSchema(given) ? given.shape : given;

  demand(typeof name === 'string' && /^[a-z][\w-]*$/i.test(name), 'a name of letters, digits, "_" and "-"');
  demand(typeof description === 'string', 'a description');
  demand(component, 'a component to draw');
  demand(props, 'a schema for each prop');
  for (const [key, schema] of Object.entries(props)) {
    demand(schema?.['~standard'], `a schema for its prop "${key}"`);
    demand(key !== 'children', 'the option `children` in place of a prop of that name');
  }
  demand(
    Array.isArray(children)
      ? children.every((child) => child?.name)
      : children === 'any' || children === 'text',
    `'any', 'text' or a list of exposed components as its children`,
  );
  return { ...definition, props };
}
