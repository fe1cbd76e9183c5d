import type { Observable } from 'rxjs';
import { HeddleError } from 'heddle';

/** What some parts share: a conversation, a message, a question, a list of threads or one of them. */
export interface Scope {
  /** Fires when a part may look different. */
  readonly changes$: Observable<unknown>;
}

/** How a part's element should be now. */
export interface Look {
  /** By their names in HTML. `true` is an attribute with no value, and `false` is none. */
  readonly attributes?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** The content of an element to which the app gave none. */
  readonly text?: string;
  /** The name of an element whose content, such as an icon, is the app's. */
  readonly label?: string;
  /** It has nothing to do now. */
  readonly isAbsent?: boolean;
}

/** All that an unstyled part is and does. A binding only connects it to an element. */
export interface Control<Within extends Scope, Item = void> {
  look(scope: Within, item: Item): Look;
  click?(scope: Within, item: Item, element: HTMLElement): unknown;
  /** Runs in a browser, while the element is there and not absent. */
  connect?(scope: Within, element: HTMLElement, signal: AbortSignal): void;
}

interface Action<Within> {
  readonly look: (
    scope: Within,
  ) => Pick<Look, 'attributes' | 'isAbsent'> & { label: string; disabled?: boolean };
  readonly run: (scope: Within, element: HTMLElement) => unknown;
}

export type Actions<Within, Name extends string> = Readonly<Record<Name, Action<Within>>>;

/** The button that does one of some actions. It shows and is named by the action's label. */
export function actionButton<Within extends Scope, Name extends string>(
  actions: Actions<Within, Name>,
): Control<Within, Name> {
  function actionOf(name: Name): Action<Within> {
    if (Object.hasOwn(actions, name)) return actions[name];
    throw new HeddleError(
      'invalid',
      `There is no action "${name}" here. Use one of: ${Object.keys(actions).join(', ')}.`,
    );
  }
  return {
    look(scope, name) {
      const { label, disabled, attributes, isAbsent } = actionOf(name).look(scope);
      return {
        text: label,
        label,
        isAbsent,
        attributes: { type: 'button', 'data-action': name, disabled, ...attributes },
      };
    },
    click: (scope, name, element) => actionOf(name).run(scope, element),
  };
}

/** Calls `draw` now and at each change, until `signal` aborts. */
export function keepDrawn(changes$: Observable<unknown>, signal: AbortSignal, draw: () => void): void {
  const subscription = changes$.subscribe(draw);
  signal.addEventListener('abort', () => subscription.unsubscribe());
  draw();
}

/** Focuses something once the binding has drawn what an action has changed. */
export function focusSoon(find: () => HTMLElement | null | undefined): void {
  const attempt = (tries: number): void => {
    const element = find();
    element?.focus({ preventScroll: true });
    if (!element?.matches(':focus') && tries) setTimeout(attempt, 16, tries - 1);
  };
  queueMicrotask(() => attempt(10));
}

/** The button of an action within an element, if it can be used. */
export const buttonIn = (
  within: Element | null | undefined,
  action: string,
): HTMLElement | null | undefined =>
  within?.querySelector<HTMLElement>(`[data-action=${action}]:not([hidden], :disabled)`);
