import { isEqual, tryParse } from '../json/values.js';
import { toolCallsOf } from './history.js';
import type { Message, ToolCall } from './types.js';

// Some model servers name each turn's first call `call_0`. In a thread every call needs an id of its own, so the
// later ones get an id that still tells the backend's. The calls that a backend gave one id are a family.

export const reusedId = (givenId: string, number: number): string => `${givenId}_again_${number}`;

/** The id that the backend gave a call. */
export const familyOf = (id: string): string => (id.includes('_again_') ? id.replace(/_again_\d+$/, '') : id);

const valueOf = (json: string): unknown => (json.trim() ? (tryParse(json) ?? json) : {});

/** Whether two JSON texts say the same, however each is spaced or ordered. */
export const isSameJson = (a: string, b: string): boolean => a === b || isEqual(valueOf(a), valueOf(b));

export const isSameCall = (a: ToolCall['function'], b: ToolCall['function']): boolean =>
  a.name === b.name && isSameJson(a.arguments, b.arguments);

/** Gives the latest call of each family its backend's id, under which the backend may be waiting for its result. */
export function withBackendIds(messages: Message[]): Message[] {
  const latest = new Map<string, string>();
  for (const message of messages)
    for (const { id } of toolCallsOf(message)) if (familyOf(id) !== id) latest.set(familyOf(id), id);
  if (!latest.size) return messages;
  const swaps = new Map([...latest, ...[...latest].map(([given, own]) => [own, given] as const)]);
  const swap = (id: string): string => swaps.get(id) ?? id;
  return messages.map((message) => {
    if (message.role === 'tool') return { ...message, toolCallId: swap(message.toolCallId) };
    if (message.role !== 'assistant' || !message.toolCalls) return message;
    return { ...message, toolCalls: message.toolCalls.map((call) => ({ ...call, id: swap(call.id) })) };
  });
}
