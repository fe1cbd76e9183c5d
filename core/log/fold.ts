import { messageOf, type Warn } from '../errors.js';
import { diff, share } from '../json/diff.js';
import { applyPatch } from '../json/patch.js';
import type { Part } from '../part.js';
import { agentCallsOf, extensionsOf, toolErrorOf } from '../protocol/extensions.js';
import { lastTurn, toolCallsOf } from '../protocol/history.js';
import type { AgentEvent, EventOf, Message, ToolCall } from '../protocol/types.js';
import { argumentsPart } from '../tools/arguments-part.js';
import { endsOn, isSameState, leftOpen, NO_REPLY } from './ending.js';
import { reconcilePart } from './reconcile-part.js';
import { RunState } from './run-state.js';
import type { Transcript } from './transcript.js';
import type { Checkpoint, LogMessage, Run, RunOrigin, Subagent } from './types.js';

/** All that `partFor` may give. Only /embed.js is ever without them. */
export const EVENT_PARTS: readonly Part<unknown>[] = [reconcilePart, argumentsPart];

/** The part that must be here before an event is folded, if any. */
export function partFor(event: AgentEvent): Part<unknown> | undefined {
  if (event.type === 'MESSAGES_SNAPSHOT') return reconcilePart;
  return event.type === 'CUSTOM' && event.name === 'PredictState' ? argumentsPart : undefined;
}

/** Folds the strict events of one run into a transcript, a state and a `Run`. */
export class RunFold {
  run: Run;
  readonly origin: RunOrigin;
  readonly state: RunState;
  /** The calls that this run made, and whether their arguments are still streaming. */
  readonly calls = new Map<string, boolean>();
  readonly #transcript: Transcript;
  readonly #warn: Warn;
  readonly #before: { readonly messages: readonly LogMessage[]; readonly state: unknown };
  readonly #givenState: unknown;
  readonly #prompt?: Message;
  #latestReplyId?: string;
  /** Whether the agent has sent something that may answer a message, though it is no reply. */
  #hasOutput = false;

  constructor(
    { runId, parentRunId, input, timestamp }: EventOf<'RUN_STARTED'>,
    transcript: Transcript,
    state: unknown,
    warn: Warn,
  ) {
    const messages = input?.messages ?? [];
    this.#transcript = transcript;
    this.#warn = warn;
    this.#before = { messages: transcript.messages, state };
    this.state = new RunState(input?.state === undefined ? state : share(state, input.state));
    this.#givenState = this.state.stated;
    this.#prompt = messages.findLast(({ role }) => role === 'user');
    this.run = {
      id: runId,
      status: 'running',
      steps: [],
      subagents: [],
      usage: [],
      interrupts: [],
      pendingToolCallIds: [],
    };
    this.origin = {
      parentRunId,
      startedAt: timestamp,
      messageIds: messages.map(({ id }) => id),
      promptId: this.#prompt?.id,
      resume: input?.resume,
      ...(input && extensionsOf(input).appendOnly && { appendOnly: true }),
      statePatch: diff(state, this.state.stated),
    };
    for (const message of messages) transcript.put(message);
  }

  /** The state that the run leaves behind. Predictions stand only if it did not fail or stop. */
  get finalState(): unknown {
    return this.#isCutShort ? this.state.stated : this.state.value;
  }

