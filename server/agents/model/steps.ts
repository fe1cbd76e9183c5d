import { HeddleError, type AgentEvent, type Message, type RunAgentInput, type TokenUsage } from 'heddle';
import { extensionsOf, usageNotice, type ToolCall } from '#protocol';
import { decisionsOf } from './approvals.js';
import { deadline, limitsOf } from './deadlines.js';
import type { Dialogue } from './dialogue.js';
import { emptyReply, unfinishedReply } from './failures.js';
import { readConversation } from './history/turns.js';
import { answer, failed } from './reply/results.js';
import type { Settings } from './settings.js';
import type { ToolRunner, Unanswered } from './tool-runner.js';
import { addUsage } from './usage.js';
import type { Target } from './vendors/target.js';

interface Run {
  readonly input: RunAgentInput;
  readonly target: Target;
  readonly settings: Settings;
  readonly transcript: Message[];
  readonly dialogue: Dialogue;
  readonly runner: ToolRunner;
  readonly maxSteps: number;
  readonly signal: AbortSignal;
}

/** Asks the model and runs its calls, in turn, until it is done or needs the user or the browser. */
export async function* takeSteps(run: Run): AsyncGenerator<AgentEvent, void> {
  const { input, target, settings, transcript, dialogue, runner, maxSteps } = run;
  const { threadId, runId } = input;
  let usage: TokenUsage[] | undefined;
  const fail = ({ code, message }: HeddleError): AgentEvent => ({ type: 'RUN_ERROR', code, message, usage });
  const finish = (outcome: Outcome): AgentEvent => ({
    type: 'RUN_FINISHED',
    threadId,
    runId,
    outcome,
    usage,
  });
  // With a result, a call cannot be run later from the browser either.
  const abandon = (calls: readonly ToolCall[], why: string): AgentEvent[] =>
    calls.map(({ id }) => answer(transcript, id, failed(why)));

  const decisions = await decisionsOf(input);
  const resumed = decisions.length
    ? outcomeOf(yield* runner.settle(decisions, dialogue.messages, run.signal))
    : undefined;
  if (extensionsOf(input).messageFollows) return yield { type: 'RUN_FINISHED', threadId, runId };
  if (resumed) return yield finish(resumed);

  // After a tool's result a model may have nothing to add. After a message it must.
  let owesReply = readConversation(transcript).turns.at(-1)?.role === 'user';
  for (let step = 0; step < maxSteps; step++) {
    const signal = deadline(run.signal, limitsOf(settings.owned.timeout).stepMs, 'A step');
    const { reply, messages, isPaused, finishReason, rawFinishReason, ...response } =
      yield* dialogue.next(signal);
    usage = [addUsage(usage?.[0], target.model, response.usage)];
    yield usageNotice(usage);

    const problem = unfinishedReply(finishReason, rawFinishReason);
    if (problem) {
      yield* abandon([...reply.calls, ...reply.owed], 'The reply was cut off, so this call did not run.');
      return yield fail(problem);
    }

    owesReply &&= !reply.hasAnswer && !reply.calls.length;
    const requests = reply.calls.map((call) => ({ call }));
    const outcome = outcomeOf(yield* runner.settle(requests, messages, signal));
    if (outcome) return yield finish(outcome);
    if (requests.length || isPaused) continue;

    yield* abandon(reply.owed, 'The model provider gave no result for this call.');
    const isEmpty = !reply.hasAnswer && (owesReply || finishReason === 'other');
    return yield isEmpty ? fail(emptyReply(rawFinishReason)) : finish({ type: 'success' });
  }
  yield fail(
    new HeddleError('limit', `The model was still calling tools after ${maxSteps} steps (maxSteps).`),
  );
}

type Outcome = Extract<AgentEvent, { type: 'RUN_FINISHED' }>['outcome'];

/** How the run ends, if a round of calls has left something for the user or the browser. */
function outcomeOf({ interrupts, pendingToolCallIds }: Unanswered): Outcome {
  if (interrupts.length) return { type: 'interrupt', interrupts };
  return pendingToolCallIds.length ? { type: 'success', pendingToolCallIds } : undefined;
}
