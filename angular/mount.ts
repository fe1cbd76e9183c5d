import {
  effect,
  ErrorHandler,
  inject,
  reflectComponentType,
  untracked,
  ViewContainerRef,
  type ComponentRef,
  type Injector,
} from '@angular/core';
import type { Warn } from '#basics';
import { drawFailure } from '#binding';
import type { View } from './components.js';
import { RECHECKED } from './recheck.js';

interface Mounted {
  /** What a warning calls it. */
  readonly name: string;
  readonly view: View;
  /** A change of it makes a new instance. */
  readonly key?: string;
  /** Those that the component does not declare are left out. */
  readonly inputs: object;
  /** Makes the component to project into it, which lives as long as it does and injects from it. */
  readonly createContent?: (injector: Injector) => ComponentRef<unknown>;
  readonly warn: Warn;
}

/**
 * Keeps one of the app's components drawn, at the caller's place in its template.
 *
 * Angular has no error boundaries: a view that throws ends the whole page's change detection. So the view is
 * detached and checked from here, when its inputs change and after each render. One that has thrown gets a
 * new try with new inputs, as half a value may be why.
 */
export function mount(what: () => Mounted | undefined): void {
  const container = inject(ViewContainerRef);
  const errorHandler = inject(ErrorHandler);
  const rechecked = inject(RECHECKED);
  let shown: Mounted | undefined;
  let ref: ComponentRef<unknown> | undefined;
  let content: ComponentRef<unknown> | undefined;
  let hasWarned = false;
  // Content must exist before the component that it is projected into, so its injector finds that component late.
  const contentInjector: Injector = {
    get: (...request: Parameters<Injector['get']>) => (ref ?? container).injector.get(...request),
  };

  function remove(): void {
    const old = [ref, content];
    ref = content = undefined;
    for (const each of old) guard(() => each?.destroy());
  }

  function guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      fail(error);
    }
  }

  function fail(error: unknown): void {
    remove();
    if (hasWarned) return;
    hasWarned = true;
    shown?.warn(drawFailure(shown.name, error));
    errorHandler.handleError(error);
  }

  function show(next: Mounted | undefined): void {
    const before = shown;
    const isSame = next?.view === before?.view && next?.key === before?.key;
    if (isSame && next?.inputs === before?.inputs) return;
    if (!isSame) remove();
    if (!(shown = next)) return;
    const { view, inputs, createContent } = shown;
    const mirror = reflectComponentType(view)!;
    if (!ref) {
      content = createContent?.(contentInjector);
      const projectableNodes = mirror.ngContentSelectors.map((selector) =>
        content && selector === '*' ? [content.location.nativeElement] : [],
      );
      ref = container.createComponent(view, { projectableNodes });
      const { hostView } = ref;
      hostView.detach();
      rechecked.set(hostView, fail);
      hostView.onDestroy(() => rechecked.delete(hostView));
    }
    for (const { propName, templateName } of mirror.inputs) {
      const key = propName in inputs ? propName : templateName;
      if (key in inputs) ref.setInput(templateName, inputs[key as keyof object]);
      else if (isSame && propName in before!.inputs) ref.setInput(templateName, undefined);
    }
    ref.hostView.detectChanges();
  }

  effect(() => {
    const next = what();
    untracked(() => guard(() => show(next)));
  });
}
