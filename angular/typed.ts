import { computed, type ResourceStatus, type Signal } from '@angular/core';
import type { ChatOptions, Schema, StructuredChatMessage, TextCompletionOptions } from 'heddle';
import { createReplyTyper, responseSchemaOf, TEXT_FORMAT, treeFormat } from '#binding';
import { chatResource, type ChatResource } from './chat.js';
import type { ExposedComponent, UiTree } from './components.js';
import { injectUiKit } from './kit.js';
import { toOptions, type Reactive } from './options.js';
import { injectInternals } from './provider.js';
import { toResource } from './resource.js';
import { completionResourceIn, type StructuredCompletionResource } from './sessions.js';

/** The options of `chatResource`, with the schema of the agent's replies. */
export interface StructuredChatOptions<Value, State = unknown> extends Omit<
  ChatOptions<State>,
  'components'
> {
  readonly schema: Schema<Value>;
}

/**
 * A chat whose agent replies with typed values. They stream in, and are checked once they are whole.
 *
 * @example
 * readonly chat = structuredChatResource({ schema: z.object({ french: z.string() }) });
 */
export function structuredChatResource<Value, State = unknown>(
  given: Reactive<StructuredChatOptions<Value, State>>,
): ChatResource<State, StructuredChatMessage<Value>> {
  const client = injectInternals();
  const options = toOptions<StructuredChatOptions<Value, State>>(given);
  const responseSchema = computed(() => responseSchemaOf(options().schema));
  const chat = chatResource<State>(() => ({ ...options(), responseSchema: responseSchema() }));
  const key = computed(() => JSON.stringify(responseSchema()));
  const withValues = computed(() => {
    key();
    return createReplyTyper<Value>(client().settings);
  });
  const messages = computed(() =>
    withValues()(chat.value(), options().schema, chat.chatStatus() === 'running'),
  );
  return {
    ...chat,
    ...toResource(messages, chat.error, chat.status as Signal<Exclude<ResourceStatus, 'error'>>),
  };
}

/** A resource whose `value()` is the text so far. */
export type CompletionResource = StructuredCompletionResource<string>;

/**
 * A text that streams in. A new input cancels the old request; `null`, `undefined` and `''` make none.
 *
 * @example
 * readonly summary = completionResource({ input: this.ticket, system: 'Sum this up in a line.' });
 */
export function completionResource(options: Reactive<TextCompletionOptions>): CompletionResource {
  return completionResourceIn(() => TEXT_FORMAT, toOptions<TextCompletionOptions>(options));
}

/** The options of `completionResource`, with the components that the agent may draw. */
export interface UiCompletionOptions extends TextCompletionOptions {
  readonly components: readonly ExposedComponent[];
}

/** A resource whose `value()` is the text behind its `ui()`. */
export interface UiCompletionResource extends CompletionResource {
  /** For `<heddle-ui [tree]>`. */
  readonly ui: Signal<UiTree | undefined>;
}

/**
 * A completion that is drawn with the app's components.
 *
 * @example
 * readonly summary = uiCompletionResource({ input: this.order, components: [card, metric] });
 * // <heddle-ui [tree]="summary.ui()" />
 */
export function uiCompletionResource(given: Reactive<UiCompletionOptions>): UiCompletionResource {
  const options = toOptions<UiCompletionOptions>(given);
  const kit = injectUiKit(options);
  const completion = completionResourceIn(() => treeFormat(kit), options);
  const tree = kit.render(completion.value, { done: () => !completion.isLoading() });
  return { ...completion, ui: computed(() => (completion.value() ? tree() : undefined)) };
}
