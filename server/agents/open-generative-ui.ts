import type { AgentEvent, RunAgentInput, TokenUsage } from 'heddle';
import { nanoid } from 'nanoid';
import { DEFAULT_LIMITS, messageOf, tryParse, warnOnConsole } from '#basics';
import { ThreadLog } from '#log';
import { OPEN_UI_TOOL, openUiResult, openUiTool } from '#open-ui';
import {
  extensionsOf,
  interruptedResultId,
  toAgentHistory,
  toolErrorMetadata,
  USAGE_NOTICE,
  usageNotice,
  WARNING_NOTICE,
  type EventOf,
  type ToolCall,
} from '#protocol';
import { describeTool } from '#schema';
import { createOpenUiFilter, Normalizer, type NormalizerOptions } from '#intake';
import { toAgent, type AgentLike } from './adapt.js';
import type { Agent, AgentRunOptions } from './agent.js';
import { isHarmless, vouchFor } from './harmless.js';

/** The server's side of open generative UI. */
export interface OpenGenerativeUIAgentOptions {
  /** Appended to the tool's description: a house style, say, or the libraries to prefer. */
  readonly instructions?: string;
}

type Reading = Pick<NormalizerOptions, 'maxJsonDepth' | 'warn'>;
type Ending = EventOf<'RUN_FINISHED' | 'RUN_ERROR'>;

/**
 * Lets one agent write whole interfaces. The runtime's `openGenerativeUI` option does so for all of them.
 *
 * @example
 * createRuntime({ agents: { designer: withOpenGenerativeUI(modelAgent({ model })) }, identify });
 */
export function withOpenGenerativeUI(agent: AgentLike, options: OpenGenerativeUIAgentOptions = {}): Agent {
  return offerOpenUi(toAgent(agent), options, { ...DEFAULT_LIMITS, warn: warnOnConsole });
}

/** Applies a runtime's `openGenerativeUI` option to one of its agents. */
export function applyOpenUi(
  agent: Agent,
  given: boolean | OpenGenerativeUIAgentOptions | undefined,
  reading: Reading,
): Agent {
  return given ? offerOpenUi(agent, given === true ? {} : given, reading) : agent;
}

/**
 * The agent sees a client's tool. This stands in for that client: it answers the calls and asks the agent
 * again, all within one run, so the thread is whole whether or not a browser is watching.
 */
function offerOpenUi(agent: Agent, { instructions }: OpenGenerativeUIAgentOptions, reading: Reading): Agent {
  const { maxToolRounds } = DEFAULT_LIMITS;
  const offering: Agent = async function* (request, options) {
    if (extensionsOf(request).ephemeral) return yield* agent(request, options);
    const { threadId, runId } = request;
    const others = request.tools.filter(({ name }) => name !== OPEN_UI_TOOL);
    let input: RunAgentInput = { ...request, tools: [...others, describeTool(openUiTool(instructions))] };
    const usage: TokenUsage[] = [];
    yield { type: 'RUN_STARTED', threadId, runId };

    for (let round = 0; round < maxToolRounds; round++) {
      const { ending, log } = yield* ask(agent, input, options, reading, usage);
      usage.push(...(ending.usage ?? []));
      if (ending.usage) yield usageNotice([...usage]);
      const total = usage.length > 0 && { usage };
      if (ending.type === 'RUN_ERROR') return yield { ...ending, ...total };

      const open = (log?.run?.pendingToolCallIds ?? []).map((id) => log!.transcript.call(id)!);
      const own = open.filter((call) => call.function.name === OPEN_UI_TOOL);
      const results = own.map(answer);
      yield* results;
      const finished = { ...ending, runId, ...total };
      if (!log || !own.length || ending.outcome?.type === 'interrupt') return yield finished;
      // The browser answers the rest, and its follow-up is the agent's next turn.
      const pendingToolCallIds = open.filter((call) => !own.includes(call)).map(({ id }) => id);
      if (pendingToolCallIds.length)
        return yield { ...finished, outcome: { type: 'success', pendingToolCallIds } };

      const { resume: _, parentRunId: __, ...rest } = input;
      const answers = results.map(({ messageId: id, toolCallId, content, metadata }) => ({
        id,
        role: 'tool' as const,
        toolCallId,
        content,
        ...(metadata && { error: content as string }),
      }));
      input = {
        ...rest,
        runId: nanoid(),
        state: log.state ?? {},
        messages: toAgentHistory([...log.messages, ...answers]),
      };
    }
    const message = `The agent was still writing interfaces after ${maxToolRounds} rounds.`;
    yield { type: 'RUN_ERROR', code: 'limit', message, ...(usage.length > 0 && { usage }) };
  };
  return isHarmless(agent) ? vouchFor(offering) : offering;
}

/**
 * Gives one reply's events, all but the last. If the reply has an interface, it is returned as a log too.
 *
 * @param spent What the run's earlier replies used.
 */
async function* ask(
  agent: Agent,
  input: RunAgentInput,
  options: AgentRunOptions,
  { maxJsonDepth, warn }: Reading,
  spent: readonly TokenUsage[],
): AsyncGenerator<AgentEvent, { ending: Ending; log?: ThreadLog }> {
  const { threadId, runId } = input;
  const filter = createOpenUiFilter();
  const events: AgentEvent[] = [];
  const emit = (event: AgentEvent): void => void events.push(...filter(event));
  // A call with only a stand-in for its result may yet get the real one.
  const history = input.messages.filter(
    (each) => each.role !== 'tool' || each.id !== interruptedResultId(each.toolCallId),
  );
  const normalizer = new Normalizer({ ...input, history, maxJsonDepth, emit, warn });
  let sent = 0;
  // Each reply gets its own signal, so that the listeners of many do not pile up on the run's.
  const signal = AbortSignal.any([options.signal]);
  for await (const event of agent({ ...input, messages: [...input.messages] }, { ...options, signal })) {
    const notice = event.type === 'CUSTOM' ? event : undefined;
    // Notices are for the reader of the whole run, who must have them if it is stopped.
    if (notice?.name === USAGE_NOTICE) yield usageNotice([...spent, ...(notice.value as TokenUsage[])]);
    if (notice?.name === WARNING_NOTICE) yield notice;
    else normalizer.push(event);
    if (normalizer.ended) break;
    while (sent < events.length) yield events[sent++]!;
  }
  normalizer.close();
  yield* events.slice(sent, -1);

  const ending = events.at(-1) as Ending;
  if (!events.some(({ type }) => type === 'ACTIVITY_SNAPSHOT')) return { ending };
  // The runtime folds the same events, and has warned of whatever is wrong with them.
  const log = new ThreadLog(() => {});
  log.apply({ type: 'RUN_STARTED', threadId, runId, input });
  for (const event of events) log.apply(event);
  return { ending, log };
}

function answer({ id: toolCallId, function: call }: ToolCall): EventOf<'TOOL_CALL_RESULT'> {
  const result = { type: 'TOOL_CALL_RESULT', messageId: nanoid(), toolCallId } as const;
  try {
    return { ...result, content: openUiResult(tryParse(call.arguments)) };
  } catch (error) {
    return { ...result, content: messageOf(error), metadata: toolErrorMetadata(messageOf(error)) };
  }
}
