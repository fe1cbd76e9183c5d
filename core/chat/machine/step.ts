// A chat as a state machine. docs/architecture.md has its diagram.
import { HeddleError } from '../../errors.js';
import { findForks, newestLeaf } from '../../log/branches.js';
import type { MessageOf } from '../../protocol/types.js';
import type { ThreadUpdate } from '../../transport/backend.js';
import { awaitsUser, outboxForQueued, pendingCalls } from './calls.js';
import { isFinal, isThreadFree, nextLink } from './link.js';
import { isEmpty, marked, onlyAppends, settled, withMessages, withoutAction } from './outbox.js';
import { isFree, planFor, unsend, type Plan } from './requests.js';
import type { ChatState, Effect, Facts, Input, Transition, Turn } from './types.js';

type Preparing = Extract<Turn, { name: 'preparing' }>;

/** @param hasHistory Whether the thread may hold runs that have yet to arrive. */
export function initialState(hasHistory: boolean, facts: Facts): ChatState {
  const state: ChatState = {
    turn: { name: 'resting' },
    link: { name: hasHistory ? 'loading' : 'open' },
    outbox: { messages: [], answers: [], queue: [] },
    revision: facts.log.revision,
  };
  return hasHistory ? state : seeded(state, facts);
}

/** Gives the state that follows an input, and the effects to start. It changes nothing itself. */
export function step(state: ChatState, input: Input, facts: Facts): Transition {
  if (state.turn.name === 'left') return [state];
  const transition = take(state, input, facts);
  const [next] = transition;
  if (!mayProceed(next, facts)) return transition;
  return [...transition, pauseBefore(next, facts)];
}

function pauseBefore(state: ChatState, facts: Facts): Effect {
  const { outbox } = state;
  // While a message waited, someone else may have signed in.
  if (isQueueNext(state, facts)) return { type: 'confirmUser' };
  // A handler or a card may have changed the page, and the agent is to get the new one's tools and context.
  const isFollowUp = outbox.messages.at(-1)?.role === 'tool' || outbox.answers.length > 0;
  // Otherwise, the pause lets the rest of a page register its tools when a message is sent as the page mounts.
  return { type: isFollowUp && !onlyAppends(outbox) ? 'awaitRender' : 'proceedSoon' };
}

function take(state: ChatState, input: Input, facts: Facts): Transition {
  const { turn, link, outbox } = state;
  switch (input.type) {
    case 'stop':
      return stop(state, facts);
    case 'leave':
      return leave(state, facts);
    case 'withdraw':
      return withdraw(state);
    case 'unsend':
      return [unsend(state, input.messageId)];
    case 'selectBranch': {
      const version = findForks(facts.log).get(input.messageId)?.versions[input.index];
      if (!version || !isFree(state, facts)) return [state];
      return [state, { type: 'select', runId: newestLeaf(facts.log, version) }];
    }
    case 'selected':
      return [settle(state, facts)];
    case 'update':
      return hear(state, input.update, facts);
    case 'proceed':
      return turn.name === 'preparing' && mayProceed(state, facts) ? proceed(state, turn, facts) : [state];
    case 'accepted':
      if (turn.name !== 'sending' || input.runId !== outbox.runId) return [state];
      return [endIfCutOff({ ...state, turn: { ...turn, name: 'running' } })];
    case 'refused': {
      // The answer may have been lost while the run went ahead.
      const counts = isOnRun(turn) && input.runId === outbox.runId && !facts.log.node(input.runId);
      return [counts ? rest(state, input.error) : state];
    }
    case 'toolEnded':
      return [endTool(state, input.toolCallId, input.result, facts)];
    case 'stopFailed':
      return [facts.log.active ? { ...state, link: { ...link, error: input.error } } : state];
    case 'yieldEnded':
      return [withoutYield(state)];
    default: {
      const plan = planFor(state, input, facts);
      if (!plan) return [state];
      return plan.isHeld ? [{ ...state, outbox: plan.outbox }] : begin(state, plan);
    }
  }
}

/**
 * Stop ends whatever is going on, and keeps what it has brought so far. Queued messages then go on.
 *
 * While tools run, their handlers' signal aborts, and no follow-up is sent. Results that have come stay in the
 * outbox, and go with the user's next message. Any that come later find no turn that waits for them, so those calls
 * show as `interrupted`.
 */
function stop(state: ChatState, { log }: Facts): Transition {
  const runId = log.active?.run.id ?? (state.turn.name !== 'resting' && state.outbox.runId);
  const effects: Effect[] = runId ? [{ type: 'stopRun', runId }] : [];
  const outbox = { ...state.outbox, wanted: undefined };
  return [withoutYield({ ...state, outbox, turn: halted(state.turn) }), { type: 'abortTools' }, ...effects];
}

