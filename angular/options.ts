import { computed, type Signal } from '@angular/core';
import { mapValues } from '#basics';

/** Options that are taken as they are, since their values may be functions in their own right. */
const LITERAL = [
  'handler',
  'render',
  'select',
  'when',
  'headers',
  'fetch',
  'onWarning',
  'onEvent',
  'onFinish',
  'onError',
  'onThreadChange',
  'schema',
  'parameters',
] as const;

/** A value, or a signal or function that gives it. */
export type MaybeSignal<T> = T | (() => T);

/** Options of which any may be a signal or a function, or one function that gives them all. */
export type Reactive<Options> =
  | {
      readonly [K in keyof Options]: K extends (typeof LITERAL)[number]
        ? Options[K]
        : MaybeSignal<Options[K]>;
    }
  | (() => Options);

export const unwrap = <T>(value: MaybeSignal<T>): T =>
  typeof value === 'function' ? (value as () => T)() : value;

export function readOptions<Options extends object>(options: Reactive<Options>): Options {
  if (typeof options === 'function') return options();
  return mapValues(options as Record<string, unknown>, (value, key) =>
    (LITERAL as readonly string[]).includes(key) ? value : unwrap(value),
  ) as Options;
}

/** Nothing is read until the signal is, so options may depend on inputs. */
export const toOptions = <Options extends object>(options: Reactive<Options>): Signal<Options> =>
  computed(() => readOptions<Options>(options));
