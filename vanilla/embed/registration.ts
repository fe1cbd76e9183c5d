import { Subject } from 'rxjs';
import {
  defineComponent,
  defineTool,
  HeddleError,
  type ComponentDefinition,
  type InterruptProps,
  type Labels,
  type Registration,
  type Schema,
  type ThreadMetadata,
  type Tool,
  type ToolCardProps,
  type ToolContext,
} from 'heddle';
import { memo } from '#basics';
import type { Card, InterruptCard } from '#binding';
import type { AnyTool } from '#schema';
import { compileA2ui, type PageA2uiComponent } from './a2ui.js';
import type { DomView } from './dom-view.js';
import { toPropSchemas, toSchema, type JsonSchema } from './schemas/json-schema.js';

/** A tool of a page. It has a `handler`, or is `human`, and then its card or the built-in one answers it. */
export interface PageTool {
  readonly name: string;
  readonly description: string;
  /** The arguments, as an object schema. Calls that do not fit it never reach the handler. */
  readonly parameters?: JsonSchema | Schema;
  /** The same as `parameters`, so that what `defineTool` makes fits too. */
  readonly schema?: JsonSchema | Schema;
  handler?(args: unknown, context: ToolContext): unknown;
  readonly human?: boolean;
  /** With `false`, its result ends the turn. Default `true`. */
  readonly followUp?: boolean;
  /** The card for its calls. */
  readonly render?: DomView<ToolCardProps>;
}

/** A component of a page that the agent may draw. */
export interface PageComponent extends Pick<ComponentDefinition, 'name' | 'description'> {
  /** One object schema, or a schema for each prop. */
  readonly props?: JsonSchema;
  /** With `'text'` the `children` prop is a string, and otherwise an element to put inside. */
  readonly children?: 'any' | 'text' | readonly PageComponent[];
  readonly component: DomView;
  readonly fallback?: DomView;
}

/** What a page with no framework gives to its chats. A context `value` that is a function is called for each run. */
export interface PageRegistration extends Omit<Registration, 'tools' | 'components'> {
  readonly tools?: readonly PageTool[];
  readonly components?: readonly PageComponent[];
  /** Components for A2UI surfaces, beside the basic ones or in their place. */
  readonly a2uiComponents?: readonly PageA2uiComponent[];
  /** Cards by tool name, for tools that run anywhere. `*` draws those that have no other. */
  readonly toolCards?: Readonly<Record<string, DomView<ToolCardProps>>>;
  readonly interruptCards?: readonly Omit<InterruptCard<DomView<InterruptProps>>, 'agentId'>[];
  readonly labels?: Partial<Labels>;
  /** Kept with each thread that a chat begins. */
  readonly threadMetadata?: ThreadMetadata;
}

/** A page's registration in the core's terms. */
export interface Compiled {
  readonly agentId: string | undefined;
  readonly registration: Registration;
  readonly cards: readonly Card[];
  readonly labels: Partial<Labels> | undefined;
}

function toTool({
  name,
  description,
  parameters,
  schema = parameters,
  handler,
  human,
  followUp,
}: PageTool): AnyTool {
  if (typeof handler !== 'function' && !human)
    throw new HeddleError('invalid', `The tool "${name}" needs a handler function, or human: true.`);
  const answer = human ? { human } : { handler };
  return defineTool({ name, description, schema: schema && toSchema(schema), followUp, ...answer } as Tool);
}

/** A component that is also listed as another's child must be one definition. */
const toComponent = /* @__PURE__ */ memo((given: PageComponent): ComponentDefinition => {
  const { props = {}, children } = given;
  const inner = Array.isArray(children)
    ? children.map(toComponent)
    : (children as 'any' | 'text' | undefined);
  return defineComponent<unknown>({ ...given, props: toPropSchemas(props), children: inner });
});

/** Throws `invalid` for a mistake, so that it shows where it was made. */
export function compile(given: PageRegistration): Compiled {
  const {
    agentId,
    tools = [],
    components = [],
    a2uiComponents = [],
    context = [],
    toolCards = {},
    interruptCards = [],
    labels,
    ...rest
  } = given;
  for (const [key, list] of Object.entries({ tools, components, a2uiComponents, context, interruptCards }))
    if (!Array.isArray(list)) throw new HeddleError('invalid', `"${key}" must be an array.`);
  const fixed = { ...rest, agentId, tools: tools.map(toTool), components: components.map(toComponent) };
  // A getter, since the registry is read for every frame and its context only for a run.
  const entries = context.map((entry) => ({
    description: entry.description,
    get value(): unknown {
      return typeof entry.value === 'function' ? entry.value() : entry.value;
    },
  }));
  const a2ui = compileA2ui(a2uiComponents);
  const cards = [
    ...tools.map(({ name, render }, index) => ({ name, render, parameters: fixed.tools[index]!.schema })),
    ...Object.entries(toolCards).map(([name, render]) => ({ name, render })),
    ...interruptCards,
    ...a2ui.cards,
  ];
  const registration = { ...fixed, ...a2ui.registration, context: entries };
  return { agentId, labels, registration, cards: cards.map((card) => ({ ...card, agentId })) };
}

export const pageRegistrations = /* @__PURE__ */ new Set<Compiled>();

/** Fires when the page or any element has gained or lost a registration. */
export const registered$ = /* @__PURE__ */ new Subject<void>();

export function addTo(registrations: Set<Compiled>, given: PageRegistration): () => void {
  const compiled = compile(given);
  registrations.add(compiled);
  registered$.next();
  return () => void (registrations.delete(compiled) && registered$.next());
}

/**
 * Gives tools, cards, components, context or labels to every `<heddle-chat>` on the page, now and later. Returns
 * the function that takes them back.
 *
 * @example
 * register({ context: [{ description: 'The open page', value: () => location.pathname }] });
 */
export const register = (registration: PageRegistration): (() => void) =>
  addTo(pageRegistrations, registration);