function halted(turn: Turn): Turn {
  switch (turn.name) {
    case 'preparing':
    case 'usingTools':
      return preparing(turn.rounds);
    case 'sending':
    case 'running':
      return { ...turn, name: 'stopping' };
    default:
      return turn;
  }
}

/** A run on a runtime goes on without its visit. A message or a result that was due still goes to its thread. */
function leave(state: ChatState, facts: Facts): Transition {
  const { turn } = state;
  const isUnsent = turn.name === 'preparing' && turn.isDue;
  const [, ...effects] = isUnsent ? send(state, 0, facts) : [state];
  return [{ ...state, turn: { name: 'left' } }, { type: 'abortTools' }, { type: 'disconnect' }, ...effects];
}

/** Nothing that one user has said may go in another's name. A request that is on its way cannot be called back. */
function withdraw(state: ChatState): Transition {
  if (isOnRun(state.turn)) return [{ ...state, outbox: { ...state.outbox, queue: [], wanted: undefined } }];
  return [rest({ ...state, outbox: { messages: [], answers: [], queue: [] } }), { type: 'abortTools' }];
}

/** Starts a turn for a request, or adds the request to the turn under way. */
function begin({ turn, link, revision }: ChatState, { outbox, isDue, calls, effect }: Plan): Transition {
  const next =
    turn.name === 'resting'
      ? preparing(0, isDue, calls)
      : turn.name === 'preparing'
        ? { ...turn, isDue: turn.isDue || isDue }
        : turn;
  const effects: Effect[] = effect ? [effect] : [];
  // The server does not repeat a refusal, so it is asked anew.
  if (isFinal(link.error)) effects.push({ type: 'reconnect' });
  return [{ turn: next, link: { name: link.name }, outbox, revision }, ...effects];
}

const mayProceed = (state: ChatState, facts: Facts): boolean =>
  state.turn.name === 'preparing' &&
  (state.link.name === 'loading' ? !!state.link.error : isThreadFree(state, facts));

function isQueueNext(state: ChatState, facts: Facts): boolean {
  const { calls, isDue } = state.turn as Preparing;
  return !calls.length && !isDue && state.outbox.queue.length > 0 && !awaitsUser(state, facts);
}

/** The loop of a chat: run the tools that a reply asks for, send their results, take the next message. */
function proceed(state: ChatState, { calls, isDue, rounds }: Preparing, facts: Facts): Transition {
  if (state.link.name === 'loading') return [rest(state, state.link.error)];
  if (calls.length)
    return [
      { ...state, turn: { name: 'usingTools', calls, rounds } },
      { type: 'runTools', calls },
    ];
  if (isDue) return send(state, rounds, facts);
  // Queued messages wait behind a question that the user has not seen yet.
  if (isQueueNext(state, facts))
    return send({ ...state, outbox: outboxForQueued(state, facts, 1) }, 0, facts);
  const { wanted } = state.outbox;
  if (!wanted || awaitsUser(state, facts)) return [rest(state)];
  const outbox = { ...marked(state.outbox, false), ...wanted, wanted: undefined, runId: undefined };
  return send({ ...state, outbox }, 0, facts);
}

/** Sends the outbox, once every question has its answer. */
function send(state: ChatState, rounds: number, facts: Facts): Transition {
  if (awaitsUser(state, facts)) return [rest(state)];
  const outbox = { ...state.outbox, runId: state.outbox.runId ?? facts.newId() };
  return [
    { ...state, outbox, turn: { name: 'sending', rounds } },
    { type: 'startRun', runId: outbox.runId, outbox },
  ];
}

function endTool(
  state: ChatState,
  toolCallId: string,
  result: MessageOf<'tool'> | undefined,
  facts: Facts,
): ChatState {
  const { turn } = state;
  if (turn.name !== 'usingTools' || !turn.calls.includes(toolCallId)) return state;
  // Meanwhile another tab may have answered the same call.
  const outbox = settled(withMessages(state.outbox, result ? [result] : []), facts.log);
  const calls = turn.calls.filter((id) => id !== toolCallId);
  return {
    ...state,
    outbox,
    turn: calls.length ? { ...turn, calls } : preparing(turn.rounds, !isEmpty(outbox)),
  };
}

