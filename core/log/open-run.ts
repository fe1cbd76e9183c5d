import { HeddleError } from '../errors.js';
import { isEqual } from '../json/values.js';
import { forAdapter } from '../protocol/adapters/index.js';
import { withBackendIds } from '../protocol/call-families.js';
import { withTypedMedia } from '../protocol/content.js';
import { extensionsOf, isFromHeddle, predictStateEvent } from '../protocol/extensions.js';
import { toAgentHistory } from '../protocol/agent-history.js';
import { toolCallsOf } from '../protocol/history.js';
import type { AgentEvent, Message, ResumeEntry, RunAgentInput } from '../protocol/types.js';
import { PROTOCOL_VERSION } from '../protocol/version.js';
import type { RunTree } from './run-tree.js';

export interface OpenedRun {
  /** The first events of the run, which the caller applies to the log. */
  readonly opening: readonly AgentEvent[];
  /** The conversation as the run begins. */
  readonly history: readonly Message[];
  /** What the agent is asked, with the whole history. */
  readonly input: RunAgentInput;
  /** The last event of a run that only appends. The caller applies it, and asks no agent. */
  readonly ending?: AgentEvent;
}

/**
 * Works out where a request continues a thread, and what in it is new. It selects that place in the log.
 *
 * @throws A `conflict` if the request answers something that has been answered, or appends to an open question.
 */
export function openRun(log: RunTree, request: RunAgentInput): OpenedRun {
  const { threadId, runId } = request;
  const { fromStart, streamState, appendOnly } = extensionsOf(request);
  const parentRunId = fromStart ? undefined : (log.node(request.parentRunId)?.run.id ?? log.latestId);
  log.select(parentRunId);

  const messages = newMessages(log, request.messages).map(withTypedMedia);
  const interrupts = log.run?.interrupts ?? [];
  const isOpen = ({ interruptId }: ResumeEntry): boolean => interrupts.some(({ id }) => id === interruptId);
  const bringsAnswers = request.resume?.length || request.messages.some(({ id }) => !log.transcript.get(id));
  if (bringsAnswers && !messages.length && !request.resume?.some(isOpen)) {
    throw new HeddleError('conflict', 'That has been answered already, perhaps in another tab.');
  }
  if (appendOnly && interrupts.length)
    throw new HeddleError('conflict', 'The agent has a question open. Answer it before adding a message.');
  const resume = interrupts.map(
    ({ id }): ResumeEntry =>
      request.resume?.find(({ interruptId }) => interruptId === id) ?? {
        interruptId: id,
        status: 'cancelled',
      },
  );
  // Other clients send `{}` when they know of no state, which must not wipe the thread's.
  const isBlank = request.state == null || (!isFromHeddle(request) && isEqual(request.state, {}));
  const state = isBlank ? log.state : request.state;
  const answers = resume.length ? { resume } : {};
  const mark = appendOnly && { forwardedProps: { heddle: { appendOnly } } };
  const news = { threadId, runId, messages, tools: [], context: [], ...answers, ...mark };

  const history = [...log.messages, ...messages];
  const { resume: _, ...asked } = request;
  const input = {
    ...asked,
    protocolVersion: PROTOCOL_VERSION,
    ...answers,
    state: state ?? {},
    messages: withBackendIds(toAgentHistory(history, log.pausedCalls(log.headId))),
  };
  return {
    opening: [
      {
        type: 'RUN_STARTED',
        threadId,
        runId,
        timestamp: Date.now(),
        protocolVersion: PROTOCOL_VERSION,
        ...(parentRunId && { parentRunId }),
        input: isEqual(state, log.state) ? news : { ...news, state },
      },
      ...(streamState?.length ? [predictStateEvent(streamState)] : []),
    ],
    history,
    input: forAdapter(input, interrupts),
    ...(appendOnly && { ending: { type: 'RUN_FINISHED', threadId, runId } }),
  };
}

/** Leaves out messages that the branch has, and results that answer no open call. */
function newMessages({ transcript }: RunTree, messages: readonly Message[]): Message[] {
  const ids = new Set<string>();
  const called = new Set(messages.flatMap(toolCallsOf).map(({ id }) => id));
  const answered = new Set<string>();
  return messages.filter((message) => {
    if (transcript.get(message.id) || ids.has(message.id)) return false;
    ids.add(message.id);
    if (message.role !== 'tool') return true;
    const { toolCallId } = message;
    if (transcript.result(toolCallId) || answered.has(toolCallId)) return false;
    answered.add(toolCallId);
    return called.has(toolCallId) || !!transcript.call(toolCallId);
  });
}
