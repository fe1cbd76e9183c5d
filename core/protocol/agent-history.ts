import { isRecord, tryParse } from '../json/values.js';
import { interruptedResultId, type MarkedCall } from './history.js';
import { firstSegmentId, joinSegments } from './segments.js';
import type { Message, MessageOf, ToolCall } from './types.js';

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

/** Joins the segments that no result came between. Their agent said all that before it learnt anything new. */
function withJoinedSegments(messages: readonly Message[]): Message[] {
  const joined: Message[] = [];
  const positions = new Map<string, number>();
  for (const message of messages) {
    if (message.role === 'tool' || message.role === 'user') positions.clear();
    if (message.role === 'assistant') {
      const firstId = firstSegmentId(message.id);
      const position = positions.get(firstId);
      if (position !== undefined) {
        joined[position] = joinSegments(joined[position] as MessageOf<'assistant'>, message);
        continue;
      }
      positions.set(firstId, joined.length);
    }
    joined.push(message);
  }
  return joined;
}
