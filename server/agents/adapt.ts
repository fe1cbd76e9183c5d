import { HeddleError, type AgentEvent, type RunAgentInput } from 'heddle';
import { RunJoiner } from '#intake';
import { traceHeaders } from '../support/tracing.js';
import type { Agent } from './agent.js';
import { Inbox } from './inbox.js';

interface EventSource {
  subscribe(observer: { next(event: unknown): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

/** The part of `@ag-ui/client`'s `AbstractAgent` that a runtime uses. */
export interface AgUiAgent {
  run(input: never): EventSource;
  clone?(): unknown;
  abortRun?(): void;
}

/** An agent function, or any AG-UI `AbstractAgent`. */
export type AgentLike = Agent | AgUiAgent;

interface Runner {
  run(input: RunAgentInput): EventSource;
  abortRun?(): void;
  headers?: Record<string, string>;
  readonly middlewares?: readonly { run(input: RunAgentInput, next: Runner): EventSource }[];
}

export function toAgent(agent: AgentLike): Agent {
  if (typeof agent === 'function') return agent;
  if (typeof agent?.run !== 'function') {
    throw new HeddleError(
      'invalid',
      'An agent must be a function, such as modelAgent gives, or an AG-UI AbstractAgent.',
    );
  }
  return (input, { signal }) => {
    // An AbstractAgent holds one conversation, so each run gets its own copy.
    const { threadId, messages, state } = input;
    const copy: Runner = Object.assign((agent.clone?.() ?? Object.create(agent)) as Runner, {
      threadId,
      messages,
      state,
    });
    // An `HttpAgent` has these.
    if (copy.headers) copy.headers = { ...traceHeaders(), ...copy.headers };
    const chain = (copy.middlewares ?? []).reduceRight<Runner>(
      (next, middleware) =>
        Object.assign(Object.create(copy) as Runner, {
          run: (each: RunAgentInput) => middleware.run(each, next),
        }),
      copy,
    );
    const inbox = new Inbox<AgentEvent>(signal, () => {
      subscription.unsubscribe();
      runs.end();
      if (signal.aborted) copy.abortRun?.();
    });
    const end = (failure?: { readonly error: unknown }): void => inbox.end(runs.end() ? undefined : failure);
    const runs = new RunJoiner(input.runId, (event) => inbox.push(event as AgentEvent), end);
    const subscription = chain.run(input).subscribe({
      next: (event) => runs.push(event),
      error: (error) => end({ error }),
      complete: () => end(),
    });
    return inbox;
  };
}
