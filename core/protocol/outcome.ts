import { adapterOf } from './adapters/index.js';
import type { CallIds } from './call-ids.js';
import { withAgentCalls } from './extensions.js';
import { withMessage } from './question-text.js';
import type { EventOf, Interrupt } from './types.js';

type Finished = EventOf<'RUN_FINISHED'>;

/**
 * Makes the end of a run say all that the run leaves open, and for whom.
 *
 * @param asked The questions that the agent asked in other ways than by its outcome.
 * @param offered The names of the app's tools, if they are known.
 */
export function withOutcome(
  { outcome, ...ending }: Finished,
  asked: readonly Interrupt[],
  calls: CallIds,
  offered: ReadonlySet<string> | undefined,
): Finished {
  if (outcome?.type === 'cancelled') return { ...ending, outcome };
  const stated = outcome?.type === 'interrupt' && outcome.interrupts;
  // An adapter that asks in both ways asks the same.
  const questions = (stated && stated.length ? stated : asked).map(
    (question) => adapterOf(question)?.tidy?.(question) ?? question,
  );
  const named = (outcome?.type === 'success' && outcome.pendingToolCallIds) || [];
  calls.settle(
    questions.map(({ toolCallId }) => toolCallId),
    named,
  );
  const { unanswered } = calls;

  if (questions.length) {
    const interrupts = questions.map((question) => {
      const toolCallId = question.toolCallId && calls.idOf(question.toolCallId);
      const showsCall = unanswered.some(({ id }) => id === toolCallId);
      return withMessage({ ...question, ...(toolCallId && { toolCallId }) }, showsCall);
    });
    ending = { ...ending, outcome: { type: 'interrupt', interrupts } } as Finished;
  }
  const pendingToolCallIds = named.flatMap((id) => calls.idsOf(id));
  if (!questions.length && outcome?.type === 'success')
    ending = { ...ending, outcome: named.length ? { ...outcome, pendingToolCallIds } : outcome } as Finished;

  const agentsOwn = unanswered.filter(
    ({ id, function: { name } }) => offered && !offered.has(name) && !pendingToolCallIds.includes(id),
  );
  return withAgentCalls(
    ending,
    agentsOwn.map(({ id }) => id),
  );
}
