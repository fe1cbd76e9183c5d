import { toHeddleError } from '../errors.js';
import { roomForEchoes } from '../limits.js';
import { openRun } from '../log/open-run.js';
import type { RunTree } from '../log/run-tree.js';
import { withoutSystemMessage } from '../protocol/extensions.js';
import { Normalizer } from '../protocol/normalizer.js';
import { RunJoiner } from '../protocol/run-joiner.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';
import type { EventFilter, Settings } from './backend.js';
import type { readSse } from './sse.js';

interface DirectRunOptions extends Settings {
  readonly log: RunTree;
  readonly filters: readonly EventFilter[];
  /** Stops the run. Once that has ended, it does nothing. */
  readonly signal: AbortSignal;
  readonly readSse: typeof readSse;
  send(input: RunAgentInput, signal: AbortSignal): Promise<Response>;
  /** Puts strict events in the log. */
  append(events: readonly AgentEvent[]): void;
}

/** Takes one run of a plain endpoint from its request to its end. It rejects only if the log has nothing of it. */
export async function runDirectly(
  request: RunAgentInput,
  { log, filters, signal, limits, warn, readSse, send, append }: DirectRunOptions,
): Promise<void> {
  const { opening, history, input, ending } = openRun(log, request);
  if (ending) return append([...opening, ending]);
  const connection = new AbortController();
  // The run enters the log with its first event, so a refused request leaves no trace and can be sent again.
  let pending = [...opening];
  const emit = (event: AgentEvent): void => {
    if (!filters.length) return void pending.push(withoutSystemMessage(event));
    let events: readonly AgentEvent[] = [withoutSystemMessage(event)];
    for (const filter of filters) events = events.flatMap(filter);
    pending.push(...events);
  };
  const normalizer = new Normalizer({ ...request, ...limits, history, emit, warn });
  const flush = (): void => {
    const events = pending;
    pending = [];
    if (normalizer.ended) signal.removeEventListener('abort', stop);
    if (events.length) append(events);
  };
  const stop = (): void => {
    connection.abort();
    normalizer.cancel();
    flush();
  };
  if (signal.aborted) return stop();
  signal.addEventListener('abort', stop);

  try {
    const response = await send(input, connection.signal);
    const hasFiles = history.some(({ content }) => Array.isArray(content));
    const batches = readSse(
      response,
      limits.maxEventSize,
      roomForEchoes(hasFiles ? JSON.stringify(input) : ''),
    );
    const runs = new RunJoiner(request.runId, (event) => normalizer.push(event), batches.close);
    try {
      for await (const values of batches) {
        for (const value of values) runs.push(value);
        flush();
        if (normalizer.ended) return;
      }
    } finally {
      runs.end();
    }
    normalizer.close();
  } catch (error) {
    if (!normalizer.ended && !log.node(request.runId)) {
      signal.removeEventListener('abort', stop);
      throw error;
    }
    normalizer.fail(toHeddleError(error, 'run-failed'));
  }
  flush();
}
