import { computed, linkedSignal, type Signal } from '@angular/core';
import type { ChatActions, ChatMessage, ChatOptions, ChatSnapshot, ChatStatus } from 'heddle';
import { createMessageDrawer, selectSlice, type AgentOptions } from '#binding';
import { keep, toSignals, type Signals } from './bridge.js';
import type { ExposedComponent, UiTree, View } from './components.js';
import { toOptions, type Reactive } from './options.js';
import { toResource, type HeddleResource } from './resource.js';
import { injectSharedChat, type SharedChat } from './shared-chat.js';

/**
 * A chat as a resource of its messages. `status()` is `loading` for a thread's history, and `reloading` while
 * the agent runs.
 */
export interface ChatResource<State = unknown, Message = ChatMessage>
  extends
    HeddleResource<readonly Message[]>,
    Signals<
      Pick<
        ChatSnapshot<State>,
        'threadId' | 'state' | 'interrupts' | 'run' | 'branches' | 'times' | 'feedback'
      >
    >,
    ChatActions<State> {
  /** The chat's own status, which also tells when it is `waiting` for the user. */
  readonly chatStatus: Signal<ChatStatus>;
}

/** Joins a chat for something that gives the app its messages. */
function injectReadChat<State>(options: () => ChatOptions<State>): SharedChat<State> {
  const shared = injectSharedChat(options);
  keep(shared.chat, (chat) => chat.addReader('app'));
  return shared;
}

function toChatResource<State, Message>(
  { snapshot, actions }: SharedChat<State>,
  messages: Signal<readonly Message[]>,
): ChatResource<State, Message> {
  const { status, error, ...rest } = toSignals(snapshot, [
    'status',
    'error',
    'threadId',
    'state',
    'interrupts',
    'run',
    'branches',
    'times',
    'feedback',
  ]);
  const resource = toResource(messages, error, () =>
    status() === 'loading' ? 'loading' : status() === 'running' ? 'reloading' : 'resolved',
  );
  return { ...resource, ...rest, ...actions, chatStatus: status };
}

/**
 * The conversation with an agent. Resources in one scope that name the same agent share it. A change of
 * `threadId` opens that thread, and a change to `undefined` starts a new one.
 *
 * @example
 * readonly chat = chatResource({ threadId: this.threadId });
 */
export function chatResource<State = unknown>(
  options: Reactive<ChatOptions<State>> = {},
): ChatResource<State> {
  const shared = injectReadChat(toOptions<ChatOptions<State>>(options));
  return toChatResource(
    shared,
    computed(() => shared.snapshot().messages),
  );
}

/** A message whose `ui` is ready for `<heddle-message>`. */
export type UiChatMessage = ChatMessage<UiTree>;

/** The options of `chatResource`, with the components that the agent may draw. */
export interface UiChatOptions<State = unknown> extends ChatOptions<State> {
  readonly components: readonly ExposedComponent[];
}

/**
 * A chat whose agent replies with the app's components, which `<heddle-message>` draws.
 *
 * @example
 * readonly chat = uiChatResource({ components: [card, light] });
 */
export function uiChatResource<State = unknown>(
  given: Reactive<UiChatOptions<State>>,
): ChatResource<State, UiChatMessage> {
  const options = toOptions<UiChatOptions<State>>(given);
  const shared = injectReadChat(options);
  const draw = computed(() => createMessageDrawer<View, UiTree>(shared.chat(), (tree) => tree));
  return toChatResource(
    shared,
    computed(() => draw()(shared.snapshot().messages, options().components)),
  );
}

/** Each part of a chat as a signal of its own, so a view depends only on what it reads. */
export interface AgentSignals<State = unknown, Slice = State>
  extends Signals<ChatSnapshot<Slice>>, ChatActions<State> {}

/**
 * The state that the app and an agent share, with the chat that it belongs to.
 *
 * @example
 * readonly agent = injectAgent({ initialState: { notes: '' } });
 */
export function injectAgent<State = unknown, Slice = State>(
  given: Reactive<AgentOptions<State, Slice>> = {},
): AgentSignals<State, Slice> {
  const options = toOptions<AgentOptions<State, Slice>>(given);
  const { snapshot, actions } = injectReadChat<State>(options);
  const signals = toSignals(snapshot, [
    'threadId',
    'status',
    'messages',
    'state',
    'interrupts',
    'error',
    'run',
    'branches',
    'times',
    'feedback',
  ]);
  const slice = linkedSignal<State, Slice>({
    source: signals.state,
    computation: (state, previous) => selectSlice(previous?.value, state, options().select),
  });
  return { ...signals, ...actions, state: slice.asReadonly() };
}
