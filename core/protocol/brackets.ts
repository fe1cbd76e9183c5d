import { nanoid } from 'nanoid';
import type { MessageIds } from './message-ids.js';
import { adds, continues, type Delta, type Part, type TextKind } from './parts.js';
import type { AgentEvent } from './types.js';

export interface BracketOptions {
  readonly ids: MessageIds;
  /** Whether the arguments of an open call are complete, though its end has not come. */
  readonly hasWholeArguments: (toolCallId: string) => boolean;
  readonly emit: (event: AgentEvent) => void;
  readonly warn: (message: string) => void;
}

interface Bracket {
  readonly start: Part;
  readonly end: Part;
}

/** Puts each delta between a start and an end: it expands chunks, and opens and closes what an agent does not. */
export class Brackets {
  readonly #options: BracketOptions;
  /** What is open, by its kind and the agent's id for it. */
  readonly #open = new Map<string, Bracket>();
  /** The latest id of each kind, overall and for each subagent, which a part without an id continues. */
  readonly #current = new Map<string, string>();
  /** Chunks have no end event: a chunked text ends when its agent or subagent starts something else. */
  readonly #chunked = new Map<string | undefined, string>();
  /** The latest call of each agent or subagent. */
  readonly #latestCalls = new Map<string | undefined, Part>();
  /** For each message, the call that was the latest when it last grew. */
  readonly #grewAfter = new Map<string, Part | undefined>();
  /** The last event, if it was a delta. Nearly all events continue one, and need no second look. */
  #delta?: Delta;

  constructor(options: BracketOptions) {
    this.#options = options;
  }

