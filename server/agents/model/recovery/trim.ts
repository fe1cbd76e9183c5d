import type { Message } from 'heddle';
import { isEqual } from '#basics';
import { lastExchange, messagesIn, turnsFrom, type Conversation, type Turn } from '../history/turns.js';
import type { Concessions } from '../provider-data.js';

/** No message is cut to fewer characters than this. */
const SHORTEST = 300;

/**
 * Cuts a request down to a share of its size: first oversized messages, then the oldest exchanges, and last the
 * results in the exchange under way. The user's latest message stays whole. Nothing, if nothing more can go.
 */
export function trim(conversation: Conversation, made: Concessions, share: number): Concessions | undefined {
  const clipped = { ...made.clipped };
  let turns = turnsFrom(conversation.turns, made.from);
  const current = lastExchange(turns);
  const messagesOf = (some: readonly Turn[]): Message[] =>
    some.flatMap((turn) => messagesIn(turn, conversation));
  const sizes = new Map(messagesOf(turns).map((message) => [message.id, sizeOf(message)]));
  const contentSize = ({ id }: Message): number => Math.min(sizes.get(id)!.content, clipped[id] ?? Infinity);
  const sum = (messages: Message[]): number =>
    messages.reduce((total, message) => total + contentSize(message) + sizes.get(message.id)!.rest, 0);
  let size = sum(messagesOf(turns));
  const room = size * share;

  function clipTo(length: number, messages: Message[]): void {
    const most = Math.max(SHORTEST, Math.floor(length));
    for (const message of messages.toSorted((a, b) => contentSize(b) - contentSize(a))) {
      if (size <= room || contentSize(message) <= most) return;
      size -= contentSize(message) - most;
      clipped[message.id] = most;
    }
  }

  const results = messagesOf(current).filter(({ role }) => role === 'tool');
  clipTo(room / 2, [...messagesOf(turns.slice(0, turns.length - current.length)), ...results]);

  let from = made.from;
  while (size > room && turns.length > current.length) {
    const next = turns.findIndex(({ role }, index) => index > 0 && role === 'user');
    size -= sum(messagesOf(turns.slice(0, next)));
    turns = turns.slice(next);
    from = messagesOf(turns.slice(0, 1))[0]!.id;
  }

  clipTo((room - size + sum(results)) / results.length, results);
  return from === made.from && isEqual(clipped, made.clipped ?? {}) ? undefined : { ...made, from, clipped };
}

/** In characters, which is all that we can count. Only the content can be cut. */
function sizeOf({ content = '', id: _, ...rest }: Message): { content: number; rest: number } {
  const size = JSON.stringify(content).length;
  const others = JSON.stringify(rest).length;
  // Reasoning is signed, so it goes whole or not at all.
  return rest.role === 'reasoning' ? { content: 0, rest: size + others } : { content: size, rest: others };
}
