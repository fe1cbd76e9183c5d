import type { A2uiComponent, Labels } from 'heddle';
import type { BasicProps, BasicType, SurfaceNode } from '#a2ui';
import type { Warn } from '#basics';
import type { Widget } from '../dom.js';
import type { MarkdownOptions } from '../markdown/options.js';

/** A place in a shadow root that a binding fills with one of the app's components. */
export interface AppSlot {
  readonly element: HTMLElement;
  mount(name: string, view: unknown, props: object): unknown;
  dispose(): void;
}

/** How a view has the app's components drawn, in the page's own DOM. */
export interface AppSlots {
  /** The element whose children fill them. Without one, the view is inside that element's shadow root already. */
  readonly host?: HTMLElement;
  create(): AppSlot;
}

/**
 * A child of one of the app's A2UI components, for that to place.
 *
 * @example
 * <heddle-a2ui-child [child]="child" />
 */
export interface A2uiChild {
  /** Tells it from its siblings. */
  readonly key: string;
}

export interface ChildPlace extends A2uiChild {
  /** Draws it in a shadow root of the host, until the returned function is called. */
  attach(slots: Required<AppSlots>): () => void;
}

/** One of the app's components, as a binding keeps it among its client's cards. */
export interface A2uiCard extends Pick<A2uiComponent, 'name' | 'agentId' | 'render'> {
  /** Makes a child into what a framework's components can place. */
  toChild?(place: ChildPlace): unknown;
  /** A DOM component needs no framework around it, so it can have the slots of any element filled. */
  slotsFor?(host: HTMLElement, warn: Warn): Required<AppSlots>;
}

export type AppComponent = Omit<A2uiComponent, 'render'> & { readonly card: A2uiCard };

/** What the components of one surface share. */
export interface Stage {
  readonly labels: Labels;
  readonly markdown: MarkdownOptions;
  /** The agent may yet send more of it. */
  readonly isBuilding: boolean;
  /** Changes with any of the above, and with the app's components. */
  readonly revision: number;
  readonly warn: Warn;
  appComponent(name: string): AppComponent | undefined;
  enter(node: SurfaceNode<unknown>, prop: string, value: unknown): void;
  /** Settles when the agent has answered. */
  act(node: SurfaceNode<unknown>, action?: unknown): Promise<void>;
}

/** Components that are kept drawn as the children of an element. */
export interface Children {
  update(nodes: readonly (SurfaceNode | undefined)[]): void;
  dispose(): void;
}

/** Where a component is drawn. */
export interface Context {
  readonly stage: Stage;
  /** Nothing in a button may be a control of its own. */
  readonly isInButton: boolean;
  childrenOf(element: Element, isInButton?: boolean): Children;
  createSlot(card: A2uiCard): AppSlot | undefined;
  /** Draws components in a shadow root of their own. */
  islandIn(slots: Required<AppSlots>): Children;
}

/** One component on the page. */
export interface Drawing<Props = SurfaceNode['props']> extends Widget {
  readonly element: HTMLElement;
  /** It gives the agent's `accessibility.label` to an element of its choice. */
  readonly namesItself?: boolean;
  update(node: SurfaceNode<Props>): void;
}

export type Basic<Type extends BasicType> = (context: Context) => Drawing<BasicProps<Type>>;
