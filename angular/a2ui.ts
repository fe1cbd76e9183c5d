import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
  type InputSignal,
} from '@angular/core';
import type { A2uiComponent } from 'heddle';
import { a2uiCardName, a2uiRegistration } from '#binding';
import { createOutlets, slotsOf, type A2uiCard, type A2uiChild, type ChildPlace } from '#view';
import { keep, watchValue } from './bridge.js';
import { injectCard } from './cards.js';
import type { View } from './components.js';
import { MOUNTED_OUTLETS, MountedOutlet } from './mounted-outlets.js';
import { toOptions, type Reactive } from './options.js';
import { injectRegistration } from './registrations.js';

const toChild = (place: ChildPlace): A2uiChild => place;

/**
 * Adds a component to A2UI surfaces, or replaces a basic one, until the caller is destroyed. `render` gets those of
 * the `A2uiComponentProps` that it declares as inputs.
 *
 * @example
 * injectA2uiComponent({ name: 'Rating', description: 'One to five stars', props: ratingProps, render: Rating });
 */
export function injectA2uiComponent(given: Reactive<A2uiComponent<View>>): void {
  const component = toOptions<A2uiComponent<View>>(given);
  injectRegistration(() => ({ agentId: component().agentId, ...a2uiRegistration([component()]) }));
  injectCard<A2uiCard>(() => {
    const { name, agentId, render } = component();
    return { name: a2uiCardName(name), agentId, render, toChild };
  });
}

/**
 * Draws one of the `children` or `slots` of an A2UI component. The app's components inside it inject from here.
 *
 * @example
 * <heddle-a2ui-child [child]="slots()['header']" />
 */
@Component({
  selector: 'heddle-a2ui-child',
  imports: [MountedOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: MOUNTED_OUTLETS,
})
export class HeddleA2uiChild {
  readonly child: InputSignal<A2uiChild | undefined> = input.required();

  readonly #outlets = createOutlets<View>();
  protected readonly filled = watchValue(() => this.#outlets);

  constructor() {
    const { nativeElement: host } = inject<ElementRef<HTMLElement>>(ElementRef);
    keep(this.child, (child) =>
      (child as ChildPlace | undefined)?.attach({ ...slotsOf(this.#outlets), host }),
    );
  }
}
