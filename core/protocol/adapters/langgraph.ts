import { nanoid } from 'nanoid';
import { isRecord } from '../../json/values.js';
import type { Interrupt, RunAgentInput } from '../types.js';
import { commandOf, detailsOf, verdictOf, withCommand, type Adapter, type Answer } from './adapter.js';

const REASON = 'langgraph:interrupt';

/** LangGraph takes several answers at once as a map, and knows one by keys of this form. */
const isGraphId = (id: string): boolean => /^[\da-f]{32}$/.test(id);

const valueOf = (interrupt: Interrupt): unknown => detailsOf(interrupt, 'langgraph')?.raw;

/** The calls that LangChain's human-in-the-loop middleware asks about. */
function actionsOf(interrupt: Interrupt): unknown[] | undefined {
  const value = valueOf(interrupt);
  const actions = isRecord(value) && (value.action_requests ?? value.actionRequests);
  return Array.isArray(actions) ? actions : undefined;
}

/**
 * What `interrupt()` returns in the graph. The adapter hands on a cancel as an object, and a payload as it is, so
 * both would pass `if (interrupt(…))`. A refusal must be `false`, unless the graph has asked for another form.
 */
function resumeValue({ interrupt, entry }: Answer): unknown {
  const verdict = verdictOf(entry);
  if (verdict === undefined) return entry.payload;
  const actions = actionsOf(interrupt);
  if (actions) return { decisions: actions.map(() => ({ type: verdict ? 'approve' : 'reject' })) };
  if (verdict) return entry.payload;
  const fields = interrupt.responseSchema?.properties;
  return isRecord(fields) && 'approved' in fields ? { approved: false } : false;
}

function answer(request: RunAgentInput, answers: readonly Answer[]): RunAgentInput {
  const { resume: _, ...unanswered } = request;
  // The app has answered in the adapter's older way, which `resume` would override.
  if ('resume' in commandOf(request) && answers.every(({ entry }) => entry.status === 'cancelled'))
    return unanswered;
  // The adapter would give all the questions one object, which each would take for a yes.
  if (answers.length > 1 && answers.every(({ interrupt }) => isGraphId(interrupt.id))) {
    const values = Object.fromEntries(answers.map((each) => [each.interrupt.id, resumeValue(each)]));
    return withCommand(unanswered, { resume: values });
  }
  // Without such ids the graph cannot tell the answers apart, so one refusal stands for all.
  const refusal = answers.find(({ entry }) => verdictOf(entry) === false);
  const sent = refusal ? [refusal] : answers;
  const resume = sent.map((each) => {
    const payload = resumeValue(each);
    return { ...each.entry, status: 'resolved' as const, ...(payload !== undefined && { payload }) };
  });
  const isFromEvent = detailsOf(sent[0]!.interrupt, 'langgraph')?.fromEvent;
  // An adapter that is too old for interrupt outcomes is too old for `resume`.
  return isFromEvent
    ? withCommand({ ...request, resume }, { resume: resume[0]!.payload })
    : { ...request, resume };
}

export const langGraph: Adapter = {
  // A graph may ask with any value, so this adapter takes every event that no other does.
  readEvent(raw, rawEvent) {
    const id = isRecord(rawEvent) && typeof rawEvent.id === 'string' ? rawEvent.id : nanoid();
    const fields = isRecord(raw) ? raw : {};
    const responseSchema = fields.responseSchema ?? fields.response_schema;
    return {
      id,
      reason: REASON,
      ...(isRecord(responseSchema) && { responseSchema }),
      metadata: { langgraph: { raw, fromEvent: true } },
    };
  },
  owns: (interrupt) => interrupt.reason === REASON || !!detailsOf(interrupt, 'langgraph'),
  subject: (interrupt) => actionsOf(interrupt) ?? valueOf(interrupt),
  answer,
};
