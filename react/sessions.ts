import { useMemo } from 'react';
import type {
  CompletionOptions,
  CompletionSnapshot,
  SuggestionsSnapshot,
  TextCompletionOptions,
  ThreadListActions,
  ThreadListOptions,
  ThreadListSnapshot,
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
import { useSession } from './bridge.js';
import { useAgentId, useInternals } from './provider.js';
import { useSharedChat } from './shared-chat.js';

/**
 * The user's threads, kept in step with every tab. It needs a runtime.
 *
 * @example
 * const { threads, renameThread, deleteThread } = useThreads();
 */
export function useThreads(options: ThreadListOptions = {}): ThreadListSnapshot & ThreadListActions {
  const { runtime } = useInternals();
  const session = useMemo(() => createThreadListSession(runtime, options), [runtime, threadListKey(options)]);
  return { ...useSession(session), ...session.actions };
}

/**
 * The suggestions to show now, from every `useConfigureSuggestions`. There are none while the chat is busy.
 *
 * @example
 * const { suggestions, isLoading } = useSuggestions();
 */
export function useSuggestions({ agentId }: { readonly agentId?: string } = {}): SuggestionsSnapshot {
  const [, chat] = useSharedChat({ agentId }, () => undefined);
  return useSession(useMemo(() => createSuggestionsSession(chat), [chat]));
}

/**
 * A typed value that streams in. A new input cancels the old request; `null`, `undefined` and `''` make none.
 *
 * @example
 * const { value } = useStructuredCompletion({ input: city, schema: z.object({ country: z.string() }) });
 */
export function useStructuredCompletion<Value>(
  options: CompletionOptions<Value>,
): CompletionSnapshot<Value> & CompletionActions {
  return useCompletionIn(valueFormat(options.schema), options);
}

export function useCompletionIn<Value>(
  format: Format<Value>,
  given: TextCompletionOptions,
): CompletionSnapshot<Value> & CompletionActions {
  const client = useInternals();
  const options = { ...given, agentId: useAgentId(given.agentId) };
  const key = completionKey(options, format);
  const session = useMemo(() => createCompletionSession(client, options, format), [client, key]);
  return { ...useSession(session), ...session.actions };
}
