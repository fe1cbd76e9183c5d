import type { A2uiComponent, A2uiComponentProps, Client, Schema } from 'heddle';
import { HeddleError, type Warn } from '#basics';
import { a2uiCardName, a2uiRegistration, cardsOf, internalsOf } from '#binding';
import type { A2uiCard, AppSlots } from '../a2ui/types.js';
import { createOutlets, slotsOf } from '../behaviour/outlets.js';
import { domViewPart } from './dom-view-part.js';
import type { DomView } from './dom-view.js';
import { toSchema, type JsonSchema } from './schemas/json-schema.js';

/**
 * A component of a page that A2UI surfaces may use. Each of its children is an element to put inside.
 *
 * @example
 * chat.a2uiComponents = [{ name: 'Badge', description: 'A small label', render: ({ props }) => `${props.text}` }];
 */
export interface PageA2uiComponent extends Omit<
  A2uiComponent<DomView<A2uiComponentProps<Record<string, unknown>, HTMLElement>>>,
  'props' | 'agentId'
> {
  /** Checks the props, as an object schema. The agent is told of it too. */
  readonly props?: JsonSchema | Schema;
}

/** They end by themselves, when the last outlet is gone and nothing holds the host. */
function slotsFor(host: HTMLElement, warn: Warn): Required<AppSlots> {
  const outlets = createOutlets<DomView>();
  domViewPart.use(({ fillOutlets }) => fillOutlets(host, outlets, warn));
  return { ...slotsOf(outlets), host };
}

export function compileA2ui(components: readonly PageA2uiComponent[]): {
  readonly registration: ReturnType<typeof a2uiRegistration>;
  readonly cards: A2uiCard[];
} {
  if (!components.every(({ name, render }) => name && render))
    throw new HeddleError('invalid', 'An A2UI component needs a name and a render.');
  return {
    registration: a2uiRegistration(
      components.map((each) => ({ ...each, props: each.props && toSchema(each.props) })),
    ),
    cards: components.map(({ name, render }) => ({ name: a2uiCardName(name), render, slotsFor })),
  };
}

/**
 * Adds a component to the A2UI surfaces that `mountActivity` draws, or replaces a basic one. Returns the function
 * that takes it back. A `<heddle-chat>` takes `a2uiComponents` instead.
 *
 * @example
 * addA2uiComponent(client, { name: 'Rating', description: 'One to five stars', render: 'star-rating' });
 */
export function addA2uiComponent(client: Client, component: PageA2uiComponent): () => void {
  const home = internalsOf(client);
  const { registration, cards } = compileA2ui([component]);
  const remove = home.registry.add(registration);
  cardsOf(home).set(registration, cards[0]);
  return () => (remove(), cardsOf(home).set(registration));
}
