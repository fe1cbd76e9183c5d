// What a chat needs before any interface has come, and so before the sandbox is loaded.
import type { Chat, ChatMessage } from 'heddle';
import type { ChatSession } from '#binding';
import { OPEN_UI_ACTIVITY, openUiOf } from '#open-ui';

/**
 * Whether a message is an interface that the agent wrote.
 *
 * @example
 * const interfaces = chat.snapshot.messages.filter(isGeneratedUi);
 */
export const isGeneratedUi = (
  message: ChatMessage<unknown>,
): message is ChatMessage & { role: 'activity'; activityType: typeof OPEN_UI_ACTIVITY } =>
  message.role === 'activity' && message.activityType === OPEN_UI_ACTIVITY;

/**
 * Applies the client's `openGenerativeUI` option to a chat, until the returned function is called. The ready-made
 * chat does this itself. A hand-built one does it before it sends anything.
 *
 * @example
 * const disconnect = connectGeneratedUi(chat);
 */
export const connectGeneratedUi = (chat: Chat): (() => void) => openUiOf(chat as ChatSession).hold();
