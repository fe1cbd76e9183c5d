import { nanoid } from 'nanoid';
import type { MessageOf } from '../protocol/types.js';
import { toolResult } from '../tools/execute.js';
import type { ChatActions, DraftActions, MessageContent } from './types.js';
import type { Visit } from './visit.js';

/** A blank message is none. */
function userMessage(content: MessageContent): MessageOf<'user'> | undefined {
  const isBlank = !(typeof content === 'string' ? content.trim() : content).length;
  if (isBlank) return undefined;
  return { id: nanoid(), role: 'user', content: typeof content === 'string' ? content : [...content] };
}

/** Turns the user's actions into inputs, each for the visit that is open when it is called. */
export function createActions(visit: () => Visit): Omit<ChatActions, 'switchThread' | keyof DraftActions> {
  return {
    async send(content) {
      const message = userMessage(content);
      await visit().request(message && { type: 'send', message });
    },
    async edit(messageId, content) {
      const message = userMessage(content);
      await visit().request(message && { type: 'edit', messageId, message });
    },
    // As an event handler, this gets an event for an id.
    regenerate: (messageId) =>
      visit().request({ type: 'regenerate', ...(typeof messageId === 'string' && { messageId }) }),
    retry: () => visit().request({ type: 'retry' }),
    resume: (interruptId, payload) =>
      visit().request({
        type: 'answer',
        entry: { interruptId, status: 'resolved', ...(payload != null && { payload }) },
      }),
    decline: (interruptId) =>
      visit().request({ type: 'answer', entry: { interruptId, status: 'cancelled' } }),
    respond: async (toolCallId, result) =>
      visit().request({ type: 'respond', result: toolResult(toolCallId, result) }),
    runToolCall: (toolCallId) => visit().request({ type: 'runToolCall', toolCallId }),
    stop: () => visit().dispatch({ type: 'stop' }),
    selectBranch: (messageId, index) => visit().dispatch({ type: 'selectBranch', messageId, index }),
    setState: (next) => visit().setState(typeof next === 'function' ? next(visit().sharedState) : next),
    rate: (messageId, rating, comment) =>
      visit().rate(messageId, rating ? { rating, ...(comment && { comment }) } : undefined),
    erase: (messageId) => visit().erase(messageId),
  };
}
