import { nanoid } from 'nanoid';
import { HeddleError, type Warn } from '../errors.js';
import { isDeeperThan } from '../json/depth.js';
import { MessageIds, withUniqueIds } from './message-ids.js';
import { USAGE_NOTICE, WARNING_NOTICE } from './notices.js';
import { adds, continues, type Delta, type Part, type TextKind } from './parts.js';
import { readEvent, readUsage } from './shapes.js';
import type { AgentEvent, EventOf, Message, TokenUsage } from './types.js';

export interface NormalizerOptions {
  readonly threadId: string;
  readonly runId: string;
  /** The conversation as the run begins. */
  readonly history: readonly Message[];
  readonly maxJsonDepth: number;
  readonly emit: (event: AgentEvent) => void;
  readonly warn: Warn;
}

/**
 * Turns whatever an agent sends in one run into strict AG-UI: chunks expanded, each delta between its start
 * and its end, nothing left open, and one terminal event. The caller supplies `RUN_STARTED`.
 */
export class Normalizer {
  ended = false;
  readonly #options: NormalizerOptions;
  readonly #ids: MessageIds;
  readonly #answered: Set<string>;
  readonly #called = new Set<string>();
  readonly #warned = new Set<string>();
  /** The event that would close each thing that is open, by its kind and the agent's id for it. */
  readonly #open = new Map<string, Part>();
  /** The latest id of each kind, overall and for each subagent, which a part without an id continues. */
  readonly #current = new Map<string, string>();
  /** Chunks have no end event: a chunked text ends when its agent or subagent starts something else. */
  readonly #chunked = new Map<string | undefined, string>();
  /** The last event, if it was a delta. Nearly all events continue one, and need no second look. */
  #delta?: Delta;
  /** A run with another id is replayed history if a run follows it, and otherwise this one, renamed. */
  #foreign?: { ending?: AgentEvent };
  #usage?: TokenUsage[];

