import { nanoid } from 'nanoid';
import { HeddleError, type Warn } from '../errors.js';
import { isDeeperThan } from '../json/depth.js';
import { Brackets } from './brackets.js';
import { CallIds } from './call-ids.js';
import { MessageIds, withUniqueIds } from './message-ids.js';
import { NEXT_RUN_NOTICE, USAGE_NOTICE, WARNING_NOTICE } from './notices.js';
import { withOutcome } from './outcome.js';
import { Questions } from './questions.js';
import { translateRetired } from './retired.js';
import { readEvent, readUsage } from './shapes.js';
import type { AgentEvent, EventOf, Message, TokenUsage } from './types.js';
import { versionWarning } from './version.js';

export interface NormalizerOptions {
  readonly threadId: string;
  readonly runId: string;
  /** The conversation as the run begins. */
  readonly history: readonly Message[];
  /** What the app offers. A call to anything else is the agent's own. */
  readonly tools?: readonly { readonly name: string }[];
  readonly maxJsonDepth: number;
  readonly emit: (event: AgentEvent) => void;
  readonly warn: Warn;
}

/**
 * Turns whatever an agent sends in one run into strict AG-UI, with one terminal event. The caller supplies
 * `RUN_STARTED`. An event is read by its shape, and then passes `Brackets`, `Questions` and `CallIds`.
 */
export class Normalizer {
  ended = false;
  readonly #options: NormalizerOptions;
  readonly #offered?: ReadonlySet<string>;
  readonly #ids: MessageIds;
  readonly #brackets: Brackets;
  readonly #questions: Questions;
  readonly #calls: CallIds;
  readonly #translate: (raw: unknown) => unknown;
  readonly #warned = new Set<string>();
  /** Signatures of messages that have not begun. */
  readonly #earlySignatures: EventOf<'REASONING_ENCRYPTED_VALUE'>[] = [];
  /** A run with another id is replayed history if a run follows it, and otherwise this one, renamed. */
  #foreign?: { ending?: AgentEvent };
  /** The id under which the agent began the run. */
  #statedId?: string;
  #usage?: TokenUsage[];

