import {
  computed,
  DestroyRef,
  effect,
  inject,
  PLATFORM_ID,
  signal,
  untracked,
  type Signal,
} from '@angular/core';
import type { BehaviorSubject, Observable } from 'rxjs';
import type { Session } from '#binding';

export const injectIsServer = (): boolean => inject(PLATFORM_ID) === 'server';

/**
 * Keeps something attached to a signal's current value until the caller is destroyed. That happens in an effect,
 * or sooner through the returned function, which gives the value.
 */
export function keep<T>(subject: () => T, attach: (value: T) => (() => void) | undefined): () => T {
  const destroyRef = inject(DestroyRef);
  let held: { readonly value: T; detach?: () => void } | undefined;
  function ensure(): T {
    const value = subject();
    if ((held && held.value === value) || destroyRef.destroyed) return value;
    untracked(() => {
      held?.detach?.();
      held = { value };
      held.detach = attach(value);
    });
    return value;
  }
  effect(ensure);
  destroyRef.onDestroy(() => held?.detach?.());
  return () => untracked(ensure);
}

/** Like `keep`, but attaches at once if it can: a component may send from its constructor, before any effect runs. */
export function keepEarly<T>(subject: () => T, attach: (value: T) => (() => void) | undefined): void {
  const ensure = keep(subject, attach);
  try {
    ensure();
  } catch {
    // A required input throws until Angular has set it. The effect attaches then, or reports what is wrong.
  }
}

/** A signal that reads again whenever the subject's observable fires. Everything reads the core through this. */
export function watch<T, Value>(
  subject: () => T,
  changesOf: (value: T) => Observable<unknown>,
  read: (value: T) => Value,
): Signal<Value> {
  const version = signal(0);
  keep(subject, (value) => {
    const subscription = changesOf(value).subscribe(() =>
      untracked(() => version.update((count) => count + 1)),
    );
    return () => subscription.unsubscribe();
  });
  return computed(() => {
    version();
    return read(subject());
  });
}

/** Keeps the current session open, in a browser, and gives its snapshot. */
export function watchSession<Snapshot>(session: () => Session<Snapshot>): Signal<Snapshot> {
  if (!injectIsServer()) {
    keep(session, (current) => {
      current.open();
      return () => current.close();
    });
  }
  return watch(
    session,
    ({ snapshot$ }) => snapshot$,
    ({ snapshot }) => snapshot,
  );
}

/** A signal for each member of a value. */
export type Signals<T> = { readonly [K in keyof T]-?: Signal<T[K]> };

export const toSignals = <T, Key extends keyof T>(
  source: () => T,
  keys: readonly Key[],
): Signals<Pick<T, Key>> =>
  Object.fromEntries(keys.map((key) => [key, computed(() => source()[key])])) as Signals<Pick<T, Key>>;

/** Stable functions that act on whatever is current. On a server they do nothing, so that no request is made. */
export function toActions<Actions>(current: () => Actions, names: readonly (keyof Actions)[]): Actions {
  const isServer = injectIsServer();
  const act = (name: keyof Actions, args: unknown[]): unknown =>
    isServer
      ? Promise.resolve()
      : untracked(() => (current()[name] as (...args: unknown[]) => unknown)(...args));
  return Object.fromEntries(names.map((name) => [name, (...args: unknown[]) => act(name, args)])) as Actions;
}

/** A signal of a subject's current value. */
export const watchValue = <Value>(subject: () => BehaviorSubject<Value>): Signal<Value> =>
  watch(
    subject,
    (each) => each,
    ({ value }) => value,
  );
