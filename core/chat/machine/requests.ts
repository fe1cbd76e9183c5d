// What each of the user's requests puts in the outbox. `step.ts` then gets the turn going.
import { turnOf } from '../../log/branches.js';
import type { ReadonlyLog, RunNode } from '../../log/run-tree.js';
import type { Checkpoint } from '../../log/types.js';
import type { Message } from '../../protocol/types.js';
import {
  awaitsUser,
  humanCalls,
  openInterrupts,
  outboxForQueued,
  pendingCalls,
  progressOf,
} from './calls.js';
import { isFinal, isLostRace, isThreadFree } from './link.js';
import {
  isEmpty,
  queued,
  settled,
  withAnswers,
  withMessages,
  withoutLargest,
  type Outbox,
  type Outgoing,
} from './outbox.js';
import type { ChatState, Effect, Facts, Request } from './types.js';

/** The work that a request calls for. */
export interface Plan {
  readonly outbox: Outbox;
  /** Whether the outbox is to be sent as it is. Otherwise the queue's next message is, when its turn comes. */
  readonly isDue: boolean;
  /** No turn begins. What has joined the queue waits for whatever moves that on. */
  readonly isHeld?: boolean;
  readonly calls?: readonly string[];
  readonly effect?: Effect;
}

/** Whether the user may start something now, rather than queue it. */
export const isFree = (state: ChatState, facts: Facts): boolean =>
  state.turn.name === 'resting' && isThreadFree(state, facts);

/** Gives nothing for a request that does not apply. */
export function planFor(state: ChatState, request: Request, facts: Facts): Plan | undefined {
  const { outbox } = state;
  const { log } = facts;
  switch (request.type) {
    case 'send':
      return send(state, request.message, facts);
    case 'add':
      return add(state, request.message, facts);
    case 'runAgent':
      return { outbox: { ...outbox, wanted: request.options }, isDue: false };
    case 'restore': {
      const queue = [...request.messages.map(queued), ...outbox.queue];
      return { outbox: settled({ ...outbox, queue }, log), isDue: false };
    }
    case 'answer': {
      const isOpen = openInterrupts(state, facts).some(({ id }) => id === request.entry.interruptId);
      return isOpen ? { outbox: withAnswers(outbox, log.headId, [request.entry]), isDue: true } : undefined;
    }
    case 'respond': {
      const isOpen = humanCalls(state, facts).includes(request.result.toolCallId);
      return isOpen ? { outbox: withMessages(outbox, [request.result]), isDue: true } : undefined;
    }
    case 'runToolCall': {
      const id = request.toolCallId;
      const isOpen = log.transcript.call(id) && progressOf(state, facts, id) === 'interrupted';
      return isOpen && isFree(state, facts) ? { outbox, isDue: false, calls: [id] } : undefined;
    }
    case 'retry':
      return retry(state, facts);
    case 'edit':
      return isFree(state, facts) ? edit(outbox, request.messageId, request.message, log) : undefined;
    case 'regenerate': {
      const { messageId } = request;
      const turn =
        messageId === undefined
          ? log.path().findLast(({ origin }) => origin.promptId)
          : turnOf(log, messageId);
      return turn && isFree(state, facts) ? rewind(outbox, turn, log) : undefined;
    }
  }
}

function send(state: ChatState, message: Outgoing, facts: Facts): Plan {
  const { turn, link } = state;
  let outbox: Outbox = { ...state.outbox, queue: [...state.outbox.queue, queued(message)] };
  if (!isFree(state, facts)) return { outbox, isDue: false };
  // What was too large once would have every later message refused with it.
  const wasTooLarge = turn.name === 'resting' && turn.error?.code === 'limit' && outbox.runId && !link.error;
  if (wasTooLarge) outbox = withoutLargest(outbox);
  return { outbox: outboxForQueued({ ...state, outbox }, facts, Infinity), isDue: true };
}

/** An added message declines no question, and sends nothing that a failure has held up. */
function add(state: ChatState, message: Outgoing, facts: Facts): Plan {
  const { turn, outbox } = state;
  const isHeld =
    turn.name === 'resting' && (!!turn.error || outbox.queue.length > 0 || awaitsUser(state, facts));
  if (!isHeld) return send(state, message, facts);
  return { outbox: { ...outbox, queue: [...outbox.queue, queued(message)] }, isDue: false, isHeld };
}

