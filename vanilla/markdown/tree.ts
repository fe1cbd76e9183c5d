import { set } from '../dom.js';

/** A description of an element, which `patch` makes the DOM agree with. */
export interface Branch {
  readonly tag: string;
  /** Branches of one tag and key name the same attributes. One that is absent is `undefined`. */
  readonly attributes?: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Tree[];
  /** Branches with different keys never share an element. */
  readonly key?: string;
  /** Called once, when the element has been made and filled. */
  readonly setUp?: (element: HTMLElement) => void;
}

export type Tree = Branch | string;

export const branch = (
  tag: string,
  children: readonly Tree[] = [],
  attributes?: Branch['attributes'],
  rest?: Pick<Branch, 'key' | 'setUp'>,
): Branch => ({ tag, children, attributes, ...rest });

/** A tree that is on the page. */
export interface Mounted {
  readonly node: HTMLElement | Text;
  tree: Tree;
  readonly children: Mounted[];
}

export const mountOn = (node: HTMLElement): Mounted => ({ node, tree: '', children: [] });

function mount(tree: Tree): Mounted {
  if (typeof tree === 'string') return { node: document.createTextNode(tree), tree, children: [] };
  const node = set(document.createElement(tree.tag), tree.attributes ?? {});
  const mounted = { node, tree, children: [] };
  patch(mounted, tree.children);
  tree.setUp?.(node);
  return mounted;
}

/** Changes a node in place if it can. Text that grows is appended to, which keeps the user's selection. */
function update(mounted: Mounted, tree: Tree): boolean {
  const { node, tree: before } = mounted;
  if (typeof tree === 'string' || typeof before === 'string') {
    if (typeof tree !== 'string' || typeof before !== 'string') return false;
    if (!tree.startsWith(before)) (node as Text).data = tree;
    else if (tree !== before) (node as Text).appendData(tree.slice(before.length));
  } else {
    if (tree.tag !== before.tag || tree.key !== before.key) return false;
    if (tree.attributes) set(node as Element, tree.attributes);
    patch(mounted, tree.children);
  }
  mounted.tree = tree;
  return true;
}

/** Makes a node's children, from one of them on, match the trees. */
export function patch({ node, children }: Mounted, trees: readonly Tree[], from = 0): void {
  trees.forEach((tree, i) => {
    const before = children[from + i];
    if (before && update(before, tree)) return;
    const mounted = (children[from + i] = mount(tree));
    if (before) before.node.replaceWith(mounted.node);
    else node.appendChild(mounted.node);
  });
  for (const extra of children.splice(from + trees.length)) extra.node.remove();
}
