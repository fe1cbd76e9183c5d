import { set } from '../dom.js';

/** Draws the inside of an element by itself. */
export interface Painter<Props> {
  update(props: Props): void;
  dispose?(): void;
}

/** A description of an element, which `patch` makes the DOM agree with. */
export interface Branch {
  readonly tag: string;
  /** Branches of one tag and key name the same attributes. One that is absent is `undefined`. */
  readonly attributes?: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Tree[];
  /** Set by script, as a strict CSP allows no `style` attribute. It must follow from the key. */
  readonly style?: string;
  /** Branches with different keys never share an element. */
  readonly key?: string;
  /** In place of children. */
  readonly painted?: { create(element: HTMLElement): Painter<unknown>; readonly props: unknown };
}

/** Stands for nodes that are finished, and stay as they are. */
export interface Kept {
  readonly count: number;
  /** By how many their right-to-left words outnumber the others. */
  readonly lean: number;
}

export type Tree = Branch | Kept | string;

export const isBranch = (tree: Tree | undefined): tree is Branch => typeof tree === 'object' && 'tag' in tree;
export const isKept = (tree: Tree | undefined): tree is Kept => typeof tree === 'object' && 'count' in tree;

export const branch = (
  tag: string,
  children: readonly Tree[] = [],
  attributes?: Branch['attributes'],
  key?: string,
): Branch => ({ tag, children, attributes, key });

export const styled = (children: readonly Tree[], style: string): Branch => ({
  tag: 'span',
  children,
  key: style,
  style,
});

export const painted = <Props>(
  outside: Branch,
  create: (element: HTMLElement) => Painter<Props>,
  props: Props,
): Branch => ({ ...outside, painted: { create, props } });

/** A tree that is on the page. */
export interface Mounted {
  readonly node: HTMLElement | Text;
  tree: Branch | string;
  readonly children: Mounted[];
  readonly painter?: Painter<unknown>;
}

export const mountOn = (node: HTMLElement): Mounted => ({ node, tree: '', children: [] });

function mount(tree: Branch | string): Mounted {
  if (typeof tree === 'string') return { node: document.createTextNode(tree), tree, children: [] };
  const node = document.createElement(tree.tag);
  if (tree.style) node.style.cssText = tree.style;
  const mounted = { node, tree, children: [], painter: tree.painted?.create(node) };
  fill(mounted, tree);
  // Last, since under `dir="auto"` the browser looks through the text again for each new child.
  set(node, tree.attributes ?? {});
  return mounted;
}

function fill(mounted: Mounted, tree: Branch): void {
  if (mounted.painter) mounted.painter.update(tree.painted!.props);
  else patch(mounted, tree.children);
}

function release({ painter, children }: Mounted): void {
  painter?.dispose?.();
  children.forEach(release);
}

/** Comparing a slice is many times faster than `startsWith` on a long text. */
export const continues = (text: string, before: string): boolean => text.slice(0, before.length) === before;

export function extendText(text: Mounted, more: string): void {
  if (more) (text.node as Text).appendData(more);
  text.tree += more;
}

/** Changes a node in place if it can. Text that grows is appended to, which keeps the user's selection. */
function update(mounted: Mounted, tree: Branch | string): boolean {
  const { node, tree: before } = mounted;
  if (tree === before) return true;
  if (typeof tree === 'string' || typeof before === 'string') {
    if (typeof tree !== 'string' || typeof before !== 'string') return false;
    if (continues(tree, before)) (node as Text).appendData(tree.slice(before.length));
    else (node as Text).data = tree;
  } else {
    if (tree.tag !== before.tag || tree.key !== before.key) return false;
    if (tree.attributes) set(node as Element, tree.attributes);
    fill(mounted, tree);
  }
  mounted.tree = tree;
  return true;
}

/** A long paragraph is laid out in runs of about this many nodes, so that a word costs the browser only the last. */
const RUN_NODES = 48;

function append({ node, children }: Mounted, child: Mounted): void {
  const last = children.at(-1)?.node;
  let parent: Node = last?.parentNode ?? node;
  if (last?.nodeName === 'BR' && node.nodeName === 'P' && parent.childNodes.length >= RUN_NODES)
    parent = node.appendChild(mount(styled([], 'display: block')).node);
  parent.appendChild(child.node);
  children.push(child);
}

function truncate({ node, children }: Mounted, length: number): void {
  for (const extra of children.splice(length)) {
    const parent = extra.node.parentElement;
    release(extra);
    extra.node.remove();
    if (parent !== node && !parent?.firstChild) parent?.remove();
  }
}

/**
 * Makes a node's children match the trees.
 *
 * @throws If nodes that should be kept are not there, as when a paragraph has turned into a heading.
 */
export function patch(parent: Mounted, trees: readonly Tree[]): void {
  const { children } = parent;
  let index = 0;
  for (const tree of trees) {
    if (isKept(tree)) {
      if ((index += tree.count) > children.length) throw new RangeError('The kept nodes are gone.');
      continue;
    }
    const before = children[index++];
    if (before && update(before, tree)) continue;
    // A run may end only in a line break.
    if (before?.node.nodeName === 'BR') truncate(parent, index - 1);
    if (index > children.length) append(parent, mount(tree));
    else {
      release(before!);
      before!.node.replaceWith((children[index - 1] = mount(tree)).node);
    }
  }
  if (index < children.length) truncate(parent, index);
}
