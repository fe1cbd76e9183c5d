import { computed, untracked, type Signal } from '@angular/core';
import type {
  CompletionOptions,
  DeepPartial,
  SuggestionsSnapshot,
  TextCompletionOptions,
  Thread,
  ThreadListActions,
  ThreadListOptions,
} from 'heddle';
import {
  completionKey,
  createCompletionSession,
  createSuggestionsSession,
  createThreadListSession,
  threadListKey,
  valueFormat,
  type CompletionActions,
  type Format,
} from '#binding';
import { toActions, toSignals, watchSession, type Signals } from './bridge.js';
import { toOptions, type Reactive } from './options.js';
import { injectAgentId, injectInternals } from './provider.js';
import { toResource, type HeddleResource } from './resource.js';
import { injectSharedChat } from './shared-chat.js';

/** A resource of the user's threads, with the actions that change them. */
export interface ThreadsResource extends HeddleResource<readonly Thread[]>, ThreadListActions {
  readonly hasMoreThreads: Signal<boolean>;
  readonly isFetchingMore: Signal<boolean>;
}

/**
 * The user's threads, kept in step with every tab. It needs a runtime.
 *
 * @example
 * readonly threads = threadsResource({ includeArchived: this.showsArchive });
 */
export function threadsResource(given: Reactive<ThreadListOptions> = {}): ThreadsResource {
  const client = injectInternals();
  const options = toOptions<ThreadListOptions>(given);
  const key = computed(() => threadListKey(options()));
  const session = computed(() => {
    key();
    return createThreadListSession(client().runtime, untracked(options));
  });
  const { threads, error, isLoading, ...paging } = toSignals(watchSession(session), [
    'threads',
    'error',
    'isLoading',
    'hasMoreThreads',
    'isFetchingMore',
  ]);
  return {
    ...toResource(threads, error, () => (isLoading() ? 'loading' : 'resolved')),
    ...paging,
    ...toActions<ThreadListActions>(session, [
      'renameThread',
      'setThreadMetadata',
      'archiveThread',
      'unarchiveThread',
      'deleteThread',
      'fetchMoreThreads',
    ]),
  };
}

/**
 * The suggestions to show now, from every `injectConfigureSuggestions`. There are none while the chat is busy.
 *
 * @example
 * readonly suggestions = injectSuggestions().suggestions;
 */
export function injectSuggestions(
  options: Reactive<{ readonly agentId?: string }> = {},
): Signals<SuggestionsSnapshot> {
  const { chat } = injectSharedChat(toOptions<{ readonly agentId?: string }>(options));
  return toSignals(watchSession(computed(() => createSuggestionsSession(chat()))), [
    'suggestions',
    'isLoading',
  ]);
}

/** A resource whose `value()` is partial while it streams in. */
export interface StructuredCompletionResource<Value>
  extends HeddleResource<DeepPartial<Value> | undefined>, CompletionActions {
  /** The value once it is whole and has passed any schema. */
  readonly result: Signal<Value | undefined>;
}

/**
 * A typed value that streams in. A new input cancels the old request; `null`, `undefined` and `''` make none.
 *
 * @example
 * readonly place = structuredCompletionResource({ input: this.city, schema: z.object({ country: z.string() }) });
 */
export function structuredCompletionResource<Value>(
  given: Reactive<CompletionOptions<Value>>,
): StructuredCompletionResource<Value> {
  const options = toOptions<CompletionOptions<Value>>(given);
  return completionResourceIn(() => valueFormat(options().schema), options);
}

export function completionResourceIn<Value>(
  format: () => Format<Value>,
  own: () => TextCompletionOptions,
): StructuredCompletionResource<Value> {
  const client = injectInternals();
  const agentId = injectAgentId(() => own().agentId);
  const options = computed(() => ({ ...own(), agentId: agentId() }));
  const key = computed(() => completionKey(options(), format()));
  const session = computed(() => {
    key();
    return createCompletionSession(client(), untracked(options), untracked(format));
  });
  const snapshot = watchSession(session);
  const { value, error, status } = toSignals(snapshot, ['value', 'error', 'status']);
  return {
    ...toResource(value as Signal<DeepPartial<Value> | undefined>, error, () =>
      status() === 'running' ? 'loading' : status() === 'idle' ? 'idle' : 'resolved',
    ),
    ...toActions(() => session().actions, ['reload', 'stop']),
    result: computed(() => (status() === 'complete' ? (value() as Value) : undefined)),
  };
}
