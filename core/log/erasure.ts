import { isRecord } from '../json/values.js';
import { textOf, toolCallsOf } from '../protocol/history.js';
import type { AgentEvent, Message } from '../protocol/types.js';
import type { Checkpoint } from './types.js';

/** What stands in the place of an erased message, so that turns, results and branches keep their order. */
export const ERASED = '[Erased]';

/** What a message, or a framework's copy of one, keeps. */
const KEPT = new Set(['id', 'role', 'type', 'toolCallId', 'tool_call_id', 'activityType', 'subagentRunId']);
/** A shorter text may be anyone's, so only longer ones are looked for outside their message. */
const SHORTEST_COPY = 12;

export const isErased = ({ content }: Message): boolean => content === ERASED;

/** Takes some messages out of a thread's events, wherever they are repeated. */
export class Erasure {
  readonly #ids: ReadonlySet<string>;
  readonly #callIds: ReadonlySet<string>;
  readonly #copies: readonly string[];
  /** The messages and calls whose first delta has been replaced. */
  readonly #begun = new Set<string>();

  constructor(messages: readonly Message[]) {
    this.#ids = new Set(messages.map(({ id }) => id));
    this.#callIds = new Set(messages.flatMap(toolCallsOf).map(({ id }) => id));
    this.#copies = messages.map(textOf).filter((text) => text.length >= SHORTEST_COPY);
  }

  /** A framework's raw events may hold anything in any form, so they all go. */
  apply({ rawEvent: _, ...event }: AgentEvent): AgentEvent {
    const id = idOf(event);
    const isOwn =
      id !== undefined && (this.#ids.has(id) || (event.type !== 'TOOL_CALL_RESULT' && this.#callIds.has(id)));
    if (event.type === 'RAW') return { type: 'RAW', event: {} };
    if (!isOwn)
      return 'delta' in event && typeof event.delta === 'string'
        ? event
        : (this.#within(event) as AgentEvent);
    const { metadata: __, ...own } = event;
    switch (own.type) {
      case 'TEXT_MESSAGE_CONTENT':
      case 'REASONING_MESSAGE_CONTENT':
        return { ...own, delta: this.#once(id, ERASED) };
      case 'TOOL_CALL_ARGS':
        return { ...own, delta: this.#once(`call ${id}`, '{}') };
      case 'TOOL_CALL_RESULT':
        return { ...own, content: ERASED };
      case 'REASONING_ENCRYPTED_VALUE':
        return { ...own, encryptedValue: '' };
      case 'ACTIVITY_SNAPSHOT':
        return { ...own, content: {} };
      case 'ACTIVITY_DELTA':
        return { ...own, patch: [] };
      default:
        return own;
    }
  }

  /** For a log that has kept no events. */
  applyToRun(checkpoint: Checkpoint): Checkpoint {
    return this.#within(checkpoint) as Checkpoint;
  }

  #once(id: string, text: string): string {
    return this.#begun.has(id) ? '' : (this.#begun.add(id), text);
  }

  #within(value: unknown): unknown {
    if (typeof value === 'string')
      return this.#copies.reduce((text, copy) => text.replaceAll(copy, ERASED), value);
    if (Array.isArray(value)) return value.map((each) => this.#within(each));
    if (!isRecord(value)) return value;
    if (typeof value.id === 'string' && this.#ids.has(value.id) && (value.role ?? value.type))
      return blank(value);
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.#within(member)]));
  }
}

function idOf(event: object): string | undefined {
  const { messageId, entityId, toolCallId } = event as Record<string, string | undefined>;
  return messageId ?? entityId ?? toolCallId;
}

function blank(message: Record<string, unknown>): object {
  const calls = toolCallsOf(message as Message).map(({ id, type, function: { name } }) => ({
    id,
    type,
    function: { name, arguments: '{}' },
  }));
  return {
    ...Object.fromEntries(Object.entries(message).filter(([key]) => KEPT.has(key))),
    content: message.role === 'activity' ? {} : ERASED,
    ...(calls.length > 0 && { toolCalls: calls }),
  };
}