  constructor(options: NormalizerOptions) {
    this.#options = options;
    this.#ids = new MessageIds(options.history);
    this.#answered = new Set(
      options.history.filter((each) => each.role === 'tool').map(({ toolCallId }) => toolCallId),
    );
  }

  /** @throws A `limit` error for an event that nests too deeply. */
  push(raw: unknown): void {
    if (this.ended) return;
    const { maxJsonDepth, emit } = this.#options;
    if (this.#delta && continues(raw, this.#delta))
      return emit({ ...this.#delta[2], delta: raw.delta } as AgentEvent);
    if (isDeeperThan(raw, maxJsonDepth)) {
      throw new HeddleError('limit', `An event nests deeper than ${maxJsonDepth} levels (maxJsonDepth).`);
    }
    const event = readEvent(raw, this.#warn) as AgentEvent | undefined;
    if (!event || this.#isOutsideRun(event)) return;
    switch (event.type) {
      case 'TEXT_MESSAGE_CONTENT':
      case 'TEXT_MESSAGE_START':
      case 'TEXT_MESSAGE_END':
      case 'TEXT_MESSAGE_CHUNK':
        return this.#text('TEXT_MESSAGE', event);
      case 'REASONING_MESSAGE_CONTENT':
      case 'REASONING_MESSAGE_START':
      case 'REASONING_MESSAGE_END':
      case 'REASONING_MESSAGE_CHUNK':
        return this.#text('REASONING_MESSAGE', event);
      case 'TOOL_CALL_ARGS':
      case 'TOOL_CALL_START':
      case 'TOOL_CALL_END':
      case 'TOOL_CALL_CHUNK':
        return this.#call(event);
      case 'TOOL_CALL_RESULT':
        return this.#result(event);
      case 'STEP_STARTED':
      case 'STEP_FINISHED':
        return this.#span(event, 'STEP_FINISHED', { stepName: event.stepName });
      case 'REASONING_START':
      case 'REASONING_END':
        return this.#span(event, 'REASONING_END', { messageId: event.messageId });
      case 'SUBAGENT_STARTED':
      case 'SUBAGENT_FINISHED':
      case 'SUBAGENT_ERROR':
        return this.#span(event, 'SUBAGENT_FINISHED', {});
      case 'REASONING_ENCRYPTED_VALUE': {
        const { subtype, entityId } = event;
        const given = this.#ids.find(entityId, 'reasoning') ?? this.#ids.find(entityId, 'assistant');
        return emit({ ...event, entityId: (subtype === 'message' && given) || entityId });
      }
      case 'MESSAGES_SNAPSHOT':
        return emit({ type: event.type, messages: withUniqueIds(event.messages) });
      case 'CUSTOM':
        if (event.name === USAGE_NOTICE) return void (this.#usage = readUsage(event.value));
        return event.name === WARNING_NOTICE ? this.#warn(String(event.value)) : emit(event);
      case 'RUN_FINISHED':
        return this.#finish(event);
      case 'RUN_ERROR':
        return this.fail({ ...event, message: event.message || 'The agent failed without saying why.' });
      default:
        return emit(event);
    }
  }

  /** Ends the run as stopped. Like `fail`, it does nothing once the run has ended. */
  cancel(): void {
    this.#foreign = undefined;
    this.push({ type: 'RUN_FINISHED', outcome: { type: 'cancelled' } });
  }

  fail({ code, message, usage }: Omit<EventOf<'RUN_ERROR'>, 'type'>): void {
    this.#end({ type: 'RUN_ERROR', message, ...(code && { code }), ...(usage && { usage }) });
  }

  /** Says that the agent's stream is over. */
  close(): void {
    const ending = this.#foreign?.ending;
    this.#foreign = undefined;
    if (ending) this.push(ending);
    this.fail({ code: 'incomplete', message: 'The agent’s stream ended before the run did. Try again.' });
  }

  #isOutsideRun(event: AgentEvent): boolean {
    const { type } = event;
    if (type === 'RUN_STARTED')
      this.#foreign = event.runId && event.runId !== this.#options.runId ? {} : undefined;
    if (this.#foreign && (type === 'RUN_FINISHED' || type === 'RUN_ERROR')) this.#foreign.ending ??= event;
    if (this.#foreign?.ending) this.#delta = undefined;
    return type === 'RUN_STARTED' || !!this.#foreign?.ending;
  }

  #text(kind: TextKind, part: Part): void {
    const id = part.messageId ?? this.#currentId(kind, part) ?? nanoid();
    const key = `${kind} ${id}`;
    const isChunk = part.type.endsWith('CHUNK');
    if (part.type.endsWith('END')) return this.#close(key, part);
    let end = this.#open.get(key);
    if (!end) {
      if (part.type.endsWith('CONTENT')) {
        if (!part.delta) return;
        this.#warn(`A ${part.type} came outside its message’s start and end.`);
      }
      this.#endChunkedText(part);
      const { delta: _, role: given, ...fields } = part;
      const role =
        kind === 'REASONING_MESSAGE' ? 'reasoning' : given && given !== 'reasoning' ? given : 'assistant';
      const messageId = this.#ids.claim(id, role);
      end = this.#start(key, { ...fields, type: `${kind}_START`, messageId, role }, `${kind}_END`, {
        messageId,
      });
      this.#current.set(kind, id).set(`${kind} ${part.subagentRunId}`, id);
      if (isChunk) this.#chunked.set(part.subagentRunId, key);
    }
    if (!adds(part)) return;
    const { delta = '', metadata } = part;
    const type = `${kind}_CONTENT`;
    const isStrict =
      delta && part.messageId === end.messageId && part.type === type && !part.role && !part.name;
    this.#emitDelta(part, isStrict ? part : { ...end, type, delta, ...(metadata && { metadata }) });
  }

  #call(part: Part): void {
    const { type, delta = '', toolCallName, parentMessageId, ...fields } = part;
    const current = this.#currentId('TOOL_CALL', part);
    const startsAnother = toolCallName && (type === 'TOOL_CALL_START' || !current);
    const toolCallId = part.toolCallId ?? (startsAnother ? nanoid() : (current ?? ''));
    const key = `TOOL_CALL ${toolCallId}`;
    // A resumed backend replays calls. One that has its result must not start again.
    if (this.#answered.has(toolCallId))
      return this.#warn(
        `Skipped a repeat of the answered call "${toolCallId}". Each call needs an id of its own.`,
      );
    if (type === 'TOOL_CALL_END') return this.#close(key, part);
    if (!this.#open.has(key)) {
      if (!toolCallName || this.#called.has(toolCallId)) {
        return this.#warn(`Skipped a ${type} that belongs to no open tool call.`);
      }
      this.#endChunkedText(part);
      const parent = this.#ids.claim(parentMessageId ?? toolCallId, 'assistant');
      const start = { ...fields, type: 'TOOL_CALL_START', toolCallId, toolCallName, parentMessageId: parent };
      this.#start(key, start, 'TOOL_CALL_END', { toolCallId });
      this.#called.add(toolCallId);
      this.#current.set('TOOL_CALL', toolCallId).set(`TOOL_CALL ${part.subagentRunId}`, toolCallId);
    }
    if (adds(part)) this.#emitDelta(part, { ...fields, type: 'TOOL_CALL_ARGS', toolCallId, delta });
  }

  #result(event: EventOf<'TOOL_CALL_RESULT'>): void {
    const { toolCallId } = event;
    if (this.#answered.has(toolCallId)) return this.#warn('Skipped a second result for a tool call.');
    this.#close(`TOOL_CALL ${toolCallId}`);
    this.#answered.add(toolCallId);
    const wanted = event.messageId && !this.#ids.find(event.messageId, 'tool') ? event.messageId : nanoid();
    this.#emit({ ...event, messageId: this.#ids.claim(wanted, 'tool') });
  }

  #span(event: Part, endType: string, identity: Record<string, string>): void {
    const key = `${endType} ${event.subagentRunId} ${Object.values(identity).join()}`;
    const starts = event.type.includes('START');
    if (starts === this.#open.has(key)) return this.#warn(`Skipped a ${event.type} that is out of turn.`);
    if (starts) return void this.#start(key, event, endType, identity);
    if (endType === 'SUBAGENT_FINISHED') this.#endChunkedText(event);
    this.#open.delete(key);
    this.#emit(event);
  }

  #finish(event: EventOf<'RUN_FINISHED'>): void {
    const { threadId, runId } = this.#options;
    if (event.runId && event.runId !== runId)
      this.#warn('RUN_FINISHED named another run, and was taken for this one.');
    const { outcome, ...fields } = event;
    const asksNothing = outcome?.type === 'interrupt' && !outcome.interrupts?.length;
    this.#end({ ...fields, threadId, runId, ...(outcome && !asksNothing && { outcome }) });
  }

  #end(terminal: AgentEvent): void {
    if (this.ended) return;
    for (const key of [...this.#open.keys()].reverse()) this.#close(key);
    this.ended = true;
    try {
      this.#emit({ ...(this.#usage && { usage: this.#usage }), ...terminal });
    } catch (error) {
      // It was refused, for its size perhaps, so the run still needs an end.
      this.ended = false;
      throw error;
    }
  }

  #start(key: string, start: Part, type: string, identity: Record<string, string>): Part {
    const { subagentRunId } = start;
    const end = { type, ...identity, ...(subagentRunId && { subagentRunId }) };
    // A start that is refused needs no end.
    this.#emit(start);
    this.#open.set(key, end);
    return end;
  }

  #close(key: string, part?: Part): void {
    const end = this.#open.get(key);
    if (this.#open.delete(key)) this.#emit({ ...part, ...end! });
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
    if (!given.type.endsWith('START')) this.#delta = [given, Object.keys(given).length, strict];
  }

  #emit(event: Part | AgentEvent): void {
    this.#delta = undefined;
    this.#options.emit(event as AgentEvent);
  }

  readonly #warn = (message: string): void => {
    if (this.#warned.has(message) || this.#warned.size >= 100) return;
    this.#warned.add(message);
    this.#options.warn({ code: 'protocol', message });
  };
}
