import { AsyncResource } from 'node:async_hooks';
import { HeddleError, type AgentEvent, type Message, type RunAgentInput } from 'heddle';
import { eventTooLarge, roomForEchoes } from '#basics';
import { Normalizer } from '#intake';
import type { Agent } from '../agents/agent.js';
import { withHost } from '../agents/host.js';
import type { RunEnd, RunStart, RuntimeOptions } from '../options.js';
import type { Dependencies } from '../wiring/dependencies.js';
import { messagesForTrace, Traced } from '../support/tracing.js';
import type { EventSink } from './sink.js';

export interface Job {
  readonly run: RunStart;
  readonly agent: Agent;
  readonly input: RunAgentInput;
  readonly history: readonly Message[];
  readonly sink: EventSink;
  /** Ends the run: as failed if its reason is a `HeddleError`, and otherwise as stopped. */
  readonly controller: AbortController;
  /** By default the runtime's. */
  readonly hooks?: Pick<RuntimeOptions, 'onRunStart' | 'onRunEnd'>;
}

const STATUSES = { success: 'finished', interrupt: 'interrupted', cancelled: 'cancelled' } as const;

/** Runs an agent into a sink, and resolves at the terminal event, which comes whatever the agent does. */
export function execute(
  { config, logger, options, afterwork, host }: Dependencies,
  { run, agent, input, history, sink, controller, hooks = options }: Job,
): Promise<void> {
  const { signal } = controller;
  const { maxEventSize, maxJsonDepth, maxRunSize } = config.limits;
  const traced = new Traced(
    'invoke_agent',
    run.agentId,
    {
      'gen_ai.provider.name': 'heddle',
      'gen_ai.agent.name': run.agentId,
      'gen_ai.conversation.id': run.threadId,
      'heddle.run.id': run.runId,
    },
    !!options.traceContent,
  );
  traced.setContent('gen_ai.input.messages', () => messagesForTrace(input.messages));
  let room: number | undefined;
  const checkSize = (size: number, isTerminal: boolean): void => {
    if (size > maxEventSize && size > maxEventSize + (room ??= roomForEchoes(JSON.stringify(input))))
      throw eventTooLarge(maxEventSize);
    if (!isTerminal && (sink.size ?? 0) > maxRunSize)
      throw new HeddleError(
        'limit',
        `The run grew past ${maxRunSize} characters (maxRunSize), and was ended.`,
      );
  };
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
      const isTerminal = event.type === 'RUN_FINISHED' || event.type === 'RUN_ERROR';
      if (!signal.aborted) checkSize(json.length, isTerminal);
      sink.write(event, json);
      if (!isTerminal) return;
      const status: RunEnd['status'] =
        event.type === 'RUN_ERROR' ? 'failed' : STATUSES[event.outcome?.type ?? 'success'];
      const total = (key: 'inputTokens' | 'outputTokens'): number | undefined =>
        event.usage?.reduce((sum, each) => sum + (each[key] ?? 0), 0);
      traced.set({
        'heddle.run.status': status,
        'gen_ai.usage.input_tokens': total('inputTokens'),
        'gen_ai.usage.output_tokens': total('outputTokens'),
      });
      traced.end(event.type === 'RUN_ERROR' ? (event.code ?? 'run-failed') : undefined);
      const hook = callHook(() =>
        hooks.onRunEnd?.({
          ...run,
          status,
          durationMs: performance.now() - began,
          usage: event.usage ?? [],
        }),
      );
      afterwork.add(hook);
      resolve();
    };
    const warn = ({ message }: { message: string }): void => logger.warn(message, { ...run });
    const normalizer = new Normalizer({
      ...input,
      threadId: run.threadId ?? input.threadId,
      history,
      maxJsonDepth,
      emit,
      warn,
    });
    // A stop comes from another request, and what follows it is still this one's work.
    const onAbort = AsyncResource.bind((): void =>
      signal.reason instanceof HeddleError ? normalizer.fail(signal.reason) : normalizer.cancel(),
    );

    const pump = async (): Promise<void> => {
      for await (const event of agent(input, withHost({ signal, user: run.user }, host))) {
        normalizer.push(event);
        if (normalizer.ended) return;
        if (sink.isFull) await sink.drained();
      }
      normalizer.close();
    };

    void callHook(() => hooks.onRunStart?.(run));
    if (signal.aborted) return onAbort();
    signal.addEventListener('abort', onAbort);
    traced.within(pump).catch((error: unknown) => {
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