  /** Takes an event that differs from the last delta in its text alone, and says whether this was one. */
  continueWith(raw: unknown): boolean {
    if (!this.#delta || !continues(raw, this.#delta)) return false;
    this.#options.emit({ ...this.#delta[2], delta: raw.delta } as AgentEvent);
    return true;
  }

  /** Says that another event has come between two deltas. */
  interrupt(): void {
    this.#delta = undefined;
  }

  text(kind: TextKind, part: Part): void {
    const id = part.messageId ?? this.#currentId(kind, part) ?? nanoid();
    const key = `${kind} ${id}`;
    if (part.type.endsWith('END')) return this.#close(key, part);
    const open = this.#open.get(key);
    if (open) this.#checkAgainst(open.start, part, ['role', 'name', 'subagentRunId']);
    else if (part.type.endsWith('CONTENT')) {
      if (!part.delta) return;
      this.#options.warn(`A ${part.type} came outside its message’s start and end.`);
    }
    let { end } = open ?? this.#startText(kind, id, part);
    if (part.delta && this.#followsCall(end)) {
      const { role, name, subagentRunId } = this.#open.get(key)!.start;
      this.#close(key);
      this.#options.ids.split(id, role!);
      const author = { role, ...(name && { name }), ...(subagentRunId && { subagentRunId }) };
      ({ end } = this.#startText(kind, id, { type: part.type, ...author }));
    }
    if (!adds(part)) return;
    this.#grewAfter.set(end.messageId!, this.#latestCalls.get(end.subagentRunId));
    const { delta = '', metadata } = part;
    const type = `${kind}_CONTENT`;
    const isSame = part.messageId === end.messageId && part.subagentRunId === end.subagentRunId;
    const isStrict = delta && isSame && part.type === type && !part.role && !part.name;
    this.#emitDelta(part, isStrict ? part : { ...end, type, delta, ...(metadata && { metadata }) });
  }

  call(part: Part): void {
    const { hasWholeArguments, warn } = this.#options;
    const { type, delta = '', toolCallName, timestamp, metadata } = part;
    const current = this.#currentId('TOOL_CALL', part);
    const startsAnother = toolCallName && (type === 'TOOL_CALL_START' || !current);
    const toolCallId = part.toolCallId ?? (startsAnother ? nanoid() : (current ?? ''));
    const key = `TOOL_CALL ${toolCallId}`;
    if (type === 'TOOL_CALL_END') return this.#close(key, part);
    // Two calls in a row may have one id, and no end between them.
    const beginsAnew = type === 'TOOL_CALL_START' || delta.startsWith('{');
    if (toolCallName && beginsAnew && this.#open.has(key) && hasWholeArguments(toolCallId)) this.#close(key);
    const open = this.#open.get(key);
    if (open) this.#checkAgainst(open.start, part, ['toolCallName', 'subagentRunId']);
    else if (!toolCallName) return warn(`Skipped a ${type} that belongs to no open tool call.`);
    const { end } = open ?? this.#startCall(toolCallId, part);
    if (!adds(part)) return;
    const extras = { ...(timestamp !== undefined && { timestamp }), ...(metadata && { metadata }) };
    this.#emitDelta(part, { ...end, ...extras, type: 'TOOL_CALL_ARGS', delta });
  }

  /** Takes the start or the end of a step, a stretch of reasoning or a subagent. */
  span(event: Part, endType: string, identity: Record<string, string>): void {
    const key = `${endType} ${event.subagentRunId} ${Object.values(identity).join()}`;
    const starts = event.type.includes('START');
    if (starts === this.#open.has(key))
      return this.#options.warn(`Skipped a ${event.type} that is out of turn.`);
    if (starts) return void this.#start(key, event, endType, identity);
    if (endType === 'SUBAGENT_FINISHED') this.#endChunkedText(event);
    this.#open.delete(key);
    this.#emit(event);
  }

  closeCall(toolCallId: string): void {
    this.#close(`TOOL_CALL ${toolCallId}`);
  }

  closeAll(): void {
    for (const key of [...this.#open.keys()].reverse()) this.#close(key);
    this.#current.clear();
  }

  #startText(kind: TextKind, id: string, part: Part): Bracket {
    this.#endChunkedText(part);
    const { delta: _, role: given, ...fields } = part;
    const role =
      kind === 'REASONING_MESSAGE' ? 'reasoning' : given && given !== 'reasoning' ? given : 'assistant';
    const { ids } = this.#options;
    const known = ids.find(id, role);
    if (known && this.#followsCall({ ...part, messageId: known })) ids.split(id, role);
    const messageId = this.#claim(id, role, part);
    const key = `${kind} ${id}`;
    const start = { ...fields, type: `${kind}_START`, messageId, role };
    const bracket = this.#start(key, start, `${kind}_END`, { messageId });
    this.#current.set(kind, id).set(`${kind} ${part.subagentRunId}`, id);
    if (part.type.endsWith('CHUNK')) this.#chunked.set(part.subagentRunId, key);
    return bracket;
  }

  #startCall(toolCallId: string, part: Part): Bracket {
    const { delta: _, ...fields } = part;
    this.#endChunkedText(part);
    const parentMessageId = this.#claim(part.parentMessageId ?? toolCallId, 'assistant', part);
    const start = { ...fields, type: 'TOOL_CALL_START', toolCallId, parentMessageId };
    const bracket = this.#start(`TOOL_CALL ${toolCallId}`, start, 'TOOL_CALL_END', { toolCallId });
    this.#current.set('TOOL_CALL', toolCallId).set(`TOOL_CALL ${part.subagentRunId}`, toolCallId);
    this.#latestCalls.set(part.subagentRunId, start);
    return bracket;
  }

  #claim(id: string, role: string, { subagentRunId }: Part): string {
    const messageId = this.#options.ids.claim(id, role);
    if (!this.#grewAfter.has(messageId)) this.#grewAfter.set(messageId, this.#latestCalls.get(subagentRunId));
    return messageId;
  }

  /** Whether a whole call has come since a message last grew. Text that is interleaved with one does not count. */
  #followsCall({ messageId, subagentRunId }: Part): boolean {
    const call = this.#latestCalls.get(subagentRunId);
    if (!call || call === this.#grewAfter.get(messageId!)) return false;
    return (
      !this.#open.has(`TOOL_CALL ${call.toolCallId}`) || this.#options.hasWholeArguments(call.toolCallId!)
    );
  }

  #checkAgainst(start: Part, part: Part, keys: readonly (keyof Part)[]): void {
    for (const key of keys) {
      if (part[key] !== undefined && part[key] !== start[key])
        this.#options.warn(`Ignored the ${key} of a ${part.type}, which differs from that of its start.`);
    }
  }

  #start(key: string, start: Part, type: string, identity: Record<string, string>): Bracket {
    const { subagentRunId } = start;
    const bracket = { start, end: { type, ...identity, ...(subagentRunId && { subagentRunId }) } };
    // A start that is refused needs no end.
    this.#emit(start);
    this.#open.set(key, bracket);
    return bracket;
  }

  #close(key: string, part?: Part): void {
    const open = this.#open.get(key);
    if (!open) return;
    if (part) this.#checkAgainst(open.start, part, ['subagentRunId']);
    this.#open.delete(key);
    const { subagentRunId: _, ...fields } = part ?? open.end;
    this.#emit({ ...fields, ...open.end });
  }

  #currentId(kind: string, { subagentRunId }: Part): string | undefined {
    return this.#current.get(`${kind} ${subagentRunId}`) ?? this.#current.get(kind);
  }

  #endChunkedText({ subagentRunId }: Part): void {
    const key = this.#chunked.get(subagentRunId);
    if (!this.#chunked.delete(subagentRunId)) return;
    this.#close(key!);
    for (const kind of ['TEXT_MESSAGE', 'REASONING_MESSAGE'])
      for (const each of [kind, `${kind} ${subagentRunId}`]) this.#current.delete(each);
  }

  #emitDelta(given: Part, strict: Part): void {
    this.#emit(strict);
    if (!given.type.endsWith('START') && !given.toolCallName)
      this.#delta = [given, Object.keys(given).length, strict];
  }

  #emit(event: Part): void {
    this.#delta = undefined;
    this.#options.emit(event as AgentEvent);
  }
}
