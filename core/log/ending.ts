import { isEqual, isRecord } from '../json/values.js';
import { attachmentsOf } from '../protocol/attachments.js';
import { agentCallsOf } from '../protocol/extensions.js';
import { lastTurn, textOf, toolCallsOf } from '../protocol/history.js';
import type { EventOf, Message } from '../protocol/types.js';
import type { Transcript } from './transcript.js';
import type { Run } from './types.js';

export const NO_REPLY: Run['error'] = {
  code: 'incomplete',
  message: 'The agent finished without a reply. Try again.',
};

/**
 * What a finished run leaves open: its questions, and the calls that the app is to answer.
 *
 * @param made The calls that the run made.
 */
export function leftOpen(
  ending: EventOf<'RUN_FINISHED'>,
  made: Iterable<string>,
  transcript: Transcript,
): Pick<Run, 'interrupts' | 'pendingToolCallIds'> {
  const { outcome } = ending;
  const interrupts = outcome?.type === 'interrupt' ? outcome.interrupts : [];
  const named = outcome?.type === 'success' && outcome.pendingToolCallIds;
  const notForApp = new Set([...agentCallsOf(ending), ...interrupts.map(({ toolCallId }) => toolCallId)]);
  const pendingToolCallIds = [...new Set(named && named.length ? named : made)].filter(
    (id) => transcript.call(id) && !transcript.result(id) && !notForApp.has(id),
  );
  return { interrupts, pendingToolCallIds };
}

const isReply = (message: Message): boolean =>
  message.role !== 'reasoning' &&
  (!!textOf(message).trim() || toolCallsOf(message).length > 0 || !!attachmentsOf(message).files);

/** Whether the conversation still ends on a prompt, which a snapshot may have given another id or a preamble. */
export function endsOn(prompt: Message, messages: readonly Message[]): boolean {
  const last = messages.findLast(({ role }) => role === 'user');
  const isSame = !last || last.id === prompt.id || textOf(last).includes(textOf(prompt));
  return isSame && !lastTurn(messages).some(isReply);
}

/** Graphs mirror the request in their state, under these keys. */
const MIRRORED = new Set(['messages', 'tools', 'ag-ui', 'copilotkit']);

const ownState = (state: unknown): unknown =>
  isRecord(state)
    ? Object.fromEntries(Object.entries(state).filter(([key]) => !MIRRORED.has(key)))
    : (state ?? {});

export const isSameState = (a: unknown, b: unknown): boolean => isEqual(ownState(a), ownState(b));
