import { HeddleError } from '../errors.js';
import { reuse } from '../json/diff.js';
import { isRecord } from '../json/values.js';
import type { Limits } from '../limits.js';
import type { Catalog } from './catalog.js';
import type { ComponentDefinition } from './component.js';
import { createDecoder, type Decoder, enter, type Open } from './partial.js';
import { createPropsReader, type PropsReader } from './props.js';

/** Text in a component, or prose where components were asked for. */
export interface UiText {
  readonly kind: 'text';
  readonly key: string;
  readonly text: string;
  /** It stands for a tree of which nothing can be drawn. `text` is that tree as written, or empty if it was cut off. */
  readonly undrawable?: true;
}

/** A component to draw. Look its view up in the catalog by `name`. */
export interface UiElement {
  readonly kind: 'component';
  /** Unique in the tree, and the same for as long as the node lives. */
  readonly key: string;
  readonly name: string;
  /** Until this is true, `props` and `children` are empty and the fallback is drawn. */
  readonly ready: boolean;
  readonly props: Record<string, unknown>;
  readonly children: readonly UiNode[];
}

/** A node of a component tree. It is never mutated, and keeps its reference while nothing in it changes. */
export type UiNode = UiText | UiElement;

/** A top-level node's place in the reply, which it keeps whatever is left out before it. */
export const placeOf = ({ key }: UiNode): number => parseInt(key) || 0;

/** One position in the tree, and what has been made of it so far. */
interface Slot {
  readonly path: string;
  readonly slots: Slot[];
  /** The JSON that was here when it became final. */
  settled?: unknown;
  node?: UiNode;
  children?: readonly UiNode[];
  definition?: ComponentDefinition;
  readProps?: PropsReader;
  decode?: Decoder;
}

/** A node's JSON, whichever of the formats it came in. */
interface Parts {
  readonly name: string;
  readonly props: Record<string, unknown>;
  readonly propsOpen: Open;
  readonly children: unknown;
  readonly childrenOpen: Open;
}

const STILL_OPEN = {};
const NO_PROPS = {};
export const NO_NODES: readonly UiNode[] = [];

/** Reads `{"Card":{"props":{…},"children":…}}`, or the flat `{"type":"Card",…props,"children":…}`. */
export function partsOf(raw: unknown, open: Open, catalog: Catalog): Parts | undefined {
  if (!isRecord(raw)) return undefined;
  const [first = ''] = Object.keys(raw);
  const { type, ...flat } = raw;
  const isFlat = typeof type === 'string' && !(catalog.get(first) && isRecord(raw[first]));
  const body = isFlat ? flat : raw[first];
  if (!isRecord(body) || (isFlat && enter(open, 'type'))) return undefined;

  const name = isFlat ? type : first;
  const bodyOpen = isFlat ? open : enter(open, first);
  const wrapped = isRecord(body.props);
  const props = wrapped ? (body.props as Record<string, unknown>) : body;
  const propsOpen = wrapped ? enter(bodyOpen, 'props') : bodyOpen;
  const inProps = Array.isArray(props.children) ? props.children.length > 0 : !!props.children;
  return {
    name,
    props,
    propsOpen,
    children: inProps ? props.children : body.children,
    childrenOpen: enter(inProps ? propsOpen : bodyOpen, 'children'),
  };
}

/** Turns growing JSON into nodes. Only the open path is read again; finished nodes are kept as they are. */
export interface Tree {
  /** With `stopped`, no more will come, so nodes that are not ready are left out. */
  read(raw: unknown, open: Open, stopped: boolean): readonly UiNode[];
  readonly error: HeddleError | undefined;
  readonly end: Tally;
}

/** What a reply has used up to some point: places at its top, and components. The next tree counts on from there. */
export interface Tally {
  readonly place: number;
  readonly count: number;
}

export function createTree(
  catalog: Catalog,
  limits: Limits,
  warn: (message: string) => void,
  start: Tally,
): Tree {
  const root: Slot = { path: '', slots: [] };
  let { count } = start;
  let stopped = false;
  let error: HeddleError | undefined;

  function readList(parent: Slot, given: unknown, givenOpen: Open): readonly UiNode[] {
    const [raw, rawOpen] =
      parent.definition?.children === 'text'
        ? [given, givenOpen]
        : (parent.decode ??= createDecoder(limits.maxJsonDepth))(given, givenOpen);
    const list = Array.isArray(raw) ? raw : [raw];
    const open = list === raw ? rawOpen : rawOpen && [0, ...rawOpen];
    const nodes: UiNode[] = [];
    const first = parent === root ? start.place : 0;

    for (let index = 0; index < list.length; index++) {
      const item: unknown = list[index];
      const slot = (parent.slots[index] ??= { path: `${parent.path}${first + index}.`, slots: [] });
      if (slot.settled !== item) {
        const itemOpen = enter(open, index);
        slot.node = reuse(slot.node, readNode(slot, item, itemOpen, parent.definition));
        slot.settled = itemOpen ? STILL_OPEN : item;
      }
      if (slot.node) nodes.push(slot.node);
    }
    return (parent.children = nodes.length ? reuse(parent.children, nodes) : NO_NODES);
  }

  function readNode(slot: Slot, raw: unknown, open: Open, parent?: ComponentDefinition): UiNode | undefined {
    if (raw === undefined || raw === null || raw === '') return undefined;
    const skip = (what: string): undefined => {
      // Until a node is whole, a member may still arrive that makes sense of it.
      if (!open) warn(`${what} ${parent ? `in ${parent.name}` : 'at the top'}, so it is left out.`);
    };

    if (typeof raw === 'string' || (typeof raw === 'number' && parent?.children === 'text'))
      return !parent || typeof parent.children === 'string'
        ? { kind: 'text', key: `${slot.path}#text`, text: String(raw) }
        : skip('Text is not allowed');

    const parts = partsOf(raw, open, catalog);
    if (!parts) return skip('There is a value that is no component');
    const { name } = parts;
    if (slot.definition?.name !== name) {
      const definition = catalog.get(name);
      if (!definition) return skip(`There is an unknown component "${name}"`);
      if (!catalog.allowedIn(parent).includes(name)) return skip(`${name} is not allowed`);
      if (++count > limits.maxUiNodes) {
        error ??= new HeddleError(
          'limit',
          `The reply has more than ${limits.maxUiNodes} components (limits.maxUiNodes).`,
        );
        return undefined;
      }
      slot.definition = definition;
      slot.readProps = createPropsReader(definition, limits.maxJsonDepth, warn);
      slot.slots.length = 0;
    }

    const props = slot.readProps!(parts.props, parts.propsOpen, parts.children !== undefined);
    const ready = typeof props === 'object';
    if (props === 'invalid' || (!ready && stopped)) return undefined;
    return {
      kind: 'component',
      key: slot.path + name,
      name,
      ready,
      props: ready ? props : NO_PROPS,
      children: ready ? readList(slot, parts.children, parts.childrenOpen) : NO_NODES,
    };
  }

  return {
    read(raw, open, isStopped) {
      stopped = isStopped;
      return readList(root, raw, open);
    },
    get error() {
      return error;
    },
    get end() {
      return { place: start.place + root.slots.length, count };
    },
  };
}
