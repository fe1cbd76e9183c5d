import { computed, type Resource, type ResourceStatus, type Signal } from '@angular/core';
import type { HeddleError } from 'heddle';

/** A signal resource whose `value()` never throws: after a failure it still gives what had arrived. */
export interface HeddleResource<T> extends Resource<T> {
  readonly error: Signal<HeddleError | undefined>;
}

export function toResource<T>(
  value: Signal<T>,
  error: Signal<HeddleError | undefined>,
  progress: () => Exclude<ResourceStatus, 'error'>,
): HeddleResource<T> {
  const status = computed(() => (error() ? 'error' : progress()));
  const hasValue = computed(() => value() !== undefined);
  return {
    value,
    error,
    status,
    isLoading: computed(() => status() === 'loading' || status() === 'reloading'),
    hasValue: (() => hasValue()) as Resource<T>['hasValue'],
    snapshot: computed(() => {
      const failure = error();
      return failure ? { status: 'error', error: failure } : { status: progress(), value: value() };
    }),
  };
}
