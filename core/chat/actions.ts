import { applyPatch } from '../json/patch.js';
import { findForks, newestLeaf, turnOf } from '../log/branches.js';
import type { RunNode, ThreadLog } from '../log/thread-log.js';
import type { Checkpoint } from '../log/types.js';
import type { Message, ResumeEntry } from '../protocol/types.js';
import { toolResult } from '../tools/execute.js';
import { userMessage } from './outbox.js';
import type { ChatActions, MessageContent } from './types.js';
import type { Visit } from './visit.js';

type VisitActions = Omit<ChatActions, 'switchThread'>;

const isBlank = (content: MessageContent): boolean =>
  !(typeof content === 'string' ? content.trim() : content).length;

/** The user's actions, each on the visit that is open when it is called. One that does not apply does nothing. */
export function createActions(current: () => Visit): VisitActions {
  const on =
    <Args extends unknown[]>(action: (visit: Visit, ...args: Args) => boolean | undefined) =>
    async (...args: Args): Promise<void> => {
      const visit = current();
      const due = action(visit, ...args);
      if (due === undefined) return visit.turns.work;
      visit.reopen();
      return visit.turns.start(due);
    };

  return {
    send: on(send),
    retry: on(retry),
    resume: on((visit, interruptId, payload) =>
      answer(visit, { interruptId, status: 'resolved', ...(payload != null && { payload }) }),
    ),
    decline: on((visit, interruptId) => answer(visit, { interruptId, status: 'cancelled' })),
    respond: on(respond),
    runToolCall: on(runToolCall),
    edit: on(edit),
    regenerate: on(regenerate),
    rate: (messageId, rating, comment) =>
      current().rate(messageId, rating ? { rating, ...(comment && { comment }) } : undefined),
    erase: (messageId) => current().erase(messageId),
    stop: () => current().stop(),
    setState: (next) => setState(current(), next),
    selectBranch: (messageId, index) => selectBranch(current(), messageId, index),
  };
}

// Each of these returns whether the outbox is now due to be sent, or `undefined` if there is nothing to start.

function send(visit: Visit, content: MessageContent): boolean | undefined {
  if (isBlank(content)) return undefined;
  const { isFree, outbox, turns } = visit;
  // What was too large once would have every later message refused with it.
  if (isFree && turns.runId && turns.error?.code === 'limit' && !visit.linkError) outbox.dropLargest();
  outbox.enqueue(content);
  if (isFree) visit.takeQueued(Infinity);
  return isFree;
}

function answer({ calls, log, outbox }: Visit, entry: ResumeEntry): boolean | undefined {
  if (!calls.interrupts.some(({ id }) => id === entry.interruptId)) return undefined;
  outbox.answer(log.headId, entry);
  return true;
}

function respond({ calls, outbox }: Visit, toolCallId: string, result: unknown): boolean | undefined {
  if (!calls.questions.includes(toolCallId)) return undefined;
  outbox.messages.push(toolResult(toolCallId, result));
  return true;
}

function runToolCall({ isFree, calls, log }: Visit, toolCallId: string): boolean | undefined {
  if (!isFree || !log.transcript.call(toolCallId) || calls.progressOf(toolCallId) !== 'interrupted')
    return undefined;
  calls.reserve([toolCallId]);
  return false;
}

function retry(visit: Visit): boolean | undefined {
  const { calls, log, outbox, turns } = visit;
  if (!visit.isLoaded) return turns.work ? undefined : false;
  if (!visit.isFree) return undefined;
  if (!outbox.isEmpty) return true;
  const hasQueue = outbox.queue.length > 0;
  if (turns.error && (hasQueue || calls.pending.length)) return !hasQueue;
  const head = log.checkpoint(log.headId);
  if (head?.run.status !== 'failed' && head?.run.status !== 'cancelled') return hasQueue ? false : undefined;
  // Starting over would repeat whatever the server's tools have done, so such a run is continued instead.
  return mayHaveRunTools(log, head) || rewind(visit, head, (messages) => messages);
}

function mayHaveRunTools(log: ThreadLog, { run, origin, messages }: Checkpoint): boolean {
  if (messages.some(({ id, role }) => role === 'tool' && !origin.messageIds.includes(id))) return true;
  // An approved call that was cut off has no result, and may have done its work all the same.
  const wasCutOff = run.status === 'cancelled' || run.error?.code === 'incomplete';
  return (
    wasCutOff &&
    !!log.node(origin.parentRunId)?.run.interrupts.some(({ toolCallId }) => toolCallId) &&
    !!origin.resume?.some(({ status }) => status === 'resolved')
  );
}

function edit(visit: Visit, messageId: string, content: MessageContent): boolean | undefined {
  const { log, outbox, turns } = visit;
  if (!visit.isFree || isBlank(content)) return undefined;
  const change = (messages: Message[]): Message[] => {
    const position = messages.findIndex(({ id }) => id === messageId);
    return [...messages.slice(0, position), userMessage(content)];
  };
  if (outbox.messages.some(({ id, role }) => id === messageId && role === 'user')) {
    outbox.messages = change(outbox.messages);
    turns.runId = undefined;
    return true;
  }
  const turn = log.transcript.get(messageId)?.role === 'user' && turnOf(log, messageId);
  return turn ? rewind(visit, turn, change) : undefined;
}

function regenerate(visit: Visit, messageId?: string): boolean | undefined {
  const { log } = visit;
  const turn =
    typeof messageId === 'string'
      ? turnOf(log, messageId)
      : log.path().findLast(({ origin }) => origin.promptId);
  return visit.isFree && turn ? rewind(visit, turn, (messages) => messages) : undefined;
}

/** Goes back to before a run, with what the client had brought to it in the outbox, to make a new branch. */
function rewind(visit: Visit, { run, origin }: RunNode, change: (input: Message[]) => Message[]): true {
  const { log, outbox } = visit;
  const { draft } = visit.options;
  log.select(run.id);
  const input = origin.messageIds.flatMap((id) => log.transcript.get(id) ?? []);
  // A backend's snapshot may have given the prompt another id.
  const prompt =
    origin.promptId &&
    !log.transcript.get(origin.promptId) &&
    log.messages.findLast(({ role }) => role === 'user');
  log.select(origin.parentRunId);
  outbox.replace(change(prompt ? [...input, prompt] : input));
  outbox.answer(origin.parentRunId, ...(origin.resume ?? []));
  const before = applyPatch(log.state, origin.statePatch) ?? visit.loggedState;
  draft.set(visit.loggedState, draft.over(before));
  visit.turns.runId = undefined;
  return true;
}

function setState(visit: Visit, next: unknown): void {
  visit.options.draft.set(visit.loggedState, typeof next === 'function' ? next(visit.state) : next);
  visit.changed();
}

function selectBranch(visit: Visit, messageId: string, index: number): void {
  const { log, outbox } = visit;
  const version = findForks(log).get(messageId)?.versions[index];
  if (!visit.isFree || !version) return;
  log.select(newestLeaf(log, version));
  outbox.settle(log);
  visit.changed();
}