  constructor(options: NormalizerOptions) {
    const { history, tools, emit } = options;
    this.#options = options;
    this.#offered = tools && new Set(tools.map(({ name }) => name));
    this.#ids = new MessageIds(history);
    this.#translate = translateRetired(this.#warn);
    this.#calls = new CallIds(history, emit, this.#warn);
    this.#questions = new Questions(this.#offered);
    this.#brackets = new Brackets({
      ids: this.#ids,
      hasWholeArguments: (id) => this.#calls.hasWholeArguments(id),
      emit: this.#emit,
      warn: this.#warn,
    });
  }

  /** @throws A `limit` error for an event that nests too deeply. */
  push(raw: unknown): void {
    const brackets = this.#brackets;
    if (this.ended || brackets.continueWith(raw)) return;
    brackets.interrupt();
    const { maxJsonDepth } = this.#options;
    if (isDeeperThan(raw, maxJsonDepth)) {
      throw new HeddleError('limit', `An event nests deeper than ${maxJsonDepth} levels (maxJsonDepth).`);
    }
    const event = readEvent(this.#translate(raw), this.#warn) as AgentEvent | undefined;
    if (!event || this.#isOutsideRun(event)) return;
    switch (event.type) {
      case 'TEXT_MESSAGE_CONTENT':
      case 'TEXT_MESSAGE_START':
      case 'TEXT_MESSAGE_END':
      case 'TEXT_MESSAGE_CHUNK':
        return brackets.text('TEXT_MESSAGE', event);
      case 'REASONING_MESSAGE_CONTENT':
      case 'REASONING_MESSAGE_START':
      case 'REASONING_MESSAGE_END':
      case 'REASONING_MESSAGE_CHUNK':
        return brackets.text('REASONING_MESSAGE', event);
      case 'TOOL_CALL_ARGS':
      case 'TOOL_CALL_START':
      case 'TOOL_CALL_END':
      case 'TOOL_CALL_CHUNK':
        return brackets.call(event);
      case 'TOOL_CALL_RESULT':
        return this.#result(event);
      case 'STEP_STARTED':
      case 'STEP_FINISHED':
        return brackets.span(event, 'STEP_FINISHED', { stepName: event.stepName });
      case 'REASONING_START':
      case 'REASONING_END':
        this.#ids.mention(event.messageId);
        return brackets.span(event, 'REASONING_END', { messageId: event.messageId });
      case 'SUBAGENT_STARTED':
      case 'SUBAGENT_FINISHED':
      case 'SUBAGENT_ERROR':
        return brackets.span(event, 'SUBAGENT_FINISHED', {});
      case 'REASONING_ENCRYPTED_VALUE':
        return void (this.#sign(event) || this.#earlySignatures.push(event));
      case 'MESSAGES_SNAPSHOT':
        for (const { id } of event.messages) this.#ids.mention(id);
        return this.#emit({ type: event.type, messages: withUniqueIds(event.messages) });
      case 'CUSTOM':
        return this.#custom(event);
      case 'RUN_FINISHED':
        return this.#finish(event);
      case 'RUN_ERROR':
        return this.fail({ ...event, message: event.message || 'The agent failed without saying why.' });
      default:
        return this.#emit(event);
    }
  }

  /** Ends the run as stopped. Like `fail`, it does nothing once the run has ended. */
  cancel(): void {
    this.#foreign = undefined;
    this.push({ type: 'RUN_FINISHED', outcome: { type: 'cancelled' } });
  }

  fail({ code, message, usage }: Omit<EventOf<'RUN_ERROR'>, 'type'>): void {
    if (this.ended) return;
    this.#closeAll();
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
    if (type === 'RUN_STARTED') {
      this.#foreign = event.runId && event.runId !== this.#options.runId ? {} : undefined;
      this.#statedId = event.runId;
      const warning = versionWarning(event.protocolVersion);
      if (warning) this.#warn(warning);
    }
    if (this.#foreign && (type === 'RUN_FINISHED' || type === 'RUN_ERROR')) this.#foreign.ending ??= event;
    return type === 'RUN_STARTED' || !!this.#foreign?.ending;
  }

  #result(event: EventOf<'TOOL_CALL_RESULT'>): void {
    this.#brackets.closeCall(event.toolCallId);
    const wanted = event.messageId && !this.#ids.find(event.messageId, 'tool') ? event.messageId : nanoid();
    this.#emit({ ...event, messageId: this.#ids.claim(wanted, 'tool') });
  }

  /** Passes on a signature under the thread's id for what it signs. Returns `false` if there is no such thing. */
  #sign(event: EventOf<'REASONING_ENCRYPTED_VALUE'>): boolean {
    const { subtype, entityId: id } = event;
    const entityId = subtype === 'tool-call' ? this.#calls.idOf(id) : this.#ids.signedBy(id);
    if (entityId) this.#emit({ ...event, entityId });
    return !!entityId;
  }

  #custom(event: EventOf<'CUSTOM'>): void {
    switch (event.name) {
      case USAGE_NOTICE:
        return void (this.#usage = readUsage(event.value));
      case WARNING_NOTICE:
        return this.#warn(String(event.value));
      case NEXT_RUN_NOTICE:
        this.#brackets.closeAll();
        return this.#questions.clear();
      default:
        return this.#emit(event);
    }
  }

  #finish(event: EventOf<'RUN_FINISHED'>): void {
    const { threadId, runId } = this.#options;
    if (event.runId && event.runId !== runId && event.runId !== this.#statedId)
      this.#warn('RUN_FINISHED named another run, and was taken for this one.');
    this.#closeAll();
    this.#end(withOutcome({ ...event, threadId, runId }, this.#questions.asked, this.#calls, this.#offered));
  }

  #closeAll(): void {
    this.#brackets.closeAll();
    for (const signature of this.#earlySignatures.splice(0))
      if (!this.#sign(signature))
        this.#warn('Skipped a REASONING_ENCRYPTED_VALUE that belongs to no message.');
  }

  #end(terminal: EventOf<'RUN_FINISHED' | 'RUN_ERROR'>): void {
    this.ended = true;
    try {
      const usage = terminal.usage ?? this.#usage;
      this.#options.emit({ ...terminal, ...(usage && { usage }) });
    } catch (error) {
      // It was refused, for its size perhaps, so the run still needs an end.
      this.ended = false;
      throw error;
    }
  }

  readonly #emit = (event: AgentEvent): void => {
    const kept = this.#questions.filter(event);
    if (kept) this.#calls.push(kept);
  };

  readonly #warn = (message: string): void => {
    if (this.#warned.has(message) || this.#warned.size >= 100) return;
    this.#warned.add(message);
    this.#options.warn({ code: 'protocol', message });
  };
}
