import type { Subscription } from 'rxjs';
import type { AgentEvent, Chat, ChatMessage, ChatSnapshot, ChatStatus, HeddleError } from 'heddle';
import { listen } from '#binding';
import type { Feedback } from '../view/chat/options.js';

/** The `detail` of each event that a `<heddle-chat>` dispatches. All of them bubble. */
export interface ChatEventDetails {
  /** The element has a chat: at first, and after a change of its URL or agent. */
  'heddle-ready': { readonly chat: Chat };
  'heddle-status': { readonly status: ChatStatus };
  'heddle-thread': { readonly threadId: string };
  'heddle-state': { readonly state: unknown };
  /** The agent has finished or been stopped, or waits for the user. It is `onFinish` elsewhere. */
  'heddle-finish': ChatSnapshot;
  'heddle-error': { readonly error: HeddleError };
  /** A message of the user's has been sent, or a reply is whole. History is not repeated. */
  'heddle-message': { readonly message: ChatMessage };
  /** An AG-UI `CUSTOM` event. */
  'heddle-custom': Extract<AgentEvent, { type: 'CUSTOM' }>;
  'heddle-toggle': { readonly open: boolean };
  'heddle-feedback': Feedback;
}

export function emit<Type extends keyof ChatEventDetails>(
  host: Element,
  type: Type,
  detail: ChatEventDetails[Type],
): void {
  host.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

/** Tells the page of a chat's changes, as DOM events. */
export function emitChanges(host: Element, chat: Chat): Subscription {
  let before = chat.snapshot;
  let told = new Set(before.messages.map(({ id }) => id));

  function emitMessages({ messages, status, threadId }: ChatSnapshot): void {
    const isNewThread = threadId !== before.threadId;
    if (isNewThread) told = new Set();
    const isHistory = isNewThread || before.status === 'loading';
    // A message that is sent shows a moment before its run does.
    const isLive =
      !isHistory && (status === 'running' || before.status === 'running' || messages.at(-1)?.role === 'user');
    // New messages are at the end, so a token looks at only a few.
    const fresh = isLive
      ? messages.slice(messages.findLastIndex(({ id, role }) => role === 'user' && told.has(id)) + 1)
      : messages;
    for (const message of fresh) {
      if (told.has(message.id) || message.status === 'streaming' || message.status === 'queued') continue;
      if (isLive && !message.content) continue;
      told.add(message.id);
      if (isLive && (message.role === 'user' || message.role === 'assistant'))
        emit(host, 'heddle-message', { message });
    }
  }

  const subscription = chat.snapshot$.subscribe((snapshot) => {
    const { threadId, status, state, error } = snapshot;
    if (threadId !== before.threadId) emit(host, 'heddle-thread', { threadId });
    if (state !== before.state) emit(host, 'heddle-state', { state });
    emitMessages(snapshot);
    if (error && error !== before.error) emit(host, 'heddle-error', { error });
    if (status !== before.status) emit(host, 'heddle-status', { status });
    before = snapshot;
  });
  subscription.add(
    listen(chat, () => ({
      onEvent: (event) => event.type === 'CUSTOM' && emit(host, 'heddle-custom', event),
      onFinish: (snapshot) => emit(host, 'heddle-finish', snapshot),
    })),
  );
  return subscription;
}
