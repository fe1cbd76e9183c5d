import type { MessageOf } from './types.js';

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
