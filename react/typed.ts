import { useMemo, type ReactNode } from 'react';
import type {
  ChatOptions,
  CompletionSnapshot,
  Schema,
  StructuredChatMessage,
  TextCompletionOptions,
} from 'heddle';
import {
  createReplyTyper,
  responseSchemaOf,
  TEXT_FORMAT,
  treeFormat,
  type CompletionActions,
} from '#binding';
import { useChat, type UseChatResult } from './chat.js';
import type { ExposedComponent } from './components.js';
import { useUiKit } from './kit.js';
import { useInternals } from './provider.js';
import { useCompletionIn } from './sessions.js';

/** The options of `useChat`, with the schema of the agent's replies. */
export interface UseStructuredChatOptions<Value, State = unknown> extends Omit<
  ChatOptions<State>,
  'components'
> {
  readonly schema: Schema<Value>;
}

/** What `useChat` gives, with each reply's `value`. */
export interface UseStructuredChatResult<Value, State = unknown> extends Omit<
  UseChatResult<State>,
  'messages'
> {
  readonly messages: readonly StructuredChatMessage<Value>[];
}

/**
 * A chat whose agent replies with typed values. They stream in, and are checked once they are whole.
 *
 * @example
 * const { messages, send } = useStructuredChat({ schema: z.object({ french: z.string() }) });
 * return messages.map((message) => message.role === 'assistant' && <p key={message.id}>{message.value?.french}</p>);
 */
export function useStructuredChat<Value, State = unknown>({
  schema,
  ...options
}: UseStructuredChatOptions<Value, State>): UseStructuredChatResult<Value, State> {
  const { settings } = useInternals();
  const registration = { ...options, responseSchema: responseSchemaOf(schema) };
  const chat = useChat<State>(registration);
  const withValues = useMemo(
    () => createReplyTyper<Value>(settings),
    [settings, JSON.stringify(registration.responseSchema)],
  );
  const messages = withValues(chat.messages, schema, chat.status === 'running');
  return useMemo(() => ({ ...chat, messages }), [chat, messages]);
}

/**
 * A text that streams in. A new input cancels the old request; `null`, `undefined` and `''` make none.
 *
 * @example
 * const { value } = useCompletion({ input: ticket, system: 'Sum this up in a line.' });
 */
export function useCompletion(
  options: TextCompletionOptions,
): CompletionSnapshot<string> & CompletionActions {
  return useCompletionIn(TEXT_FORMAT, options);
}

/** The options of `useCompletion`, with the components that the agent may draw. */
export interface UseUiCompletionOptions extends TextCompletionOptions {
  readonly components: readonly ExposedComponent[];
}

/**
 * A completion that is drawn with the app's components. `ui` is ready to render, and `value` is the text behind it.
 *
 * @example
 * return useUiCompletion({ input: order, components: [card, metric] }).ui;
 */
export function useUiCompletion(
  options: UseUiCompletionOptions,
): CompletionSnapshot<string> & CompletionActions & { readonly ui: ReactNode } {
  const kit = useUiKit(options);
  const completion = useCompletionIn(treeFormat(kit), options);
  const { value, status } = completion;
  const done = status !== 'running';
  const ui = useMemo(() => (value ? kit.render(value, { done }) : undefined), [kit, value, done]);
  return { ...completion, ui };
}
