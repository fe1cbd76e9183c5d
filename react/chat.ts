import { createElement, useMemo, useRef, type ReactNode } from 'react';
import type { ChatActions, ChatMessage, ChatOptions, ChatSnapshot } from 'heddle';
import { createMessageDrawer, selectSlice, type AgentOptions } from '#binding';
import type { ExposedComponent, View } from './components.js';
import { useActions, useSharedChat } from './shared-chat.js';
import { Tree } from './tree.js';

/** A chat's snapshot and its actions, which keep their references. */
export interface UseChatResult<State = unknown> extends ChatSnapshot<State>, ChatActions<State> {}

/**
 * The conversation with an agent. Hooks in one scope that name the same agent share it. A change of `threadId`
 * opens that thread, and a change to `undefined` starts a new one.
 *
 * @example
 * const { messages, status, send } = useChat();
 */
export function useChat<State = unknown>(options: ChatOptions<State> = {}): UseChatResult<State> {
  const [snapshot, , link] = useSharedChat(options, (all) => all);
  const actions = useActions(link);
  return useMemo(() => ({ ...snapshot, ...actions }), [snapshot, actions]);
}

/** A message whose `ui` is ready to render. */
export type UiChatMessage = ChatMessage<ReactNode>;

/** The options of `useChat`, with the components that the agent may draw. */
export interface UseUiChatOptions<State = unknown> extends ChatOptions<State> {
  readonly components: readonly ExposedComponent[];
}

/** What `useChat` gives, with each assistant message's `ui` ready to render. */
export interface UseUiChatResult<State = unknown> extends Omit<UseChatResult<State>, 'messages'> {
  readonly messages: readonly UiChatMessage[];
}

/**
 * A chat whose agent replies with the app's components.
 *
 * @example
 * const { messages } = useUiChat({ components: [card, light] });
 * return messages.map((message) => message.role === 'assistant' && <div key={message.id}>{message.ui}</div>);
 */
export function useUiChat<State = unknown>(options: UseUiChatOptions<State>): UseUiChatResult<State> {
  const [snapshot, chat, link] = useSharedChat(options, (all) => all);
  const actions = useActions(link);
  const draw = useMemo(
    () => createMessageDrawer<View, ReactNode>(chat, (tree) => createElement(Tree, tree)),
    [chat],
  );
  const messages = draw(snapshot.messages, options.components);
  return useMemo(() => ({ ...snapshot, ...actions, messages }), [snapshot, actions, messages]);
}

/** Which chat `useAgent` follows, and which changes it renders for. */
export interface UseAgentOptions<State = unknown, Slice = State> extends AgentOptions<State, Slice> {
  /** What renders the component again. The default is everything or, with `select`, only `state`. */
  readonly updates?: readonly (keyof ChatSnapshot)[];
}

/** A chat's snapshot and actions. With `select`, its `state` is the selected slice. */
export interface UseAgentResult<State = unknown, Slice = State>
  extends ChatSnapshot<Slice>, ChatActions<State> {}

/**
 * The state that the app and an agent share, with the chat that it belongs to.
 *
 * @example
 * const { state, setState } = useAgent({ initialState: { notes: '' }, updates: ['state'] });
 */
export function useAgent<State = unknown, Slice = State>({
  select,
  updates = select && ['state'],
  ...options
}: UseAgentOptions<State, Slice> = {}): UseAgentResult<State, Slice> {
  const slice = useRef<Slice>(undefined);
  // Each render starts afresh, so what the component did not ask for is at least as new as the render.
  let source: ChatSnapshot<State> | undefined;
  let shown: ChatSnapshot<Slice> | undefined;
  const [snapshot, , link] = useSharedChat(options, (all) => {
    if (all === source) return shown!;
    const state =
      shown && all.state === source?.state ? shown.state : selectSlice(slice.current, all.state, select);
    const next = { ...(source = all), state: (slice.current = state) };
    const keys = updates ?? (Object.keys(next) as (keyof ChatSnapshot)[]);
    return shown && keys.every((key) => Object.is(next[key], shown![key])) ? shown : (shown = next);
  });
  return { ...snapshot, ...useActions(link) };
}
