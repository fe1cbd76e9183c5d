// A shadow root with components in it. A surface is one, and so is each child of one of the app's components.
import type { SurfaceNode } from '#a2ui';
import { own } from '#basics';
import { changes, h, Keyed, set, shadowOf } from '../dom.js';
import BASE_STYLES from '../styles/base.css?raw';
import PROSE_STYLES from '../styles/prose.css?raw';
import { COMPONENTS } from './components/all.js';
import { createAppComponent } from './components/app.js';
import CONTENT_STYLES from './components/content.css?raw';
import INPUT_STYLES from './components/inputs.css?raw';
import LAYOUT_STYLES from './components/layout.css?raw';
import { createProblem, newId, PARTS } from './elements.js';
import type { A2uiCard, AppSlot, AppSlots, Children, Context, Drawing, Stage } from './types.js';

const STYLES = [BASE_STYLES, PROSE_STYLES, LAYOUT_STYLES, CONTENT_STYLES, INPUT_STYLES];

type Create = (context: Context) => Drawing;

interface Entry extends Drawing {
  readonly create: Create;
  readonly type: string | undefined;
  readonly hasChanged: ReturnType<typeof changes>;
}

const problemOf: Create = ({ stage }) => createProblem(stage);

/** What any component may have. */
function applyCommon({ element, namesItself }: Drawing, { weight, accessibility }: SurfaceNode): void {
  const { label, description, live, hidden } = accessibility ?? {};
  const hasWeight = element.toggleAttribute('data-weighted', !!weight && weight > 0);
  element.style.flexGrow = hasWeight ? `${weight}` : '';
  set(element, {
    'aria-live': live === 'polite' || live === 'assertive' ? live : undefined,
    'aria-hidden': hidden || undefined,
  });
  if (namesItself) return;
  set(element, { 'aria-label': label || undefined, 'aria-description': description || undefined });
  if (element.localName === 'div') set(element, { role: label || description ? 'group' : undefined });
}

function createChildren(element: Element, context: Context): Children {
  const { stage } = context;
  const entries = new Keyed<Entry>(element);

  function draw([create, node]: readonly [Create, SurfaceNode], before: Entry | undefined): Entry {
    const { type } = node;
    const isSame = before?.create === create && before.type === type;
    const entry = isSame ? before : { ...create(context), create, type, hasChanged: changes() };
    if (!entry.hasChanged(node, stage.revision)) return entry;
    entry.update(node);
    if (create !== problemOf) applyCommon(entry, node);
    return entry;
  }

  /** A component, and then what is wrong with it. */
  function piecesOf(node: SurfaceNode | undefined): (readonly [Create, SurfaceNode])[] {
    if (!node) return [];
    const { type, problem } = node;
    const create = type && (stage.appComponent(type) ? createAppComponent : own(COMPONENTS, type));
    return [
      ...(create ? [[create as Create, node] as const] : []),
      ...(problem ? [[problemOf, node] as const] : []),
    ];
  }

  return {
    update: (nodes) =>
      entries.update(
        nodes.flatMap(piecesOf),
        ([create, { key }]) => (create === problemOf ? `!${key}` : key),
        draw,
      ),
    dispose: () => entries.dispose(),
  };
}

/** An agent picks a heading for its size. For a listener, the first is a section and the smaller ones are within it. */
function levelHeadings(root: Element): void {
  const headings = [...root.querySelectorAll('h1, h2, h3, h4, h5, h6')];
  for (const each of headings) set(each, { 'aria-level': each.localName > headings[0]!.localName ? 3 : 2 });
}

export class Island {
  readonly root = h('div', 'themed island');
  readonly #host: HTMLElement;
  readonly #shadow: ShadowRoot;
  #ownSlots?: AppSlots;

  constructor(
    element: HTMLElement,
    private readonly slots?: AppSlots,
  ) {
    this.#host = slots?.host ?? element;
    this.#shadow = shadowOf(this.#host, STYLES);
    this.#shadow.append(this.root);
    set(this.#host, { exportparts: PARTS.map((name) => `a2ui-${name}`).join() });
    // A page's shortcuts see the host as the target, and would take typing in a field for theirs.
    this.root.addEventListener('keydown', (event) => {
      const isTyping = event.key?.length === 1 && !event.ctrlKey && !event.metaKey;
      const target = event.target as Element;
      if (isTyping && this.root.contains(target) && target.matches('textarea, input'))
        event.stopPropagation();
    });
  }

  /** Keeps components drawn in one of this island's elements. */
  childrenOf(element: Element, stage: Stage, isInButton = false): Children {
    const children = createChildren(element, this.#context(stage, isInButton));
    return { ...children, update: (nodes) => (children.update(nodes), levelHeadings(element)) };
  }

  /** A shadow root cannot be taken away, so it is left to show the host's children. */
  dispose(): void {
    if (this.root.parentNode) this.#shadow.replaceChildren(h('slot'));
  }

  #context(stage: Stage, isInButton: boolean): Context {
    return {
      stage,
      isInButton,
      childrenOf: (element, isInner = isInButton) => createChildren(element, this.#context(stage, isInner)),
      createSlot: (card) => this.#createSlot(card, stage),
      islandIn(slots) {
        const island = new Island(slots.host, slots);
        const children = island.childrenOf(island.root, stage, isInButton);
        return { ...children, dispose: () => (children.dispose(), island.dispose()) };
      },
    };
  }

  #createSlot(card: A2uiCard, { warn }: Stage): AppSlot | undefined {
    const slots = this.slots ?? (this.#ownSlots ??= card.slotsFor?.(this.#host, warn));
    const slot = slots?.create();
    if (!slot || slots!.host) return slot;
    // The slot belongs to the shadow root around this one, so it is handed on by one of this root's.
    const name = newId();
    this.#host.append(set(slot.element, { slot: name }));
    return {
      element: set(h('slot'), { name }),
      mount: (...content) => slot.mount(...content),
      dispose: () => (slot.dispose(), slot.element.remove()),
    };
  }
}
