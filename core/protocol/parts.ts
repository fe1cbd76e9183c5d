import { isRecord } from '../json/values.js';

/** A start, delta, end or chunk of a text or a tool call, any of whose fields may be missing. */
export interface Part {
  type: string;
  messageId?: string;
  role?: string;
  name?: string;
  toolCallId?: string;
  toolCallName?: string;
  parentMessageId?: string;
  delta?: string;
  subagentRunId?: string;
  timestamp?: number;
  metadata?: object;
}

export type TextKind = 'TEXT_MESSAGE' | 'REASONING_MESSAGE';

/** A delta as it came, how many fields it had, and what it became. */
export type Delta = readonly [given: Part, fieldCount: number, strict: Part];

/** A last chunk may bring metadata alone, such as a finish reason. */
export const adds = ({ type, delta, metadata }: Part): unknown =>
  delta || (metadata && !type.endsWith('START'));

/** Whether an event is the same as a delta, but for its text. */
export function continues(raw: unknown, [given, fieldCount]: Delta): raw is { delta: string } {
  if (!isRecord(raw) || typeof raw.delta !== 'string' || !raw.delta) return false;
  for (const key in raw) {
    if (key !== 'delta' && raw[key] !== given[key as keyof Part]) return false;
    fieldCount--;
  }
  return !fieldCount;
}
