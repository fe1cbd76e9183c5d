import { nanoid } from 'nanoid';
import { isRecord } from '../json/values.js';

const SUCCESSORS = new Map([
  ['THINKING_START', 'REASONING_START'],
  ['THINKING_END', 'REASONING_END'],
  ['THINKING_TEXT_MESSAGE_START', 'REASONING_MESSAGE_START'],
  ['THINKING_TEXT_MESSAGE_CONTENT', 'REASONING_MESSAGE_CONTENT'],
  ['THINKING_TEXT_MESSAGE_END', 'REASONING_MESSAGE_END'],
]);

/** Returns a function that turns one run's retired `THINKING_*` events, which carry no ids, into reasoning. */
export function translateRetired(warn: (message: string) => void): (raw: unknown) => unknown {
  let spanId = nanoid();
  let messageId = nanoid();
  return (raw) => {
    const type = isRecord(raw) && SUCCESSORS.get(raw.type as string);
    if (!type) return raw;
    warn('Read the retired events THINKING_START to THINKING_END as reasoning. Send REASONING_* instead.');
    const { title: _, ...fields } = raw;
    const event = { ...fields, type, messageId: type.includes('MESSAGE') ? messageId : spanId };
    if (type === 'REASONING_END') spanId = nanoid();
    if (type.endsWith('END')) messageId = nanoid();
    return event;
  };
}
