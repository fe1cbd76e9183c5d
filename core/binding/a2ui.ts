// What a chat needs of A2UI before any surface has come, and so before the code for surfaces is loaded.
import type { SummaryRegistration } from '../chat/offer.js';
import { toJsonSchema, type Schema } from '../schema/schema.js';
import type { ContextEntry, Registration } from '../tools/registry.js';

export const A2UI_ACTIVITY = 'a2ui-surface';
export const A2UI_TOOL = 'render_a2ui';

/** The words by which the A2UI middleware and its toolkit know the entry. */
const CATALOG_CONTEXT =
  'A2UI Component Schema — available components for generating UI surfaces. Use these component names and properties when creating A2UI operations.';

/**
 * What one of the app's A2UI components is drawn from. `Child` is what a binding can place.
 *
 * @example
 * const Rating = ({ props, setValue }: A2uiComponentProps<{ value: number }>) => (
 *   <Stars value={props.value} onChange={(value) => setValue('value', value)} />
 * );
 */
export interface A2uiComponentProps<Props = Record<string, unknown>, Child = unknown> {
  /** The agent's props, with their bindings and calls worked out. */
  readonly props: Props;
  /** What the agent's `children` or `child` names, in order. */
  readonly children: readonly Child[];
  /** By prop, what the component's `slots` name. */
  readonly slots: Readonly<Record<string, Child | undefined>>;
  /** The messages of its `checks` that fail. */
  readonly errors: readonly string[];
  readonly accessibility: { readonly label: string; readonly description: string } | undefined;
  /** Writes to the data that a prop is bound to. */
  readonly setValue: (prop: string, value: unknown) => void;
  /** Takes the component's `action`, or a given one such as `{ event: { name: 'rated' } }`. */
  readonly dispatch: (action?: unknown) => void;
}

/**
 * A component that A2UI surfaces may use. With the name of a basic one, it takes that one's place.
 *
 * @example
 * { name: 'Rating', description: 'One to five stars', props: z.object({ value: z.number() }), render: Rating }
 */
export interface A2uiComponent<View = unknown, Props = unknown> {
  readonly name: string;
  /** Tells the agent of it. */
  readonly description?: string;
  /** Types and checks the props, once they are worked out. The agent is told of it too. */
  readonly props?: Schema<Props>;
  /** The props, besides `child` and `children`, that hold the id of another component. */
  readonly slots?: readonly string[];
  /** A catalog of the app's own that it belongs to. Surfaces that name it are then drawn. */
  readonly catalogId?: string;
  readonly render: View;
  /** Keeps it to one agent. */
  readonly agentId?: string;
}

interface A2uiRegistration extends Registration, SummaryRegistration {
  readonly a2ui: readonly A2uiComponent[];
}

/** Its name among a client's cards, which no tool can have. */
export const a2uiCardName = (name: string): string => `a2ui ${name}`;

export const a2uiComponentsIn = (entries: readonly Partial<A2uiRegistration>[]): A2uiComponent[] =>
  entries.flatMap(({ a2ui }) => a2ui ?? []);

function schemaOf({ description, props, slots = [] }: A2uiComponent): object {
  const { properties, $schema: _, ...rest } = props ? toJsonSchema(props) : { properties: {}, $schema: '' };
  const ids = slots.map((name) => [name, { type: 'string', description: 'The id of a component' }]);
  return { ...rest, description, properties: { ...(properties as object), ...Object.fromEntries(ids) } };
}

function summarize(entries: readonly Registration[]): ContextEntry[] {
  const all = a2uiComponentsIn(entries);
  const described = all.filter(({ description }) => description);
  const value = {
    catalogId: all.findLast(({ catalogId }) => catalogId)?.catalogId,
    description: 'These are added to the basic catalog. Any prop may be bound to data.',
    components: Object.fromEntries(described.map((each) => [each.name, schemaOf(each)])),
  };
  return described.length ? [{ description: CATALOG_CONTEXT, value }] : [];
}

/** Tells the agent of components. All of a chat's make one entry of its context. */
export const a2uiRegistration = (a2ui: readonly A2uiComponent[]): A2uiRegistration => ({ a2ui, summarize });
