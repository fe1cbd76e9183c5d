import { computed, inject, type Signal } from '@angular/core';
import type { DeepPartial, HeddleError, JsonParserOptions } from 'heddle';
import { compilePrompt, createCatalog, createJsonFeed, createTreeFeed, type Kit } from '#binding';
import { toSignals } from './bridge.js';
import type { ExposedComponent, UiTree, View } from './components.js';
import { toOptions, unwrap, type MaybeSignal, type Reactive } from './options.js';
import { CLIENT } from './provider.js';

/** What `injectJsonParser` gives: signals of a JSON value as its text arrives. */
export interface JsonParser<Value = unknown> {
  /** Partial and unchecked until `isComplete()`. */
  readonly value: Signal<DeepPartial<Value> | undefined>;
  readonly isComplete: Signal<boolean>;
  readonly error: Signal<HeddleError | undefined>;
}

/**
 * Parses a JSON text as it grows, reading each character once. It needs no provider.
 *
 * @example
 * readonly json = injectJsonParser(this.text, { schema: z.object({ title: z.string() }) });
 */
export function injectJsonParser<Value = unknown>(
  text: () => string | undefined,
  given: Reactive<JsonParserOptions<Value>> = {},
): JsonParser<Value> {
  const options = toOptions<JsonParserOptions<Value>>(given);
  const feed = createJsonFeed<Value>();
  return toSignals(
    computed(() => feed(text() ?? '', options())),
    ['value', 'isComplete', 'error'],
  ) as JsonParser<Value>;
}

/** What `injectUiKit` gives: a set of components, described for a model and ready to draw its reply. */
export interface UiKit extends Kit<View> {
  /** Follows a reply's text, for `<heddle-ui>`. Call it once for each text. `done` says that no more follows. */
  readonly render: (
    text: () => string | undefined,
    options?: { readonly done?: MaybeSignal<boolean> },
  ) => Signal<UiTree>;
}

/**
 * Draws component trees from any streaming text. It needs no provider.
 *
 * @example
 * readonly tree = injectUiKit({ components: [card, metric] }).render(this.text, { done: this.isDone });
 */
export function injectUiKit(given: Reactive<{ readonly components: readonly ExposedComponent[] }>): UiKit {
  const client = inject(CLIENT, { optional: true });
  const options = toOptions<{ readonly components: readonly ExposedComponent[] }>(given);
  const catalog = computed(() => createCatalog(options().components));
  return {
    get components() {
      return options().components;
    },
    get schema() {
      return catalog().schema;
    },
    compilePrompt: (system) => compilePrompt(system, catalog()),
    render(text, { done = false } = {}) {
      const feed = computed(() => createTreeFeed<View>(client?.().settings));
      return computed(() => feed()(catalog(), text() ?? '', unwrap(done)));
    },
  };
}
