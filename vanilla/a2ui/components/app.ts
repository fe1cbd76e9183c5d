// One of the app's own components. Its binding draws it in the page's DOM, and it places its children itself.
import type { A2uiComponentProps } from 'heddle';
import { quote, type SurfaceNode } from '#a2ui';
import { mapValues, messageOf, reuse, share } from '#basics';
import { validate, type Validation } from '#schema';
import { h, show } from '../../dom.js';
import { createProblem } from '../elements.js';
import type { A2uiCard, AppSlot, AppSlots, ChildPlace, Children, Context, Drawing } from '../types.js';

class Place implements ChildPlace {
  readonly key: string;
  /** What the app's component gets. It keeps its reference. */
  readonly child: unknown;
  readonly #islands = new Set<Children>();

  constructor(
    private readonly context: Context,
    card: A2uiCard,
    private node: SurfaceNode,
  ) {
    this.key = node.key;
    const slots = card.slotsFor?.(h('div'), context.stage.warn);
    if (slots) this.attach(slots);
    this.child = slots?.host ?? card.toChild?.(this);
  }

  attach(slots: Required<AppSlots>): () => void {
    const island = this.context.islandIn(slots);
    this.#islands.add(island);
    island.update([this.node]);
    return () => void (this.#islands.delete(island) && island.dispose());
  }

  update(node: SurfaceNode): void {
    this.node = node;
    for (const island of this.#islands) island.update([node]);
  }

  dispose(): void {
    for (const island of this.#islands) island.dispose();
    this.#islands.clear();
  }
}

export function createAppComponent(context: Context): Drawing {
  const { stage } = context;
  const problem = createProblem(stage);
  const element = h('div', 'app', show(problem.element, false));
  let places = new Map<string, Place>();
  let slot: AppSlot | undefined;
  let latest: SurfaceNode | undefined;
  let shown: A2uiComponentProps | undefined;
  const actions: Pick<A2uiComponentProps, 'setValue' | 'dispatch'> = {
    setValue: (prop, value) => latest && stage.enter(latest, prop, value),
    dispatch: (action) => void (latest && stage.act(latest, action)),
  };

  function placeChildren(node: SurfaceNode, card: A2uiCard): Pick<A2uiComponentProps, 'children' | 'slots'> {
    const before = places;
    places = new Map();
    function childOf(inner: SurfaceNode, name = ''): unknown {
      const key = name + inner.key;
      const place = before.get(key) ?? new Place(context, card, inner);
      places.set(key, place);
      place.update(inner);
      return place.child;
    }
    const children = node.children.map((inner) => childOf(inner));
    const slots = mapValues(node.slots, childOf);
    for (const [key, place] of before) if (!places.has(key)) place.dispose();
    return { children: reuse(shown?.children, children), slots: reuse(shown?.slots, slots) };
  }

  /** With props that do not fit, it stays as it last was. While the agent is writing, their data may yet come. */
  function draw(node: SurfaceNode, card: A2uiCard, checked: Validation<unknown>): void {
    if (node !== latest) return;
    show(problem.element, checked.error !== undefined && !stage.isBuilding);
    if (checked.error !== undefined) return problem.show(`The props of ${quote(node.id)}: ${checked.error}`);
    slot ??= context.createSlot(card);
    if (!slot) {
      show(problem.element, true);
      return problem.show(`The component ${quote(node.type)} cannot be drawn in this view.`);
    }
    if (!slot.element.parentNode) element.prepend(slot.element);
    shown = {
      props: share(shown?.props, checked.value as A2uiComponentProps['props']),
      errors: reuse(
        shown?.errors,
        node.errors.map((error) => error || stage.labels.a2uiInvalidText),
      ),
      accessibility: node.accessibility,
      ...placeChildren(node, card),
      ...actions,
    };
    slot.mount(`The A2UI component ${node.type}`, card.render, shown);
  }

  return {
    element,
    namesItself: true,
    update(node) {
      const { card, props: schema } = stage.appComponent(node.type!)!;
      const checked = schema ? validate(schema, node.props) : { value: node.props };
      latest = node;
      if (!(checked instanceof Promise)) return draw(node, card, checked);
      void checked.catch((error) => ({ error: messageOf(error) })).then((result) => draw(node, card, result));
    },
    dispose() {
      latest = undefined;
      slot?.dispose();
      for (const place of places.values()) place.dispose();
    },
  };
}
