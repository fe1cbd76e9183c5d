import type { Message, ToolCall } from './types.js';

/** A call as the fold keeps it. It is `complete` if its agent ran it, and told no result. */
export type MarkedCall = ToolCall & { readonly status?: 'complete' };

/** The id of the result that stands in for one that never came. Backends may echo it in a snapshot. */
export const interruptedResultId = (toolCallId: string): string => `${toolCallId}-interrupted`;

export const toolCallsOf = (message: Message): readonly ToolCall[] =>
  (message.role === 'assistant' && message.toolCalls) || [];

/** What follows the user's latest message. */
export const lastTurn = (messages: readonly Message[]): Message[] =>
  messages.slice(messages.findLastIndex(({ role }) => role === 'user') + 1);

/** The text of a message, without its media. */
export const textOf = ({ content }: Message): string =>
  typeof content === 'string'
    ? content
    : Array.isArray(content)
      ? content.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n')
      : '';
