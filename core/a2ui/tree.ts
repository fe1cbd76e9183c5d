// A surface's flat list of components, as the tree to draw. A mistake costs the component that has it, and no other.
import type { A2uiComponent } from '../binding/a2ui.js';
import { messageOf } from '../errors.js';
import { isRecord, mapValues, own } from '../json/values.js';
import { BASIC, BASIC_SLOTS, KNOWN_CATALOGS, type Readers } from './catalog.js';
import { failedChecks } from './checks.js';
import { boundPath, Evaluator, isDynamic, pathIn, type Scope, type Setting } from './evaluate.js';
import { asBoolean, asNumber, asText } from './functions.js';
import { MAX_DEPTH, quote, refuse } from './limits.js';
import type { Definition } from './surface.js';

/** A component in its place, with its values worked out. It is plain JSON. */
export interface SurfaceNode<Props = Readonly<Record<string, unknown>>> {
  /** Tells it from its siblings, and stays the same while the surface changes. */
  readonly key: string;
  readonly id: string;
  readonly scope: Scope;
  /** Absent while the component has not come, and if it cannot be drawn. */
  readonly type?: string;
  readonly props: Props;
  readonly children: readonly SurfaceNode[];
  readonly slots: Readonly<Record<string, SurfaceNode>>;
  /** The messages of the checks that fail. */
  readonly errors: readonly string[];
  readonly weight?: number;
  readonly accessibility?: Accessibility;
  /** What the agent got wrong in it. */
  readonly problem?: string;
}

export interface Accessibility {
  readonly label: string;
  readonly description: string;
  readonly live: string;
  readonly hidden: boolean;
}

/** The app's own components. */
export interface AppCatalog {
  find(name: string): Pick<A2uiComponent, 'slots'> | undefined;
  hasCatalog(id: unknown): boolean;
}

const COMMON_PROPS = ['child', 'children', 'checks', 'weight', 'accessibility', 'metadata'];

export const localKey = ({ id, scope }: Pick<SurfaceNode, 'id' | 'scope'>, prop: string): string =>
  JSON.stringify([id, scope.path, prop]);

function accessibilityOf(value: unknown): Accessibility | undefined {
  if (!isRecord(value)) return undefined;
  const { label, description, live, hidden } = value;
  return {
    label: asText(label),
    description: asText(description),
    live: asText(live),
    hidden: asBoolean(hidden),
  };
}

class Resolver {
  /** The components on the way from the root. One may come again on other data, as in a tree of comments. */
  readonly #above = new Set<string>();

  constructor(
    private readonly setting: Setting,
    private readonly app: AppCatalog,
  ) {}

