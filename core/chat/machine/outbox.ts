import type { ReadonlyLog } from '../../log/run-tree.js';
import { toolCallsOf } from '../../protocol/history.js';
import type { Message, MessageOf, ResumeEntry } from '../../protocol/types.js';
import type { RunOptions } from '../types.js';

/** A message with a note of how it is to go, which stays with it while it waits and is no part of what is sent. */
export type Outgoing<Sent extends Message = Message> = Sent &
  RunOptions & {
    /** It calls for no reply. */
    readonly appendOnly?: boolean;
  };

export type QueuedMessage = Outgoing & { readonly status: 'queued' };

/** What the user and the app's tools have said that is not in the log yet. A refused request leaves it here. */
export interface Outbox {
  /** What the next run carries. */
  readonly messages: readonly Outgoing[];
  readonly answers: readonly ResumeEntry[];
  /** The run that asked. An id alone does not tell, since a backend may give its next question the same. */
  readonly askedIn?: string;
  /** Messages that wait for a turn of their own. */
  readonly queue: readonly QueuedMessage[];
  /** A run that the app wants with no message. It waits behind the queue. */
  readonly wanted?: RunOptions;
  /** Those of the latest turn, for each of its runs. */
  readonly forwardedProps?: RunOptions['forwardedProps'];
  /** The run that was asked for, until it ends. It outlasts a refusal, so a retry cannot start two. */
  readonly runId?: string;
}

export const queued = (message: Outgoing): QueuedMessage => ({ ...message, status: 'queued' });

/** A message as it is sent. One with no marks stays the same object, so that nothing is drawn again for it. */
export function unmarked(outgoing: Outgoing): Message {
  if (!('appendOnly' in outgoing || 'forwardedProps' in outgoing)) return outgoing;
  const { appendOnly: _, forwardedProps: __, ...message } = outgoing;
  return message;
}

/** Whether the next run would carry nothing. */
export const isEmpty = ({ messages, answers }: Outbox): boolean => !messages.length && !answers.length;

/** Whether the next run only adds to the thread, so that the agent need not be asked. */
export const onlyAppends = ({ messages, answers }: Outbox): boolean =>
  messages.length > 0 && !answers.length && messages.every(({ appendOnly }) => appendOnly);

/** Whether the next run answers nobody, and goes on with no run that was cut short. */
export function isUnprompted({ messages, answers }: Outbox, { agentRun }: ReadonlyLog): boolean {
  const wasCutShort = agentRun?.status === 'failed' || agentRun?.status === 'cancelled';
  return (
    !wasCutShort && !answers.length && messages.at(-1)?.role !== 'user' && messages.at(-1)?.role !== 'tool'
  );
}

/** Whether the next run only closes questions, ahead of a message that the user typed over them. */
export const onlyDeclines = ({ answers, queue }: Outbox): boolean =>
  queue.some(({ appendOnly }) => !appendOnly) &&
  answers.length > 0 &&
  answers.every(({ status }) => status === 'cancelled');

export const resultIn = ({ messages }: Outbox, toolCallId: string): MessageOf<'tool'> | undefined =>
  messages.find((each): each is MessageOf<'tool'> => each.role === 'tool' && each.toolCallId === toolCallId);

export const withMessages = (outbox: Outbox, messages: readonly Outgoing[]): Outbox => ({
  ...outbox,
  messages: [...outbox.messages, ...messages],
});

export const withAnswers = (
  outbox: Outbox,
  askedIn: string | undefined,
  entries: readonly ResumeEntry[],
): Outbox => (entries.length ? { ...outbox, askedIn, answers: [...outbox.answers, ...entries] } : outbox);

/** Says of all that the next run carries whether it calls for a reply. */
export const marked = (outbox: Outbox, appendOnly: boolean): Outbox => ({
  ...outbox,
  messages: outbox.messages.map((each) =>
    !each.appendOnly === !appendOnly ? each : { ...each, appendOnly },
  ),
});

/** Moves the first queued messages into the next run. */
export function dequeued(outbox: Outbox, count: number): Outbox {
  const taken = outbox.queue.slice(0, count).map(({ status: _, ...message }): Outgoing => message);
  const next = { ...withMessages(outbox, taken), queue: outbox.queue.slice(count) };
  if (taken.every(({ appendOnly }) => appendOnly)) return marked(next, true);
  return { ...next, forwardedProps: Object.assign({}, ...next.messages.map((each) => each.forwardedProps)) };
}

/** An A2UI action is news for one run. With each follow-up, the agent would take it for another click. */
export function withoutAction(outbox: Outbox): Outbox {
  const { a2uiAction, ...forwardedProps } = outbox.forwardedProps ?? {};
  return a2uiAction ? { ...outbox, forwardedProps } : outbox;
}

export function withoutLargest(outbox: Outbox): Outbox {
  const sizes = outbox.messages.map((each) => JSON.stringify(each).length);
  const largest = sizes.indexOf(Math.max(...sizes));
  return { ...outbox, messages: outbox.messages.filter((_, index) => index !== largest) };
}

/** Drops what the log now has, whether from this client or from another tab. */
export function settled(outbox: Outbox, log: ReadonlyLog): Outbox {
  const { transcript } = log;
  // A backend's snapshot may have changed these ids since the run took them in.
  const sent = new Set(log.node(outbox.runId)?.origin.messageIds);
  const called = new Set(outbox.messages.flatMap(toolCallsOf).map(({ id }) => id));
  const isNews = (message: Message): boolean =>
    message.role === 'tool'
      ? (called.has(message.toolCallId) || !!transcript.call(message.toolCallId)) &&
        !transcript.result(message.toolCallId)
      : !transcript.get(message.id);
  return {
    ...outbox,
    messages: outbox.messages.filter((message) => !sent.has(message.id) && isNews(message)),
    answers: log.run?.id === outbox.askedIn ? outbox.answers : [],
    queue: outbox.queue.filter(({ id }) => !wasEverSent(log, id)),
  };
}

/** Whether a run on any branch brought a message. One that is restored may have gone just before a reload. */
function wasEverSent(log: ReadonlyLog, messageId: string): boolean {
  const runs = log.childrenOf(undefined);
  for (const { run } of runs) runs.push(...log.childrenOf(run.id));
  return runs.some(({ origin }) => origin.messageIds.includes(messageId));
}
