import type { ComponentType } from 'react';
import { defineComponent, type ComponentDefinition } from 'heddle';
import type { PropSchemas, PropsOption } from '#binding';

export type View = ComponentType<Record<string, unknown>>;

/** A React component that an agent may draw. */
export type ExposedComponent = ComponentDefinition<View>;

interface ExposeOptions extends Pick<ExposedComponent, 'name' | 'description' | 'children'> {
  /** Shown until the props that do not stream are complete. */
  readonly fallback?: ComponentType;
}

/**
 * Lets an agent draw a component. A schema that does not fit the component's props is a compile error.
 *
 * @example
 * const card = exposeComponent(Card, {
 *   name: 'Card',
 *   description: 'A titled group',
 *   props: { title: streaming(z.string()) },
 *   children: 'any',
 * });
 */
export function exposeComponent<Props, Given>(
  component: ComponentType<Props>,
  options: ExposeOptions & PropsOption<Props, Given>,
): ExposedComponent {
  return defineComponent({
    ...options,
    props: options.props as PropSchemas | undefined,
    component: component as View,
  });
}