/** Takes back a message, unless it is on its way. */
export function unsend(state: ChatState, messageId: string): ChatState {
  const { turn, outbox } = state;
  const queue = outbox.queue.filter(({ id }) => id !== messageId);
  if (queue.length < outbox.queue.length) return { ...state, outbox: { ...outbox, queue } };
  const messages = outbox.messages.filter(({ id }) => id !== messageId);
  if (turn.name !== 'resting' || messages.length === outbox.messages.length) return state;
  return { ...state, turn: { name: 'resting' }, outbox: { ...outbox, messages, runId: undefined } };
}

function retry(state: ChatState, facts: Facts): Plan | undefined {
  const { turn, link, outbox } = state;
  const { log } = facts;
  if (turn.name !== 'resting') return undefined;
  if (link.name === 'loading') return { outbox, isDue: false };
  if (!isFree(state, facts)) return undefined;
  // A run with no message may have been refused too.
  const wasRefused = turn.error && outbox.runId && !isLostRace(turn.error) && !isFinal(link.error);
  if (!isEmpty(outbox) || wasRefused) return { outbox, isDue: true };
  const hasQueue = outbox.queue.length > 0;
  if (turn.error && (hasQueue || pendingCalls(state, facts).length)) return { outbox, isDue: !hasQueue };
  const head = log.checkpoint(log.agentRun?.id);
  if (head?.run.status !== 'failed' && head?.run.status !== 'cancelled')
    return hasQueue ? { outbox, isDue: false } : undefined;
  // Starting over would repeat whatever the server's tools have done, so such a run is continued instead.
  return mayHaveRunTools(log, head) ? { outbox, isDue: true } : rewind(outbox, head, log);
}

function mayHaveRunTools(log: ReadonlyLog, { run, origin, messages }: Checkpoint): boolean {
  if (messages.some(({ id, role }) => role === 'tool' && !origin.messageIds.includes(id))) return true;
  // An approved call that was cut off has no result, and may have done its work all the same.
  const wasCutOff = run.status === 'cancelled' || run.error?.code === 'incomplete';
  return (
    wasCutOff &&
    !!log.node(origin.parentRunId)?.run.interrupts.some(({ toolCallId }) => toolCallId) &&
    !!origin.resume?.some(({ status }) => status === 'resolved')
  );
}

function edit(outbox: Outbox, messageId: string, edited: Message, log: ReadonlyLog): Plan | undefined {
  const change = (messages: readonly Message[]): Message[] => {
    const position = messages.findIndex(({ id }) => id === messageId);
    return [...messages.slice(0, position), edited];
  };
  if (outbox.messages.some(({ id, role }) => id === messageId && role === 'user'))
    return { outbox: { ...outbox, messages: change(outbox.messages), runId: undefined }, isDue: true };
  const turn = log.transcript.get(messageId)?.role === 'user' && turnOf(log, messageId);
  return turn ? rewind(outbox, turn, log, change) : undefined;
}

/** Goes back to before a run, with what the client had brought to it in the outbox, to make a new branch. */
function rewind(
  { queue, forwardedProps }: Outbox,
  { run, origin }: RunNode,
  log: ReadonlyLog,
  change = (input: readonly Message[]): readonly Message[] => input,
): Plan {
  const messages = log.messagesAfter(run.id);
  const byId = new Map(messages.map((message) => [message.id, message]));
  const input = origin.messageIds.flatMap((id) => byId.get(id) ?? []);
  // A backend's snapshot may have given the prompt another id.
  const prompt =
    origin.promptId && !byId.has(origin.promptId) && messages.findLast(({ role }) => role === 'user');
  const path = log.path();
  const isLatestTurn =
    path.findLastIndex((each) => each.origin.promptId) <= path.findIndex((each) => each.run === run);
  const outbox = {
    ...(isLatestTurn && { forwardedProps }),
    messages: change(prompt ? [...input, prompt] : input),
    answers: origin.resume ?? [],
    askedIn: origin.parentRunId,
    queue,
  };
  return { outbox, isDue: true, effect: { type: 'rewind', origin } };
}