  apply(event: AgentEvent): void {
    const transcript = this.#transcript;
    switch (event.type) {
      case 'TEXT_MESSAGE_CONTENT':
      case 'REASONING_MESSAGE_CONTENT': {
        const message = transcript.get(event.messageId);
        // A snapshot may have replaced the message while it streamed.
        if (message) this.#put(event, { ...message, content: (message.content ?? '') + event.delta });
        return;
      }
      case 'TEXT_MESSAGE_START':
      case 'REASONING_MESSAGE_START': {
        const { messageId: id, role = 'assistant' } = event;
        const name = 'name' in event && { name: event.name };
        this.#latestReplyId = id;
        return this.#put(event, {
          id,
          role,
          content: '',
          ...name,
          ...transcript.get(id),
          status: 'streaming',
        });
      }
      case 'TEXT_MESSAGE_END':
      case 'REASONING_MESSAGE_END': {
        const { status, ...message } = transcript.get(event.messageId) ?? {};
        if (status) this.#put(event, message);
        return;
      }
      case 'TOOL_CALL_START':
        return this.#startCall(event);
      case 'TOOL_CALL_ARGS':
        this.state.continueCall(event.toolCallId, event.delta);
        return this.#extendCall(event, event.delta);
      case 'TOOL_CALL_END':
        this.calls.set(event.toolCallId, false);
        if (event.metadata) this.#extendCall(event, '');
        return this.state.continueCall(event.toolCallId);
      case 'TOOL_CALL_RESULT': {
        const { messageId, toolCallId, content } = event;
        const id = transcript.result(toolCallId)?.id ?? messageId;
        const error = toolErrorOf(event);
        this.#hasOutput = true;
        return this.#put(event, { id, role: 'tool', toolCallId, content, ...(error && { error }) });
      }
      case 'REASONING_ENCRYPTED_VALUE': {
        const { entityId, encryptedValue } = event;
        if (event.subtype === 'tool-call')
          return transcript.updateCall(entityId, (call) => ({ ...call, encryptedValue }));
        const message = transcript.get(entityId) ?? { id: entityId, role: 'reasoning', content: '' };
        return transcript.put({ ...message, encryptedValue } as LogMessage);
      }
      case 'MESSAGES_SNAPSHOT':
        return this.#takeSnapshot(event);
      case 'ACTIVITY_SNAPSHOT': {
        const { messageId: id, activityType, content } = event;
        const before = transcript.get(id);
        this.#hasOutput = true;
        if (before && (event.replace === false || before.role !== 'activity')) return;
        return this.#put(event, {
          ...before,
          id,
          role: 'activity',
          activityType,
          content: share(before?.content, content),
        });
      }
      case 'ACTIVITY_DELTA':
        this.#hasOutput = true;
        return this.#tryPatch(event, () => {
          const message = transcript.get(event.messageId);
          if (message?.role !== 'activity') throw new Error(`There is no activity "${event.messageId}".`);
          const content = applyPatch(message.content, event.patch);
          this.#put(event, { ...message, activityType: event.activityType, content });
        });
      case 'STATE_SNAPSHOT':
        return this.state.replace(event.snapshot);
      case 'STATE_DELTA':
        return this.#tryPatch(event, () => this.state.patch(event.delta));
      case 'CUSTOM':
        if (event.name === 'PredictState') this.state.addRules(event.value);
        else this.#hasOutput = true;
        return;
      case 'STEP_STARTED':
        return this.#update({ steps: [...this.run.steps, { name: event.stepName, status: 'running' }] });
      case 'STEP_FINISHED': {
        const { stepName: name } = event;
        const index = this.run.steps.findLastIndex((step) => step.name === name && step.status === 'running');
        return this.#update({
          steps: this.run.steps.map((step, i) => (i === index ? { name, status: 'finished' } : step)),
        });
      }
      case 'SUBAGENT_STARTED': {
        const { subagentRunId: id, name, description, parentSubagentRunId: parentId } = event;
        this.#hasOutput = true;
        return this.#update({
          subagents: [...this.run.subagents, { id, name, description, parentId, status: 'running' }],
        });
      }
      case 'SUBAGENT_FINISHED': {
        const status = event.outcome?.type === 'suspended' ? 'suspended' : 'finished';
        return this.#endSubagent(event.subagentRunId, { status, result: event.result });
      }
      case 'SUBAGENT_ERROR':
        return this.#endSubagent(event.subagentRunId, { status: 'failed', error: event.message });
      case 'RUN_FINISHED':
        return this.#finish(event);
      case 'RUN_ERROR':
        this.#update({
          status: 'failed',
          error: { code: event.code, message: event.message },
          usage: event.usage ?? [],
        });
        return this.#markReply('failed');
    }
  }

  checkpoint(): Checkpoint {
    const { messages } = this.#transcript;
    const before = this.#before;
    let keep = 0;
    while (keep < messages.length && messages[keep] === before.messages[keep]) keep++;
    const statePatch = diff(before.state, this.finalState);
    return { run: this.run, origin: this.origin, keep, messages: messages.slice(keep), statePatch };
  }

  get #isCutShort(): boolean {
    return this.run.status === 'failed' || this.run.status === 'cancelled';
  }

  #startCall(event: EventOf<'TOOL_CALL_START'>): void {
    const { toolCallId: id, toolCallName: name, parentMessageId = id, metadata, subagentRunId } = event;
    const call: ToolCall = {
      id,
      type: 'function',
      function: { name, arguments: '' },
      ...(metadata && { metadata }),
    };
    this.calls.set(id, true);
    this.state.startCall(id, name);
    // A resumed run repeats the call that it had stopped at.
    if (this.#transcript.call(id))
      return this.#transcript.updateCall(id, (before) => ({ ...before, ...call }));
    const parent = this.#transcript.get(parentMessageId) ?? { id: parentMessageId, role: 'assistant' };
    this.#latestReplyId = parent.id;
    this.#put({ subagentRunId }, { ...parent, toolCalls: [...toolCallsOf(parent), call] });
  }

  #extendCall({ toolCallId, metadata }: EventOf<'TOOL_CALL_ARGS' | 'TOOL_CALL_END'>, delta: string): void {
    this.#transcript.updateCall(toolCallId, (call) => ({
      ...call,
      function: { name: call.function.name, arguments: call.function.arguments + delta },
      ...(metadata && { metadata: { ...call.metadata, ...metadata } }),
    }));
  }

  #takeSnapshot({ messages }: EventOf<'MESSAGES_SNAPSHOT'>): void {
    // Some backends show a call in a snapshot alone. One from before the latest prompt is history.
    for (const { id } of lastTurn(messages).flatMap(toolCallsOf))
      if (!this.#transcript.call(id)) this.calls.set(id, false);
    this.#transcript.reset(reconcilePart.module!.reconcile(this.#transcript.messages, messages));
  }

  #finish(ending: EventOf<'RUN_FINISHED'>): void {
    const { outcome, result, usage = [] } = ending;
    if (outcome?.type === 'cancelled') {
      this.#update({ status: 'cancelled', usage });
      return this.#markReply('cancelled');
    }
    const open = leftOpen(ending, this.calls.keys(), this.#transcript);
    if (open.interrupts.length) return this.#update({ status: 'interrupted', ...open, result, usage });
    for (const id of agentCallsOf(ending))
      this.#transcript.updateCall(id, (call) => ({ ...call, status: 'complete' }));
    if (result == null && this.#owesReply) return this.#update({ status: 'failed', error: NO_REPLY, usage });
    this.#update({ status: 'finished', ...open, result, usage });
  }

  /** A backend that swallows an error leaves the user's message with nothing at all after it. */
  get #owesReply(): boolean {
    const { resume, appendOnly } = this.origin;
    if (!this.#prompt || resume?.length || appendOnly || this.#hasOutput) return false;
    return endsOn(this.#prompt, this.#transcript.messages) && isSameState(this.#givenState, this.state.value);
  }

  #markReply(status: 'cancelled' | 'failed'): void {
    const reply = this.#transcript.get(this.#latestReplyId);
    if (reply) this.#transcript.put({ ...reply, status });
  }

  #put(source: { subagentRunId?: string; metadata?: Record<string, unknown> }, fields: object): void {
    const message = fields as LogMessage;
    if (source.subagentRunId) message.subagentRunId = source.subagentRunId;
    if (source.metadata) message.metadata = { ...message.metadata, ...source.metadata };
    this.#transcript.put(message);
  }

  #update(changes: Partial<Run>): void {
    this.run = { ...this.run, ...changes };
  }

  #endSubagent(id: string, changes: Partial<Subagent>): void {
    this.#update({
      subagents: this.run.subagents.map((each) => (each.id === id ? { ...each, ...changes } : each)),
    });
  }

  #tryPatch({ type }: AgentEvent, patch: () => void): void {
    try {
      patch();
    } catch (error) {
      this.#warn({ code: 'patch', message: `Skipped a ${type}. ${messageOf(error)}` });
    }
  }
}
