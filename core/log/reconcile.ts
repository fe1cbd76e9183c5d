import { share } from '../json/diff.js';
import { toolCallsOf } from '../protocol/history.js';
import type { Message } from '../protocol/types.js';
import type { LogMessage } from './types.js';

/**
 * Applies a `MESSAGES_SNAPSHOT`. The snapshot decides content and order. Messages of a kind that the backend
 * does not track keep their places, and a message that the snapshot confirms keeps its reference.
 */
export function reconcile(current: readonly LogMessage[], snapshot: readonly Message[]): LogMessage[] {
  const positions = new Map(snapshot.map(({ id }, position) => [id, position]));
  const roles = new Set(snapshot.map(({ role }) => role));
  const unanswered = new Set(snapshot.flatMap(toolCallsOf).map(({ id }) => id));
  for (const message of snapshot) if (message.role === 'tool') unanswered.delete(message.toolCallId);
  const isUntracked = (message: Message): boolean =>
    message.role === 'tool'
      ? unanswered.has(message.toolCallId)
      : message.role === 'activity' ||
        (message.role !== 'user' && message.role !== 'assistant' && !roles.has(message.role));

  const known = new Set(current.map(({ id }) => id));
  const slots: LogMessage[][] = [[], ...snapshot.map((message) => [message])];
  let slot = 0;
  for (const message of current) {
    const position = positions.get(message.id);
    if (position !== undefined) {
      slot = position + 1;
      slots[slot]![0] = confirm(message, snapshot[position]!);
    } else if (isUntracked(message)) {
      slots[slot]!.push(message);
    } else {
      // The backend may have given this message another id, and then its twin is the next unknown one.
      const next = snapshot[slot];
      if (next?.role === message.role && !known.has(next.id)) slot++;
    }
  }
  return slots.flat();
}

/** Takes the snapshot's version, and keeps what only the stream told: signatures, failures and marks. */
function confirm(own: LogMessage, stated: Message): LogMessage {
  if (own.role !== stated.role) return stated;
  const merged = { ...own, ...stated } as LogMessage;
  if (merged.role === 'assistant' && merged.toolCalls) {
    const before = toolCallsOf(own);
    merged.toolCalls = merged.toolCalls.map((call) => ({
      ...before.find(({ id }) => id === call.id),
      ...call,
    }));
  }
  return share(own, merged);
}
