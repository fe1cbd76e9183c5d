import { reflectComponentType, type InputSignalWithTransform, type Type } from '@angular/core';
import { defineComponent, HeddleError, type ComponentDefinition } from 'heddle';
import type { PropSchemas, PropsOption, UiTree as Tree } from '#binding';

export type View = Type<unknown>;

/** An Angular component that an agent may draw. */
export type ExposedComponent = ComponentDefinition<View>;

/** A tree of components, for `<heddle-ui>` to draw. */
export type UiTree = Tree<View>;

/** What a member can be set to: nothing, if it is a method or a signal that is no input. */
export type Accepted<Member> =
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The type is invariant, so unknown would not match.
  Member extends InputSignalWithTransform<infer _Read, infer Written>
    ? Written
    : Member extends (...args: never) => unknown
      ? never
      : Member;

/** Types cannot tell a required input from one with a default, nor an `@Input()` from any other field. */
type InputsOf<Instance> = {
  [K in keyof Instance as [Accepted<Instance[K]>] extends [never] ? never : K]?: Accepted<Instance[K]>;
};

interface ExposeOptions<Instance, Given> extends Pick<
  ExposedComponent,
  'description' | 'children' | 'fallback'
> {
  /** What the model calls it. The default is the selector. */
  readonly name?: string;
  /** A schema for each input that the model may set. */
  readonly input?: PropsOption<InputsOf<Instance>, Given>['props'];
}

/**
 * Lets an agent draw a component, with its children as projected content. A schema that does not fit the
 * component's inputs is a compile error.
 *
 * @example
 * const card = exposeComponent(Card, {
 *   description: 'A titled group',
 *   input: { title: streaming(z.string()) },
 *   children: 'any',
 * });
 */
export function exposeComponent<Instance, Given>(
  component: Type<Instance>,
  { input, ...options }: ExposeOptions<Instance, Given>,
): ExposedComponent {
  const mirror = reflectComponentType(component);
  if (!mirror) throw new HeddleError('invalid', `${component.name} is not an Angular component.`);
  const name = options.name ?? mirror.selector;
  const definition = defineComponent<View>({
    ...options,
    name,
    props: input as PropSchemas | undefined,
    component,
  });
  for (const key of Object.keys(definition.props ?? {})) {
    if (!mirror.inputs.some(({ propName }) => propName === key))
      throw new HeddleError('invalid', `The component "${name}" has no input "${key}".`);
  }
  return definition;
}