function hear(before: ChatState, update: ThreadUpdate, facts: Facts): Transition {
  const { turn, link, outbox } = before;
  let state = { ...before, link: nextLink(link, update, facts) };
  const effects: Effect[] = [];
  if (update.type === 'ready') {
    if (link.name === 'loading') state = seeded(state, facts);
    // A turn that broke off only for want of the thread has nothing left to try again.
    if (turn.name === 'resting' && turn.error === link.error && !outbox.queue.length) state = rest(state);
  } else if (update.type === 'deleted') {
    state = { ...state, turn: halted(turn) };
    effects.push({ type: 'abortTools' }, { type: 'clearState' });
  }
  const [next, ...more] =
    state.revision === facts.log.revision ? [state] : followRuns(state, link.name !== 'loading', facts);
  return [endIfCutOff(next), ...effects, ...more];
}

/** A run began or ended, whether this chat's or another tab's. */
function followRuns(before: ChatState, isLive: boolean, facts: Facts): Transition {
  const { log } = facts;
  const { turn, link, outbox } = before;
  const own = log.node(outbox.runId);
  // A request that seemed to fail may have gone ahead. It is the turn's own if the user is sending it again.
  const isAwaited = !!own && (isOnRun(turn) || (turn.name === 'preparing' && turn.isDue));
  const isOwnTurn = isAwaited && own.run === log.run;
  const effects: Effect[] = own ? [{ type: 'confirmState' }] : [];

  let state = settle(before, facts);
  if (isAwaited) state = followOwnRun(state, isOwnTurn, facts);
  else if (own) state = forgetRun(turn.name === 'resting' ? rest(state) : state);

  const yields = isLive && !isOwnTurn && pendingCalls(state, facts).length > 0 && !awaitsUser(state, facts);
  if (yields) effects.push({ type: 'timeYield' });
  const name = link.name === 'loading' ? link.name : yields ? 'yielding' : 'open';
  return [{ ...state, link: { name, error: log.latestId ? undefined : link.error } }, ...effects];
}

/** @param isLatest No other tab's run has come after it. */
function followOwnRun(state: ChatState, isLatest: boolean, facts: Facts): ChatState {
  const { log, maxToolRounds } = facts;
  const { name, rounds } = state.turn as Extract<Turn, { rounds: number }>;
  if (!log.checkpoint(state.outbox.runId))
    return { ...state, turn: { name: name === 'stopping' ? name : 'running', rounds } };

  if (log.run?.status === 'failed') return rest(forgetRun(state));
  const ended = forgetRun({ ...state, outbox: withoutAction(state.outbox) });
  const calls = isLatest && name !== 'stopping' ? pendingCalls(ended, facts) : [];
  if (!calls.length) return { ...ended, turn: preparing(0) };
  if (rounds < maxToolRounds) return { ...ended, turn: preparing(rounds + 1, false, calls) };
  const message = `The agent was still calling tools after ${maxToolRounds} rounds (maxToolRounds).`;
  return rest(ended, new HeddleError('limit', message));
}

/** Ends a turn whose run will never be seen to end. */
function endIfCutOff(state: ChatState): ChatState {
  const { turn, link } = state;
  const isCutOff = link.name === 'stalled' || isFinal(link.error);
  return isCutOff && (turn.name === 'running' || turn.name === 'stopping') ? rest(state, link.error) : state;
}

/** Brings the outbox up to the log. If another tab has said all that was in it, there is nothing left to send. */
function settle(state: ChatState, { log }: Facts): ChatState {
  const { turn } = state;
  const outbox = settled(state.outbox, log);
  const isSaid = turn.name === 'preparing' && isEmpty(outbox) && !isEmpty(state.outbox);
  return { ...state, outbox, revision: log.revision, turn: isSaid ? { ...turn, isDue: false } : turn };
}

function seeded(state: ChatState, { log, initialMessages }: Facts): ChatState {
  const { outbox } = state;
  const missing = log.latestId ? [] : initialMessages.filter((each) => !outbox.messages.includes(each));
  return { ...state, outbox: { ...outbox, messages: [...missing, ...outbox.messages] } };
}

const isOnRun = ({ name }: Turn): boolean => name === 'sending' || name === 'running' || name === 'stopping';

const preparing = (rounds: number, isDue = false, calls: readonly string[] = []): Preparing => ({
  name: 'preparing',
  rounds,
  isDue,
  calls,
});

const rest = (state: ChatState, error?: HeddleError): ChatState => ({
  ...state,
  turn: { name: 'resting', error },
});

const forgetRun = (state: ChatState): ChatState => ({
  ...state,
  outbox: { ...state.outbox, runId: undefined },
});

const withoutYield = (state: ChatState): ChatState =>
  state.link.name === 'yielding' ? { ...state, link: { ...state.link, name: 'open' } } : state;
