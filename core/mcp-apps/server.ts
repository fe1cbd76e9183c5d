// An app's way to its MCP server: a run that the agent's side answers by itself. It is ephemeral, so it neither enters
// the thread's log nor waits for the thread.
import { nanoid } from 'nanoid';
import type { ChatHome, ChatSession } from '../chat/chat.js';
import { HeddleError, messageOf } from '../errors.js';
import { createThreadId } from '../ids.js';
import { isRecord } from '../json/values.js';
import { memo } from '../memo.js';
import { readSse } from '../transport/sse.js';
import type { AppAddress } from './activity.js';
import { Lanes } from './lanes.js';

const REQUEST_SECONDS = 120;

/** Over HTTP/1.1 a browser has six connections to a host, and the chat needs two of them. */
const lanesOf = /* @__PURE__ */ memo((_: ChatHome): Lanes => new Lanes(4));

export interface ServerRequest {
  readonly method: string;
  readonly params?: unknown;
}

const noAnswer = (): HeddleError =>
  new HeddleError(
    'bad-response',
    'This agent does not pass on the requests of MCP Apps. It needs the MCP Apps middleware.',
  );

function answerIn({ result }: Record<string, unknown>): Record<string, unknown> {
  if (!isRecord(result)) throw noAnswer();
  const isFailure = 'error' in result && !result.content && !result.contents;
  if (isFailure) throw new HeddleError('run-failed', messageOf(result.error).replace(/^Error: /, ''));
  return result;
}

async function exchange(
  { home, agentId, registry }: ChatSession,
  proxied: object,
  signal: AbortSignal,
): Promise<Record<string, unknown>> {
  const forwardedProps = Object.assign({}, ...registry.entries().map((each) => each.forwardedProps), {
    heddle: { ephemeral: true },
    __proxiedMCPRequest: proxied,
  });
  const blank = { state: {}, messages: [], tools: [], context: [] };
  // A backend that keeps threads of its own must not take this for a turn in the user's.
  const input = { ...blank, threadId: createThreadId(), runId: nanoid(), forwardedProps };
  const response = await home.backend.runOnce(agentId, input, signal);
  for await (const events of readSse(response, home.settings.limits.maxEventSize)) {
    for (const event of events.filter(isRecord)) {
      if (event.type === 'RUN_FINISHED') return answerIn(event);
      if (event.type === 'RUN_ERROR') throw new HeddleError('run-failed', messageOf(event));
      // The request has reached a model, which would write on at the user's cost.
      if (/^(TEXT_MESSAGE|TOOL_CALL)_/.test(String(event.type))) throw noAnswer();
    }
  }
  throw new HeddleError('incomplete', 'The connection ended before the MCP server had answered.');
}

/** Gives the server's result, or throws its error. The time limit includes the wait for a connection. */
export async function askServer(
  chat: ChatSession,
  { serverHash, serverId }: AppAddress,
  { method, params }: ServerRequest,
  cancel: AbortSignal,
): Promise<Record<string, unknown>> {
  const timeout = AbortSignal.timeout(REQUEST_SECONDS * 1000);
  const signal = AbortSignal.any([cancel, timeout]);
  try {
    return await lanesOf(chat.home).run(() => {
      signal.throwIfAborted();
      return exchange(chat, { serverHash, serverId, method, params }, signal);
    });
  } catch (error) {
    if (!timeout.aborted) throw error;
    throw new HeddleError('timeout', `The MCP server did not answer within ${REQUEST_SECONDS} seconds.`);
  }
}
