import type { Subscription } from 'rxjs';
import type { UiNode } from 'heddle';
import type { Warn } from '#basics';
import { drawFailure, isShallowEqual, type UiTree, type Views } from '#binding';
import type { Outlet, Outlets } from '../behaviour/outlets.js';
import { arrange, h, Keyed, set, write, type Widget } from '../dom.js';

/** What a DOM function returns in order to be updated in place, and so keep its focus and state. */
export interface DomInstance<Props> {
  readonly element: Node;
  /** Called with each set of props, the first included. */
  update?(props: Props): void;
  dispose?(): void;
}

/**
 * A component with no framework: the tag of a custom element, which gets the props as properties, or a function.
 * A function that returns a node or a string is called again for new props.
 */
export type DomView<Props = Record<string, unknown>> =
  string | { draw(props: Props): Node | string | DomInstance<Props> | null | undefined | void }['draw'];

type Props = Record<string, unknown>;

function box(): HTMLElement {
  const element = h('heddle-part' as 'div');
  element.style.display = 'contents';
  return element;
}

const toNode = (child: unknown): Node => (child instanceof Node ? child : new Text(`${child}`));

function customElement(tag: string): DomInstance<Props> {
  const element = document.createElement(tag);
  let before: Props = {};
  return {
    element,
    update(props) {
      for (const key of Object.keys({ ...before, ...props })) {
        if (props[key] === before[key]) continue;
        if (key === 'children') arrange(element, [props.children ?? ''].flat().map(toNode));
        else Reflect.set(element, key, props[key]);
      }
      before = props;
    },
  };
}

/** Keeps one of the page's components drawn. One that throws is left out, and gets a new try with new props. */
class Mount implements Widget {
  readonly element = box();
  #shown?: { readonly view: DomView; readonly props: object };
  #instance?: DomInstance<Props>;
  #placed?: DomInstance<Props>;
  #hasWarned = false;

  constructor(private readonly warn: Warn) {}

  update(name: string, view: DomView | undefined, props: object): void {
    if (view === this.#shown?.view && view && isShallowEqual(props, this.#shown!.props)) return;
    if (view !== this.#shown?.view || !this.#instance?.update) this.#release();
    this.#shown = view ? { view, props } : undefined;
    try {
      const drawn =
        this.#instance ?? (typeof view === 'string' ? customElement(view) : view?.(props as Props));
      const isInstance = typeof drawn === 'object' && !(drawn instanceof Node) && drawn;
      this.#instance = isInstance || { element: drawn instanceof Node ? drawn : new Text(drawn || '') };
      this.#instance.update?.(props as Props);
      // A fragment is empty once it has been inserted, so only a new instance is.
      if (this.#instance !== this.#placed) arrange(this.element, [(this.#placed = this.#instance).element]);
    } catch (error) {
      this.#release();
      this.element.replaceChildren();
      if (!this.#hasWarned) this.warn(drawFailure(name, error));
      this.#hasWarned = true;
    }
  }

  #release(): void {
    try {
      this.#instance?.dispose?.();
    } catch (error) {
      reportError(error);
    }
    this.#instance = this.#placed = undefined;
  }

  dispose(): void {
    this.#release();
  }
}

interface Branch extends Widget {
  update(node: UiNode): void;
}

/** A tree of components. A parent gets one element as its `children`, in which they grow without it. */
class Tree implements Widget {
  readonly element = box();
  readonly #branches = new Keyed<Branch>(this.element);

  update({ nodes, views }: UiTree<DomView>): void {
    this.#branches.update(
      nodes,
      ({ kind, key }) => kind + key,
      (node, branch = createBranch(views)) => (branch.update(node), branch),
    );
  }

  dispose(): void {
    this.#branches.dispose();
  }
}

function createBranch(views: Views<DomView>): Branch {
  const mount = new Mount(views.warn);
  let inner: Tree | undefined;
  let shown: UiNode | undefined;
  return {
    element: mount.element,
    update(node) {
      if (node === shown) return;
      shown = node;
      if (node.kind === 'text') return write(mount.element, node.text);
      const definition = views.get(node.name);
      if (!node.ready) return mount.update(node.name, definition?.fallback, {});
      const props: Props = { ...node.props };
      if (definition?.children === 'text') {
        props.children = node.children.map((child) => (child.kind === 'text' ? child.text : '')).join('');
      } else if (definition?.children) {
        (inner ??= new Tree()).update({ nodes: node.children, views });
        props.children = inner.element;
      }
      mount.update(node.name, definition?.component, props);
    },
    dispose() {
      mount.dispose();
      inner?.dispose();
    },
  };
}

function fill({ slot, content$ }: Outlet<DomView>, warn: Warn): Widget {
  const element = set(box(), { slot });
  const [mount, tree] = [new Mount(warn), new Tree()];
  const subscription = content$.subscribe((content) => {
    arrange(element, [content.tree ? tree.element : mount.element]);
    if (content.tree) tree.update(content.tree);
    else mount.update(content.name, content.view, content.props);
  });
  return {
    element,
    dispose() {
      subscription.unsubscribe();
      mount.dispose();
      tree.dispose();
      element.remove();
    },
  };
}

/** Fills a view's outlets with children of `host`, until unsubscribed. The page's own children are left alone. */
export function fillOutlets(host: HTMLElement, outlets: Outlets<DomView>, warn: Warn): Subscription {
  const filled = new Map<Outlet<DomView>, Widget>();
  function keepOnly(list: readonly Outlet<DomView>[]): void {
    const wanted = new Set(list);
    for (const [outlet, widget] of filled)
      if (!wanted.has(outlet) && filled.delete(outlet)) widget.dispose?.();
    for (const outlet of list) {
      if (!filled.has(outlet)) host.append(filled.set(outlet, fill(outlet, warn)).get(outlet)!.element);
    }
  }
  const subscription = outlets.subscribe(keepOnly);
  subscription.add(() => keepOnly([]));
  return subscription;
}
