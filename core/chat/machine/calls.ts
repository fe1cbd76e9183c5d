// The tool calls and questions that the last run left open, and who is to answer each.
import { interruptedResultId } from '../../protocol/history.js';
import type { Interrupt, MessageOf } from '../../protocol/types.js';
import { toolError } from '../../tools/answers.js';
import { dequeued, resultIn, withAnswers, withMessages, type Outbox } from './outbox.js';
import type { ChatState, Facts } from './types.js';

/** Where a call stands: its result or, without one, what is happening to it. */
export type CallProgress =
  MessageOf<'tool'> | 'inProgress' | 'executing' | 'awaitsUser' | 'complete' | 'interrupted';

const isInHand = ({ turn }: ChatState, id: string): boolean => 'calls' in turn && turn.calls.includes(id);

export const openInterrupts = ({ outbox }: ChatState, { log }: Facts): Interrupt[] =>
  (log.run?.interrupts ?? []).filter(({ id }) => !outbox.answers.some((each) => each.interruptId === id));

export const pendingCalls = ({ outbox }: ChatState, { log }: Facts): string[] =>
  (log.run?.pendingToolCallIds ?? []).filter((id) => !resultIn(outbox, id));

/** The pending calls that a person answers. */
export const humanCalls = (state: ChatState, facts: Facts): string[] =>
  pendingCalls(state, facts).filter((id) => {
    const name = facts.log.transcript.call(id)?.function.name;
    return !isInHand(state, id) && facts.tools.some((tool) => tool.name === name && !tool.handler);
  });

export const awaitsUser = (state: ChatState, facts: Facts): boolean =>
  openInterrupts(state, facts).length > 0 || humanCalls(state, facts).length > 0;

export function progressOf(state: ChatState, facts: Facts, id: string): CallProgress {
  const { transcript, active, run } = facts.log;
  const result = transcript.result(id) ?? resultIn(state.outbox, id);
  const isComplete = transcript.call(id)?.status === 'complete';
  // A backend may echo the result that stood in for one which it never told.
  if (isComplete && (!result || result.id === interruptedResultId(id))) return 'complete';
  if (result) return result;
  if (active?.calls.has(id)) return active.calls.get(id) ? 'inProgress' : 'executing';
  if (isInHand(state, id)) return 'executing';
  // A call that needs approval is under way until the run which carries the answer has ended.
  const askedIn = active?.origin.resume ? active.origin.parentRunId : run?.id;
  if (facts.log.pausedCalls(askedIn).includes(id)) return 'executing';
  if (!run?.pendingToolCallIds.includes(id)) return 'interrupted';
  if (humanCalls(state, facts).includes(id)) return 'awaitsUser';
  return state.link.name === 'yielding' ? 'executing' : 'interrupted';
}

/** The outbox for a new run that brings queued messages. They decline whatever was asked of the user. */
export function outboxForQueued(state: ChatState, facts: Facts, count: number): Outbox {
  const refusals = humanCalls(state, facts).map((id) => ({
    ...toolError(id, 'The user declined, and wrote a message instead.'),
    id: facts.newId(),
  }));
  const outbox = withAnswers(
    withMessages({ ...state.outbox, runId: undefined }, refusals),
    facts.log.headId,
    openInterrupts(state, facts).map(({ id }) => ({ interruptId: id, status: 'cancelled' })),
  );
  // Many backends ignore the messages of a run that resumes, so these wait for the run after it.
  return outbox.answers.length ? outbox : dequeued(outbox, count);
}
