// Connects a control to a React element.
import {
  cloneElement,
  createElement,
  isValidElement,
  useCallback,
  useContext,
  useRef,
  useState,
  type ComponentProps,
  type Context,
  type JSX,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  type Ref,
} from 'react';
import { HeddleError } from 'heddle';
import type { Control, Look, Scope } from '#parts';
import { useEarlyEffect, useRead } from '../bridge.js';

type Tag = keyof JSX.IntrinsicElements;
type Props = Record<string, unknown>;

/** The props of a part: those of its element. With `asChild`, its one child is that element. */
export type PartProps<Element extends Tag> = ComponentProps<Element> & { readonly asChild?: boolean };

const PROP_NAMES: Partial<Record<string, string>> = { tabindex: 'tabIndex', maxlength: 'maxLength' };

/** @param root The part that gives the scope, for the error. */
export function useScope<Within>(context: Context<Within | undefined>, root: string): Within {
  const scope = useContext(context);
  if (!scope) throw new HeddleError('invalid', `This part must stand inside a <${root}>.`);
  return scope;
}

/** Renders again when `read` gives another reference. */
export const useScoped = <Value,>(scope: Scope, read: () => Value): Value => useRead(scope.changes$, read);

function propsOf({ attributes = {} }: Look): Props {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false);
  return Object.fromEntries(
    given.map(([name, value]) => [
      PROP_NAMES[name] ?? name,
      value === true && name !== 'disabled' ? '' : value,
    ]),
  );
}

function setRef(ref: unknown, element: HTMLElement | null): void {
  if (typeof ref === 'function') ref(element);
  else if (ref) (ref as { current: unknown }).current = element;
}

/** The props of a part, and over them those of its child. Classes, styles and handlers are joined. */
function merged(outer: Props, inner: Props): Props {
  const props = { ...outer, ...inner };
  for (const [name, value] of Object.entries(outer)) {
    const own = inner[name];
    if (!own || !value) continue;
    if (name === 'className') props[name] = `${String(value)} ${String(own)}`;
    else if (name === 'style') props[name] = { ...value, ...own };
    else if (/^on[A-Z]/.test(name))
      props[name] = (event: unknown) =>
        [own, value].forEach((each) => (each as (event: unknown) => void)(event));
  }
  return props;
}

/** Words name a button themselves. An icon or a sign does not. */
const hasWords = (content: unknown): boolean => typeof content === 'string' && /\p{L}/u.test(content);

/** Draws a control as `tag`. The app's own props win, and its `onClick` can prevent the control's. */
export function useControl<Within extends Scope, Item>(
  control: Control<Within, Item>,
  scope: Within,
  item: Item,
  tag: Tag,
  { asChild, children, ...outer }: { readonly asChild?: boolean; readonly children?: ReactNode },
): ReactNode {
  const look = JSON.parse(useScoped(scope, () => JSON.stringify(control.look(scope, item)))) as Look;
  const child = asChild ? (children as ReactElement<Props>) : undefined;
  if (asChild && !isValidElement(child))
    throw new HeddleError('invalid', 'A part with asChild takes one element as its child.');
  const own: Props = child ? merged(outer, child.props) : { ...outer, children };

  const [element, setElement] = useState<HTMLElement | null>(null);
  const refs = useRef<unknown[]>([]);
  // React 18 keeps a child's ref beside its props.
  refs.current = [
    (outer as Props).ref,
    child && ('ref' in child.props ? child.props.ref : Object.getOwnPropertyDescriptor(child, 'ref')?.value),
  ];
  const ref: Ref<HTMLElement> = useCallback(
    (node: HTMLElement | null) => {
      for (const each of refs.current) setRef(each, node);
      if (control.connect) setElement(node);
    },
    [control],
  );
  useEarlyEffect(() => {
    if (!element) return undefined;
    const life = new AbortController();
    control.connect!(scope, element, life.signal);
    return () => life.abort();
  }, [element, scope]);
  if (look.isAbsent) return null;

  function onClick(event: MouseEvent<HTMLElement>): void {
    (own.onClick as ((event: MouseEvent) => void) | undefined)?.(event);
    if (!event.defaultPrevented) void control.click!(scope, item, event.currentTarget);
  }
  const given = propsOf(look);
  const content = (own.children as ReactNode) ?? look.text;
  const props = {
    'aria-label': (child || own.children !== undefined) && !hasWords(own.children) ? look.label : undefined,
    ...given,
    ...own,
    ...(given.disabled ? { disabled: true } : undefined),
    ...(control.click && { onClick }),
    children: content,
    ref,
  };
  return child ? cloneElement(child, props) : createElement(tag, props);
}
