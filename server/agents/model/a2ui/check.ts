import { isDeeperThan, isRecord } from '#basics';
import type { Catalog } from './catalog.js';

type Component = Record<string, unknown> & { readonly id: string; readonly component: string };

export const LIMITS = { characters: 256 << 10, components: 1000, levels: 32, jsonDepth: 48 };

const isComponent = (value: unknown): value is Component =>
  isRecord(value) && typeof value.id === 'string' && typeof value.component === 'string';

const quoted = (value: unknown): string => JSON.stringify(value).slice(0, 80);

/**
 * What is wrong with the arguments of a call to draw a surface, in words that a model can act on.
 *
 * @param isWhole Unless it is, a child that is missing may be yet to come.
 */
export function faultsOf(args: Record<string, unknown>, catalog: Catalog, isWhole = true): string[] {
  const { surfaceId, components, data } = args;
  if (isDeeperThan(args, LIMITS.jsonDepth)) return [`The JSON nests deeper than ${LIMITS.jsonDepth} levels.`];
  if (JSON.stringify(args).length > LIMITS.characters)
    return [`The arguments are longer than ${LIMITS.characters} characters.`];
  if (typeof surfaceId !== 'string' || !surfaceId) return ['"surfaceId" must be a string.'];
  if (data != null && !isRecord(data)) return ['"data" must be an object.'];
  if (!Array.isArray(components) || !components.every(isComponent))
    return ['"components" must be an array of objects, each with a string "id" and "component".'];
  if (components.length > LIMITS.components) return [`There are more than ${LIMITS.components} components.`];

  const byId = new Map(components.map((each) => [each.id, each]));
  const faults = components.flatMap((each) => [
    ...(byId.get(each.id) === each ? [] : [`Two components have the id ${quoted(each.id)}.`]),
    ...ownFaultsOf(each, catalog),
    ...childrenOf(each).flatMap((child) => {
      if (typeof child !== 'string')
        return `${quoted(each.id)} must name its children by id, not as ${quoted(child)}.`;
      return isWhole && !byId.has(child)
        ? `${quoted(each.id)} has the child ${quoted(child)}, which is not in the list.`
        : [];
    }),
  ]);
  if (!byId.has('root')) return ['No component has the id "root".', ...faults];
  return [...faults, ...treeFaultsOf(byId)];
}

function ownFaultsOf(given: Component, catalog: Catalog): string[] {
  const { id, component } = given;
  const properties = catalog.components.get(component);
  if (!properties) return [`${quoted(id)} is a ${quoted(component)}, and there is no such component.`];
  return Object.keys(properties)
    .filter((name) => !name.endsWith('?') && given[name] == null)
    .map((name) => `The ${component} ${quoted(id)} needs "${name}".`);
}

function childrenOf({ component, child, children, tabs, trigger, content }: Component): unknown[] {
  return [
    child,
    isRecord(children) ? (children.componentId ?? children) : children,
    component === 'Modal' ? [trigger, content] : [],
    component === 'Tabs' ? [tabs].flat().map((tab) => (isRecord(tab) ? (tab.child ?? tab) : tab)) : [],
  ]
    .flat()
    .filter((each) => each != null);
}

/** Walks the tree as it would be drawn, and gives up at the first fault, so shared children cannot make it long. */
function treeFaultsOf(byId: ReadonlyMap<string, Component>): string[] {
  let drawn = 0;
  function visit(id: unknown, ancestors: readonly string[]): string | undefined {
    if (++drawn > LIMITS.components) return `The tree would draw more than ${LIMITS.components} components.`;
    const component = byId.get(id as string);
    if (!component) return undefined;
    const line = [...ancestors, component.id];
    if (ancestors.includes(component.id))
      return `A component contains itself: ${line.map(quoted).join(' > ')}.`;
    if (line.length > LIMITS.levels) return `The components nest deeper than ${LIMITS.levels} levels.`;
    for (const child of childrenOf(component)) {
      const fault = visit(child, line);
      if (fault) return fault;
    }
    return undefined;
  }
  const fault = visit('root', []);
  return fault ? [fault] : [];
}
