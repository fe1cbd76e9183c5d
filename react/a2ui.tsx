import { useMemo, useRef, type ComponentType, type ReactNode } from 'react';
import type { A2uiComponent, A2uiComponentProps as Given } from 'heddle';
import { a2uiCardName, a2uiRegistration } from '#binding';
import { createOutlets, slotsOf, type A2uiCard, type ChildPlace } from '#view';
import { useAttachment } from './bridge.js';
import { useCard } from './cards.js';
import type { View } from './components.js';
import { MountedOutlets } from './mounted-outlets.js';
import { useRegistration } from './registrations.js';

/**
 * What a React component for A2UI surfaces is drawn from.
 *
 * @example
 * const Panel = ({ props, children }: A2uiComponentProps<{ title: string }>) => <section>{props.title}{children}</section>;
 */
export type A2uiComponentProps<Props = Record<string, unknown>> = Given<Props, ReactNode>;

/** The app's components inside it are its children in React too, and so get the context of those around them. */
function Child({ place }: { readonly place: ChildPlace }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const outlets = useMemo(createOutlets<View>, []);
  useAttachment(() => place.attach({ ...slotsOf(outlets), host: host.current! }), place);
  return (
    <div ref={host}>
      <MountedOutlets outlets={outlets} />
    </div>
  );
}

const toChild = (place: ChildPlace): ReactNode => <Child key={place.key} place={place} />;

/**
 * Adds a component to A2UI surfaces, or replaces a basic one, while the caller is mounted.
 *
 * @example
 * useA2uiComponent({
 *   name: 'Rating',
 *   description: 'One to five stars',
 *   props: z.object({ value: z.number().default(0) }),
 *   render: ({ props, setValue }) => <Stars value={props.value} onChange={(value) => setValue('value', value)} />,
 * });
 */
export function useA2uiComponent<Props = Record<string, unknown>>(
  component: A2uiComponent<ComponentType<A2uiComponentProps<NoInfer<Props>>>, Props>,
): void {
  const { name, agentId, render } = component;
  const card: A2uiCard = { name: a2uiCardName(name), agentId, render, toChild };
  useRegistration({ agentId, ...a2uiRegistration([component]) });
  useCard(card);
}
