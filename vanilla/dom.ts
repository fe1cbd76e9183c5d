type Tag = keyof HTMLElementTagNameMap;
type Child = Node | string;

export function h<T extends Tag>(tag: T, className = '', ...children: Child[]): HTMLElementTagNameMap[T] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** An element that a page can style with `::part`. Each name is also a class. */
export const part = <T extends Tag>(tag: T, names: string, ...children: Child[]): HTMLElementTagNameMap[T] =>
  set(h(tag, names, ...children), { part: names });

// The writers below touch the DOM only for a change, so a view may call them on every update.

/** Sets attributes. `undefined` removes one. */
export function set<T extends Element>(
  element: T,
  attributes: Record<string, string | number | boolean | undefined>,
): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
  return element;
}

export function show<T extends Element>(element: T, isShown: unknown): T {
  element.toggleAttribute('hidden', !isShown);
  return element;
}

export function write(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** Adds a listener, until `signal` aborts. The browser's own option refuses a signal of Node's, as tests have. */
export function listen<Type extends keyof HTMLElementEventMap>(
  element: HTMLElement,
  type: Type,
  listener: (event: HTMLElementEventMap[Type]) => unknown,
  signal?: AbortSignal,
  options?: boolean | AddEventListenerOptions,
): void {
  element.addEventListener(type, listener, options);
  signal?.addEventListener('abort', () => element.removeEventListener(type, listener, options));
}

/** Makes `children` the children of `parent`. Those that stay are not moved, which would reset them. */
export function arrange(parent: Node, children: readonly Node[]): void {
  const wanted = new Set(children);
  for (const child of [...parent.childNodes]) if (!wanted.has(child)) child.remove();
  let next = parent.firstChild;
  for (const child of children) {
    if (child === next) next = next.nextSibling;
    else parent.insertBefore(child, next);
  }
}

/** Something on screen that holds more than its DOM. */
export interface Widget {
  readonly element: Element;
  dispose?(): void;
}

/** The children of one element, each kept for as long as its key is asked for. */
export class Keyed<Item extends Widget> {
  items = new Map<string, Item>();

  constructor(readonly element: Element) {}

  /** `draw` gets the item that the key had, if any, and returns the one to show. */
  update<T>(
    values: readonly T[],
    keyOf: (value: T) => string,
    draw: (value: T, item: Item | undefined) => Item,
  ): void {
    const before = this.items;
    const order = before.values();
    let isSame = values.length === before.size;
    this.items = new Map();
    for (const value of values) {
      const key = keyOf(value);
      if (this.items.has(key)) continue;
      const item = draw(value, before.get(key));
      this.items.set(key, item);
      isSame &&= item === order.next().value;
    }
    if (isSame && before.size === this.items.size) return;
    for (const [key, item] of before) if (this.items.get(key) !== item) item.dispose?.();
    arrange(
      this.element,
      [...this.items.values()].map(({ element }) => element),
    );
  }

  dispose(): void {
    for (const item of this.items.values()) item.dispose?.();
    this.items.clear();
    this.element.replaceChildren();
  }
}

/** Returns a check that is true whenever its arguments differ from the last call's. */
export function changes(): (...values: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...values) => {
    const hasChanged = !last || values.some((value, index) => value !== last![index]);
    last = values;
    return hasChanged;
  };
}

const sheets = /* @__PURE__ */ new Map<string, CSSStyleSheet>();

/** Unlike a <style>, a constructed sheet is allowed under a strict CSP. */
function sheetOf(css: string): CSSStyleSheet {
  if (!sheets.has(css)) sheets.set(css, new CSSStyleSheet()).get(css)!.replaceSync?.(css);
  return sheets.get(css)!;
}

/** Sets a shadow root's styles. */
export function adopt(root: ShadowRoot, styles: readonly string[]): void {
  root.adoptedStyleSheets = styles.map(sheetOf);
}

/** Adds styles, once, to the shadow root or the document that holds an element. */
export function adoptAround(element: Element, css: string): void {
  const found = element.getRootNode();
  const root = found instanceof ShadowRoot ? found : document;
  const sheet = sheetOf(css);
  if (root.adoptedStyleSheets?.includes(sheet) === false)
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

/** An empty shadow root with styles. */
export function shadowOf(host: HTMLElement, styles: readonly string[]): ShadowRoot {
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  adopt(root, styles);
  root.replaceChildren();
  return root;
}
