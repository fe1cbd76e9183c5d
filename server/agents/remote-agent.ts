import { HeddleError, type AgentEvent, type RunAgentInput } from 'heddle';
import { DEFAULT_LIMITS, isRecord, roomForEchoes } from '#basics';
import {
  EVENT_STREAM,
  extensionsOf,
  isFromHeddle,
  readSse,
  warningNotice,
  WITHOUT_TIMEOUTS,
  withoutSystemMessage,
  withSystemMessage,
} from '#protocol';
import { RunJoiner } from '#intake';
import { traceHeaders } from '../support/tracing.js';
import type { Agent, AgentRunOptions } from './agent.js';
import { withoutInstructions } from './client-input.js';

/** Where a remote agent is, and what is passed on to it. */
export interface RemoteAgentOptions {
  /** An AG-UI endpoint. */
  readonly url: string;
  /** Sent with each run. None of the browser's headers are passed on, so a function can add the user's id. */
  readonly headers?:
    | Record<string, string>
    | ((run: AgentRunOptions) => Record<string, string> | Promise<Record<string, string>>);
  /** Passes on the browser's `system`, and its system and developer messages. Default `false`. */
  readonly allowClientSystem?: boolean;
  /** The names that a browser may send as `model`, which arrive as `forwardedProps.heddle.model`. */
  readonly models?: readonly string[];
  /** Characters in one event that it reads before it gives up. Default 8 Mi. */
  readonly maxEventSize?: number;
}

/**
 * An agent that lives behind any AG-UI endpoint.
 *
 * @example
 * createRuntime({ agents: { default: remoteAgent({ url: 'http://localhost:8000/agent' }) }, identify });
 */
export function remoteAgent(options: RemoteAgentOptions): Agent {
  const { url, headers, maxEventSize = DEFAULT_LIMITS.maxEventSize } = options;
  if (!URL.canParse(url) || !/^https?:/i.test(url)) {
    throw new HeddleError(
      'invalid',
      `An agent’s url must be like http://localhost:8000/agent, not "${url}".`,
    );
  }
  let hasWarned = false;
  return async function* (input, run) {
    const sent = new Headers(typeof headers === 'function' ? await headers(run) : headers);
    for (const [name, value] of Object.entries(traceHeaders())) if (!sent.has(name)) sent.set(name, value);
    sent.set('content-type', 'application/json');
    sent.set('accept', EVENT_STREAM);
    const body = JSON.stringify(permitted(input, options));
    const init = { ...WITHOUT_TIMEOUTS, method: 'POST', headers: sent, body, signal: run.signal };
    const response = await fetch(url, init).catch((cause: unknown) => {
      throw new HeddleError('unavailable', 'The runtime could not reach the agent. Try again.', { cause });
    });
    if (!response.ok) throw await refusal(response);
    if (extensionsOf(input).system && !options.allowClientSystem && !hasWarned) {
      hasWarned = true;
      yield warningNotice('remoteAgent ignored the browser’s `system`. Set allowClientSystem to pass it on.');
    }

    const batches = readSse(response, maxEventSize, roomForEchoes(body));
    const ready: AgentEvent[] = [];
    const runs = new RunJoiner(
      input.runId,
      (event) => ready.push(withoutEcho(event as AgentEvent)),
      batches.close,
    );
    try {
      for await (const values of batches) {
        for (const value of values) runs.push(value);
        for (const event of ready.splice(0)) yield event;
      }
    } catch (error) {
      // A connection that breaks after the run's end takes nothing from it.
      if (!runs.end()) throw error;
    } finally {
      runs.end();
    }
    yield* ready;
  };
}

const withoutEcho = (event: AgentEvent): AgentEvent =>
  event?.type === 'MESSAGES_SNAPSHOT' && Array.isArray(event.messages) && event.messages.every(isRecord)
    ? withoutSystemMessage(event)
    : event;

function permitted(
  input: RunAgentInput,
  { allowClientSystem, models = [] }: RemoteAgentOptions,
): RunAgentInput {
  const { system, model, ...others } = extensionsOf(input);
  const heddle = {
    ...others,
    ...(allowClientSystem && { system }),
    ...(model && models.includes(model) && { model }),
  };
  return withSystemMessage({
    ...(allowClientSystem ? input : withoutInstructions(input)),
    // Backends written before AG-UI 1.0 insist on this field.
    forwardedProps: isFromHeddle(input) ? { ...input.forwardedProps, heddle } : (input.forwardedProps ?? {}),
  });
}

/** The agent's own words are for the log alone: they may hold a stack trace. */
async function refusal(response: Response): Promise<HeddleError> {
  const { status } = response;
  const reader = response.body?.getReader();
  const start = await reader?.read().catch(() => undefined);
  void reader?.cancel().catch(() => {});
  const code = status === 429 ? 'rate-limited' : status > 501 ? 'unavailable' : 'run-failed';
  const cause = new TextDecoder().decode(start?.value).slice(0, 2000);
  return new HeddleError(code, `The agent answered HTTP ${status}. The server’s log has the details.`, {
    cause,
  });
}