  node(id: string, scope: Scope): SurfaceNode {
    const key = JSON.stringify([id, scope.path]);
    const bare: SurfaceNode = { key, id, scope, props: {}, children: [], slots: {}, errors: [] };
    const definition = this.setting.surface.components.get(id);
    const isCycle = this.#above.has(key);
    try {
      this.setting.budget.node();
      this.setting.budget.step(key.length / 64);
      if (!definition) return bare;
      if (isCycle) refuse(`The component ${quote(id)} contains itself.`);
      if (this.#above.add(key).size > MAX_DEPTH)
        refuse(`Components nest more than ${MAX_DEPTH} levels deep.`);
      return this.#fill(bare, definition);
    } catch (error) {
      // The end of the budget is told once, for the whole activity.
      return this.setting.budget.overrun ? bare : { ...bare, problem: messageOf(error) };
    } finally {
      if (!isCycle) this.#above.delete(key);
    }
  }

  #fill(bare: SurfaceNode, definition: Definition): SurfaceNode {
    const { surface, budget } = this.setting;
    const { type, props: given, version } = definition;
    const catalogId = definition.catalogId ?? surface.creation.body.catalogId;
    if (!KNOWN_CATALOGS.includes(catalogId) && !this.app.hasCatalog(catalogId))
      refuse(`The catalog ${quote(catalogId)} is not known here.`);
    const [custom, basic] = [this.app.find(type), own<Readers>(BASIC, type)];
    if (!custom && !basic) refuse(`The component ${quote(type)} is not in the catalog.`);

    const evaluator = new Evaluator(this.setting, bare.scope, version);
    let problem: string | undefined;
    const attempt = <Value>(prop: string, work: () => Value): Value | undefined => {
      try {
        return work();
      } catch (error) {
        if (budget.overrun) throw error;
        problem ??= `${quote(prop)} of ${quote(bare.id)}: ${messageOf(error)}`;
        return undefined;
      }
    };
    const valueOf = (prop: string): unknown => {
      const written = own(given, prop);
      const isBound = boundPath(written, version) !== undefined;
      const local = isBound ? undefined : surface.readLocal(localKey(bare, prop), written);
      const evaluate = (): unknown => local ?? evaluator.evaluate(written);
      return !basic || /url$/i.test(prop) ? budget.withMedia(evaluate) : evaluate();
    };

    const slotNames = custom?.slots ?? own(BASIC_SLOTS, type) ?? [];
    // A basic component's own props are known. One of the app's gets all that the agent wrote.
    const others = custom ? Object.keys(given).filter((prop) => !own(basic ?? {}, prop)) : [];
    const props = {
      ...Object.fromEntries(
        others
          .filter((prop) => !COMMON_PROPS.includes(prop) && !slotNames.includes(prop))
          .map((prop) => [prop, attempt(prop, () => valueOf(prop))]),
      ),
      ...mapValues(
        basic ?? {},
        (read, prop) =>
          attempt(prop, () => read(valueOf(prop), isDynamic(given[prop], version))) ?? read(undefined, false),
      ),
    };
    // Each option is as much to draw as a component.
    if (basic && Array.isArray(props.options)) budget.node(props.options.length);
    return {
      ...bare,
      type,
      props,
      errors: attempt('checks', () => failedChecks(definition, props.value, evaluator)) ?? [],
      weight: attempt('weight', () => asNumber(evaluator.evaluate(given.weight))),
      accessibility: attempt('accessibility', () => accessibilityOf(evaluator.evaluate(given.accessibility))),
      ...this.#inside(bare.scope, definition, slotNames, attempt),
      problem,
    };
  }

  /** What is drawn before the budget ends is kept. */
  #inside(
    scope: Scope,
    definition: Definition,
    slotNames: readonly string[],
    attempt: <Value>(prop: string, work: () => Value) => Value | undefined,
  ): Pick<SurfaceNode, 'children' | 'slots'> {
    const children: SurfaceNode[] = [];
    const counts = new Map<string, number>();
    attempt('children', () => {
      for (const [id, inner] of this.#places(definition, scope)) {
        if (this.setting.budget.overrun) break;
        const child = this.node(idOf(id), inner);
        // A list may name one component twice, such as a divider.
        const count = counts.get(child.key) ?? 0;
        counts.set(child.key, count + 1);
        children.push(count ? { ...child, key: child.key + count } : child);
      }
    });
    const slots = slotNames.flatMap((name) => {
      const id = own(definition.props, name);
      const node = id !== undefined && attempt(name, () => this.node(idOf(id), scope));
      return node ? [[name, node] as const] : [];
    });
    return { children, slots: Object.fromEntries(slots) };
  }

  /** Each child's id and scope. The children of `Tabs` are the contents of its tabs. */
  *#places({ type, props }: Definition, scope: Scope): Generator<[id: unknown, scope: Scope]> {
    const { child, tabs } = props;
    const contents = type === 'Tabs' && Array.isArray(tabs) && tabs.map((tab) => isRecord(tab) && tab.child);
    const children = contents || (props.children ?? (child === undefined ? [] : [child]));
    if (Array.isArray(children)) {
      for (const id of children) yield [id, scope];
      return;
    }
    if (!isRecord(children) || typeof children.path !== 'string')
      refuse(`It must be a list of ids or a template, not ${quote(children)}.`);
    const path = pathIn(scope, children.path);
    const items = this.setting.surface.read(path) ?? [];
    if (!Array.isArray(items)) refuse(`The data at ${quote(path)} is not a list.`);
    for (const [index, item] of items.entries()) {
      // A deleted item leaves a hole, so that the others keep their paths.
      if (item === undefined) this.setting.budget.step(1 / 16);
      else yield [children.componentId, { path: `${path}/${index}`, index }];
    }
  }
}

const idOf = (id: unknown): string =>
  typeof id === 'string' ? id : refuse(`A child is named by its id, not by ${quote(id)}.`);

export const resolveTree = (setting: Setting, app: AppCatalog): SurfaceNode =>
  new Resolver(setting, app).node('root', { path: '' });
