import type { Message, MessageOf } from './types.js';

// A message shows its text above its calls. So when a backend goes on with the text after a call, under the same
// id, the rest becomes a further message: a segment, whose id tells which message it continues.

export const segmentId = (firstId: string, number: number): string => `${firstId}~part${number}`;

/** The id of the message that a segment continues. Any other id is its own. */
export const firstSegmentId = (id: string): string =>
  id.includes('~part') ? id.replace(/~part\d+$/, '') : id;

/** The segments as the one message that their backend knows. */
export function joinSegments(
  first: MessageOf<'assistant'>,
  next: MessageOf<'assistant'>,
): MessageOf<'assistant'> {
  const toolCalls = [...(first.toolCalls ?? []), ...(next.toolCalls ?? [])];
  const content = (first.content ?? '') + (next.content ?? '');
  return { ...next, ...first, content, ...(toolCalls.length > 0 && { toolCalls }) };
}

/** Joins the segments that no result came between. Their agent said all that before it learnt anything new. */
export function withJoinedSegments(messages: readonly Message[]): Message[] {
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
