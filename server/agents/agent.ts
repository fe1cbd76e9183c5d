import type { AgentEvent, RunAgentInput } from 'heddle';

/** What a runtime tells an agent beside the request. */
export interface AgentRunOptions {
  /** Aborts when the run is stopped. */
  readonly signal: AbortSignal;
  /** The id that `identify` gave. */
  readonly user: string;
}

/**
 * Answers one run with AG-UI events. The runtime supplies `RUN_STARTED`. Throw a `HeddleError` to fail the
 * run with its message; any other error is logged, and the browser learns only that the run failed.
 *
 * @example
 * const echo: Agent = async function* ({ threadId, runId, messages }) {
 *   yield { type: 'TEXT_MESSAGE_CHUNK', delta: `You sent ${messages.length} messages.` };
 *   yield { type: 'RUN_FINISHED', threadId, runId };
 * };
 */
export type Agent = (input: RunAgentInput, options: AgentRunOptions) => AsyncIterable<AgentEvent>;
