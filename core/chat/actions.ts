import { toHeddleError } from '../errors.js';
import { toolResult } from '../tools/answers.js';
import { check, copyOf, toMessage, toUserMessage } from './input.js';
import type { Request } from './machine/types.js';
import type { ChatActions, DraftActions } from './types.js';
import type { Visit } from './visit.js';

/** Turns the user's actions into inputs, each for the visit that is open when it is called. */
export function createActions(visit: () => Visit): Omit<ChatActions, 'switchThread' | keyof DraftActions> {
  /** Wrong input becomes the chat's error, as any failure does. */
  async function attempt(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      visit().fail(toHeddleError(error, 'invalid'));
    }
  }
  const request = (make: () => Request | undefined): Promise<void> => attempt(() => visit().request(make()));

  /** An id that names nothing may only be stale, so it is worth a warning and no more. */
  function known(id: string): string {
    check(typeof id === 'string', 'This action takes an id, which is a string.');
    const { settings } = visit().options;
    if (!visit().has(id))
      settings.warn({ code: 'usage', message: `The thread has nothing with the id "${id}".` });
    return id;
  }

  return {
    send: (content, options) =>
      request(() => {
        const message = toUserMessage(content, options);
        return message && { type: 'send', message };
      }),
    runAgent: (options) =>
      request(() => {
        check(typeof options !== 'string', 'runAgent takes no message. To send one, call send().');
        return { type: 'runAgent', options: copyOf(options?.forwardedProps ?? {}, 'forwardedProps') };
      }),
    addMessage: (message) =>
      request(() => ({ type: 'add', message: { ...toMessage(message), appendOnly: true } })),
    edit: (messageId, content) =>
      request(() => {
        const message = toUserMessage(content);
        return message && { type: 'edit', messageId: known(messageId), message };
      }),
    // As an event handler, this gets an event for an id.
    regenerate: (messageId) =>
      request(() => ({ type: 'regenerate', ...(isGiven(messageId) && { messageId: known(messageId) }) })),
    retry: () => visit().request({ type: 'retry' }),
    resume: (id, payload) =>
      request(() => ({
        type: 'answer',
        entry: { interruptId: known(id), status: 'resolved', ...(payload != null && { payload }) },
      })),
    decline: (id) =>
      request(() => ({ type: 'answer', entry: { interruptId: known(id), status: 'cancelled' } })),
    respond: (id, result) =>
      request(() => {
        const { log, tools } = visit().facts;
        const name = log.transcript.call(known(id))?.function.name;
        const tool = tools.find((each) => each.name === name);
        return { type: 'respond', result: toolResult(id, result, tool) };
      }),
    runToolCall: (id) => request(() => ({ type: 'runToolCall', toolCallId: known(id) })),
    stop: () => visit().dispatch({ type: 'stop' }),
    selectBranch: (messageId, index) =>
      void attempt(() => visit().dispatch({ type: 'selectBranch', messageId: known(messageId), index })),
    setState: (next) => visit().setState(typeof next === 'function' ? next(visit().sharedState) : next),
    rate: (messageId, rating, comment) =>
      attempt(() => {
        check(!rating || rating === 'up' || rating === 'down', 'A rating is "up", "down" or null.');
        return visit().rate(known(messageId), rating ? { rating, ...(comment && { comment }) } : undefined);
      }),
    erase: (messageId) => attempt(() => visit().erase(known(messageId))),
  };
}

const isGiven = (id: string | undefined): id is string => id !== undefined && typeof id !== 'object';
