import { BehaviorSubject } from 'rxjs';
import { isShallowEqual, type UiTree } from '#binding';
import { h, set, show } from '../dom.js';

/** One of the app's components with its props, or a tree of them. `name` is what a warning calls it. */
export type OutletContent<View = unknown> =
  | { readonly name: string; readonly view: View; readonly props: object; readonly tree?: undefined }
  | { readonly tree: UiTree<View> };

/** A named slot of the view. A binding fills it with a child of the host that has this `slot`. */
export interface Outlet<View = unknown> {
  readonly slot: string;
  /** Each outlet has its own, so that a token redraws only the one that it lands in. */
  readonly content$: BehaviorSubject<OutletContent<View>>;
}

export type Outlets<View = unknown> = BehaviorSubject<readonly Outlet<View>[]>;

export const createOutlets = <View>(): Outlets<View> => new BehaviorSubject<readonly Outlet<View>[]>([]);

const isSame = (a: OutletContent, b: OutletContent): boolean =>
  a.tree || b.tree
    ? !!a.tree && !!b.tree && isShallowEqual(a.tree.nodes, b.tree.nodes)
    : a.view === b.view && isShallowEqual(a.props, b.props);

let lastSlot = 0;

/** A place in the view for something of the app's. It is an outlet only while it has content. */
export class Slot {
  readonly element = show(h('div', 'outlet'), false);
  #outlet?: Outlet;

  constructor(private readonly outlets: Outlets) {}

  fill(content: OutletContent | undefined): void {
    const outlet = this.#outlet;
    if (!content) return this.dispose();
    if (outlet) return isSame(outlet.content$.value, content) ? undefined : outlet.content$.next(content);
    this.#outlet = { slot: `heddle-${++lastSlot}`, content$: new BehaviorSubject(content) };
    show(this.element, true).append(set(h('slot'), { name: this.#outlet.slot }));
    this.outlets.next([...this.outlets.value, this.#outlet]);
  }

  /** Shows a component, if there is one, and says whether there is. */
  mount(name: string, view: unknown, props: object): boolean {
    this.fill(view ? { name, view, props } : undefined);
    return !!view;
  }

  dispose(): void {
    const outlet = this.#outlet;
    if (!outlet) return;
    this.#outlet = undefined;
    show(this.element, false).replaceChildren();
    this.outlets.next(this.outlets.value.filter((each) => each !== outlet));
  }
}

/** For a view that makes slots as it goes. */
export const slotsOf = <View>(outlets: Outlets<View>): { create(): Slot } => ({
  create: () => new Slot(outlets as Outlets),
});
