import { share } from '../json/diff.js';
import { toolCallsOf } from '../protocol/history.js';
import { firstSegmentId, joinSegments } from '../protocol/segments.js';
import type { Message, MessageOf, ToolCall } from '../protocol/types.js';
import type { LogMessage } from './types.js';

type Reply = MessageOf<'assistant'>;

/**
 * Applies a `MESSAGES_SNAPSHOT`. The snapshot decides content and order. Messages of a kind that the backend
 * does not track keep their places, and a message that the snapshot confirms keeps its reference.
 */
export function reconcile(current: readonly LogMessage[], given: readonly Message[]): LogMessage[] {
  const snapshot = withOwnSegments(current, given);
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
  const ownCalls = new Map(current.flatMap(toolCallsOf).map((call) => [call.id, call]));
  const stated = snapshot.map((message) => withOwnCalls(message, ownCalls));
  const moved: Moved = {
    calls: new Set(snapshot.flatMap(toolCallsOf).map(({ id }) => id)),
    texts: snapshot.flatMap(({ id, role, content }) =>
      role === 'assistant' && !known.has(id) && content ? content : [],
    ),
  };
  const slots: LogMessage[][] = [[], ...stated.map((message) => [message])];
  let slot = 0;
  for (const message of current) {
    const position = positions.get(message.id);
    if (position !== undefined) {
      slot = position + 1;
      slots[slot]![0] = confirm(message, stated[position]!, moved);
    } else if (isUntracked(message)) {
      slots[slot]!.push(message);
    } else {
      // The backend may have given this message another id, and then its twin is the next unknown one.
      const next = stated[slot];
      if (next?.role === message.role && !known.has(next.id)) slots[++slot]![0] = withOwnMedia(next, message);
    }
  }
  return slots.flat();
}

/** What a snapshot may have taken out of one message, and put in another. */
interface Moved {
  readonly calls: ReadonlySet<string>;
  readonly texts: readonly string[];
}

/** Takes the snapshot's version, and keeps what only the stream told: signatures, failures and marks. */
function confirm(own: LogMessage, stated: Message, moved: Moved): LogMessage {
  if (own.role !== stated.role) return stated;
  const kept = own.role === 'assistant' ? withoutMoved(own, stated as Reply, moved) : own;
  return share(own, withOwnMedia({ ...kept, ...stated } as LogMessage, own));
}

function withoutMoved(own: Reply, stated: Reply, moved: Moved): Reply {
  const { content, toolCalls = [], ...rest } = own;
  const calls = toolCalls.filter(({ id }) => !moved.calls.has(id));
  const said = stated.content === undefined && content?.trim();
  const isMoved = said && moved.texts.some((text) => text.includes(said) || said.includes(text));
  return {
    ...rest,
    ...(content !== undefined && !isMoved && { content }),
    ...(calls.length > 0 && { toolCalls: calls }),
  };
}

/** A call keeps its signature and its mark, in whichever message the snapshot has it. */
const withOwnCalls = (stated: Message, own: ReadonlyMap<string, ToolCall>): Message =>
  stated.role === 'assistant' && stated.toolCalls
    ? { ...stated, toolCalls: stated.toolCalls.map((call) => ({ ...own.get(call.id), ...call })) }
    : stated;

/** A backend echoes an attachment as its own framework holds it, often without its name or its type. */
function withOwnMedia(stated: LogMessage, { content }: Message): LogMessage {
  const hasFiles = Array.isArray(content) && content.some((part) => part.type !== 'text' || part.metadata);
  return hasFiles ? ({ ...stated, content } as LogMessage) : stated;
}

/** Where a snapshot has a message whole that came in segments, puts those in its place, to keep their order. */
function withOwnSegments(current: readonly LogMessage[], snapshot: readonly Message[]): readonly Message[] {
  const segments = new Map<string, Reply[]>();
  for (const message of current) {
    const firstId = firstSegmentId(message.id);
    if (message.role === 'assistant') segments.set(firstId, [...(segments.get(firstId) ?? []), message]);
  }
  const listed = new Set(snapshot.map(({ id }) => id));
  const callIds = (message: Message): string =>
    toolCallsOf(message).reduce((all, { id }) => `${all} ${id}`, '');
  return snapshot.flatMap((stated): Message | Message[] => {
    const own = segments.get(stated.id) ?? [];
    if (own.length < 2 || own.slice(1).some(({ id }) => listed.has(id))) return stated;
    const whole = own.reduce(joinSegments);
    return whole.content === stated.content && callIds(whole) === callIds(stated) ? own : stated;
  });
}
