import { HeddleError, type AgentEvent, type Message, type RunAgentInput } from 'heddle';
import { eventTooLarge } from '#core';
import { Normalizer } from '#intake';
import type { Agent } from '../agents/agent.js';
import type { RunEnd, RunStart } from '../options.js';
import type { Services } from '../services.js';
import type { EventSink } from './sink.js';

export interface Job {
  readonly run: RunStart;
  readonly agent: Agent;
  readonly input: RunAgentInput;
  readonly history: readonly Message[];
  readonly sink: EventSink;
  /** Ends the run: as failed if its reason is a `HeddleError`, and otherwise as stopped. */
  readonly controller: AbortController;
}

const STATUSES = { success: 'finished', interrupt: 'interrupted', cancelled: 'cancelled' } as const;

/** Runs an agent into a sink, and resolves at the terminal event, which comes whatever the agent does. */
export function execute(
  { config, logger, options }: Services,
  { run, agent, input, history, sink, controller }: Job,
): Promise<void> {
  const { signal } = controller;
  const { maxEventSize, maxJsonDepth } = config.limits;
  const began = performance.now();
  const callHook = async (hook: () => unknown): Promise<void> => {
    try {
      await hook();
    } catch (error) {
      logger.error('A run hook failed.', { ...run, error });
    }
  };

  return new Promise((resolve) => {
    const emit = (event: AgentEvent): void => {
      const json = JSON.stringify(event);
      // The events that close an aborted run must get through, and a throw there would end the process.
      if (json.length > maxEventSize && !signal.aborted) {
        throw eventTooLarge(maxEventSize);
      }
      sink.write(event, json);
      if (event.type !== 'RUN_FINISHED' && event.type !== 'RUN_ERROR') return;
      const status: RunEnd['status'] =
        event.type === 'RUN_ERROR' ? 'failed' : STATUSES[event.outcome?.type ?? 'success'];
      void callHook(() =>
        options.onRunEnd?.({
          ...run,
          status,
          durationMs: performance.now() - began,
          usage: event.usage ?? [],
        }),
      );
      resolve();
    };
    const warn = ({ message }: { message: string }): void => logger.warn(message, { ...run });
    const normalizer = new Normalizer({ ...input, history, maxJsonDepth, emit, warn });
    const onAbort = (): void =>
      signal.reason instanceof HeddleError ? normalizer.fail(signal.reason) : normalizer.cancel();

    const pump = async (): Promise<void> => {
      for await (const event of agent(input, { signal, user: run.user })) {
        normalizer.push(event);
        if (normalizer.ended) return;
        if (sink.isFull) await sink.drained();
      }
      normalizer.close();
    };

    void callHook(() => options.onRunStart?.(run));
    if (signal.aborted) return onAbort();
    signal.addEventListener('abort', onAbort);
    pump().catch((error: unknown) => {
      if (signal.aborted) return;
      logger.error('The agent failed.', { ...run, error });
      controller.abort(
        error instanceof HeddleError
          ? error
          : new HeddleError('run-failed', 'The agent failed. The server’s log has the details.'),
      );
    });
  });
}
