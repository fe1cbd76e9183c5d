import { isRecord, tryParse } from '../json/values.js';
import { withJoinedSegments } from './segments.js';
import type { Message, MessageOf, ToolCall } from './types.js';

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

/**
 * Puts a conversation in the form that model providers insist on: each tool call has an object as its
 * arguments and exactly one result, directly after it. One broken pair makes them refuse a thread for ever.
 *
 * @param resuming Calls that the agent is about to answer itself, which get no stand-in result.
 */
export function toAgentHistory(
  messages: readonly Message[],
  resuming: readonly (string | undefined)[] = [],
): Message[] {
  const results = new Map<string, MessageOf<'tool'>>();
  for (const message of messages) {
    if (message.role === 'tool' && !results.has(message.toolCallId)) results.set(message.toolCallId, message);
  }
  return withJoinedSegments(messages).flatMap((marked): Message | Message[] => {
    const isPlain = marked.role === 'user' || (marked.role === 'assistant' && marked.content);
    if (isPlain && !('status' in marked || 'toolCalls' in marked)) return marked;
    const { status: _, ...message } = marked as Message & { status?: string };
    if (message.role === 'tool' || message.role === 'activity') return [];
    if (message.role !== 'assistant') return [message];
    const { toolCalls, ...text } = message;
    if (!toolCalls?.length) return text.content || text.encryptedValue ? [text] : [];
    return [
      { ...text, toolCalls: toolCalls.map(toAgentCall) },
      ...toolCalls.flatMap(
        (call) => results.get(call.id) ?? (resuming.includes(call.id) ? [] : standIn(call)),
      ),
    ];
  });
}

const toAgentCall = ({ status: _, ...call }: MarkedCall): ToolCall =>
  isRecord(tryParse(call.function.arguments))
    ? call
    : { ...call, function: { ...call.function, arguments: '{}' } };

function standIn({ id: toolCallId, status }: MarkedCall): Message {
  const result = { id: interruptedResultId(toolCallId), role: 'tool', toolCallId } as const;
  if (status === 'complete') return { ...result, content: 'The call ran, and its result was not recorded.' };
  const error = 'The call was interrupted before it gave a result.';
  return { ...result, content: error, error };
}
