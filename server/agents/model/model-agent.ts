import type { LanguageModel, ModelMessage } from 'ai';
import {
  HeddleError,
  type AgentEvent,
  type Message,
  type RunAgentInput,
  type StateStream,
  type TokenUsage,
} from 'heddle';
import { extensionsOf, isRecord, predictStateEvent } from '#core';
import type { Agent, AgentRunOptions } from '../agent.js';
import { vouchFor } from '../harmless.js';
import { decisionsOf } from './approvals.js';
import { toModelMessages } from './history.js';
import { answer, failed, Reply } from './reply.js';
import { request, type ModelSettings } from './request.js';
import { loadSdk } from './sdk.js';
import { systemPrompt } from './system-prompt.js';
import { ToolRunner } from './tool-runner.js';
import { listServerTools, openToolbox, type ServerTools } from './toolbox.js';
import { addUsage } from './usage.js';
import { isOpenAi, urlSupportOf } from './vendors.js';

const DEFAULT_MAX_STEPS = 20;

/** How `modelAgent` answers. The AI SDK's call settings, such as `temperature`, pass through. */
export interface ModelAgentOptions extends ModelSettings {
  /** A model from any AI SDK provider. */
  readonly model: LanguageModel;
  /** The system prompt, or a function that gives it for each run. */
  readonly prompt?: string | ((input: RunAgentInput, options: AgentRunOptions) => string | Promise<string>);
  /** Tools that run on the server: an AI SDK tool set, or an array of such sets and `defineServerTool`s. */
  readonly tools?: ServerTools;
  /** The most model requests in one run. Default: 20. */
  readonly maxSteps?: number;
  /** Lets the browser add instructions, through `system` or as system and developer messages. Default: false. */
  readonly allowClientSystem?: boolean;
  /** The models that a browser may choose, by the name that it sends as `model`. */
  readonly models?: Readonly<Record<string, LanguageModel>>;
  /** Tool arguments to copy into the shared state while they stream. */
  readonly streamState?: readonly StateStream[];
  /** Sends tool schemas in strict mode. Default: true for OpenAI's models. */
  readonly strictTools?: boolean;
  /** Gets what a tool throws, unless it is a `HeddleError`. Default: `console.error`. */
  readonly onError?: (error: unknown) => void;
}

/**
 * An agent that answers with a language model, through the AI SDK (`npm install ai@6`).
 *
 * @example
 * const agent = modelAgent({ model: openai('gpt-5'), prompt: 'You run a smart home.', tools: [listLights] });
 */
export function modelAgent(options: ModelAgentOptions): Agent {
  const { model, maxSteps = DEFAULT_MAX_STEPS, tools } = options;
  if (!model) throw new HeddleError('invalid', 'modelAgent needs a `model` from an AI SDK provider.');
  if (!Number.isInteger(maxSteps) || maxSteps < 1)
    throw new HeddleError('invalid', `maxSteps must be a whole number from 1 up, not ${maxSteps}.`);
  // Two tools of one name fail now, not at the first message.
  listServerTools(tools);

  return vouchFor(async function* (input, { signal, user }) {
    // However the run ends, the model request and the handlers end with it.
    const ended = new AbortController();
    try {
      yield* run(options, input, { user, signal: AbortSignal.any([signal, ended.signal]) });
    } catch (error) {
      if (!signal.aborted) throw error;
      yield {
        type: 'RUN_FINISHED',
        threadId: input.threadId,
        runId: input.runId,
        outcome: { type: 'cancelled' },
      };
    } finally {
      ended.abort();
    }
  });
}

async function* run(
  options: ModelAgentOptions,
  input: RunAgentInput,
  { signal, user }: AgentRunOptions,
): AsyncGenerator<AgentEvent, void> {
  const {
    model: defaultModel,
    models = {},
    prompt: givenPrompt,
    tools,
    maxSteps = DEFAULT_MAX_STEPS,
    allowClientSystem = false,
    streamState = [],
    strictTools,
    onError = console.error,
    ...settings
  } = options;
  const { threadId, runId } = input;
  const asked = extensionsOf(input);
  yield { type: 'RUN_STARTED', threadId, runId };

  const sdk = await loadSdk('modelAgent');
  const model = Object.entries(models).find(([name]) => name === asked.model)?.[1] ?? defaultModel;
  const opensUrl = await urlSupportOf(model);
  const prompt = typeof givenPrompt === 'function' ? await givenPrompt(input, { signal, user }) : givenPrompt;
  const responseSchema = isRecord(asked.responseSchema) ? asked.responseSchema : undefined;
  const toolbox = await openToolbox(sdk, {
    serverTools: asked.ephemeral ? [] : listServerTools(tools),
    clientTools: input.tools,
    strict: strictTools ?? (isOpenAi(model) || undefined),
    context: { signal, user, threadId },
  });

  const transcript: Message[] = [...input.messages];
  const history = (): ModelMessage[] => toModelMessages(transcript, opensUrl);
  const runner = new ToolRunner({ input, toolbox, transcript, signal, user, onError });

  if (streamState.length && !asked.ephemeral) yield predictStateEvent(streamState);
  const decisions = await decisionsOf(input);
  if (decisions.length) yield* runner.settle(decisions, history());
  if (asked.messageFollows) return yield { type: 'RUN_FINISHED', threadId, runId };

  let total: TokenUsage | undefined;
  const fail = ({ code, message }: HeddleError): AgentEvent => ({
    type: 'RUN_ERROR',
    code,
    message,
    usage: total && [total],
  });

  for (let step = 0; step < maxSteps; step++) {
    const messages = history();
    const enforcesSchema = isOpenAi(model);
    const system = systemPrompt({ input, prompt, state: runner.state, allowClientSystem, enforcesSchema });
    const reply = new Reply(transcript);
    const ending = yield* request(
      sdk,
      { model, settings, system, messages, toolbox, responseSchema, signal },
      reply,
    );
    total = addUsage(total, model, ending.usage);

    if (ending.problem) {
      // With a result, the call cannot be run later from the browser either.
      const outcome = failed('The reply was cut off, so this call did not run.');
      for (const { id } of reply.calls) yield answer(transcript, id, outcome);
      return yield fail(ending.problem);
    }

    const requests = reply.calls.map((call) => ({ call }));
    const { interrupts, pendingToolCallIds } = yield* runner.settle(requests, messages);
    const finished = { type: 'RUN_FINISHED', threadId, runId, usage: [total] } satisfies AgentEvent;
    if (interrupts.length) return yield { ...finished, outcome: { type: 'interrupt', interrupts } };
    if (pendingToolCallIds.length)
      return yield { ...finished, outcome: { type: 'success', pendingToolCallIds } };
    if (!requests.length) return yield { ...finished, outcome: { type: 'success' } };
  }
  yield fail(
    new HeddleError('limit', `The model was still calling tools after ${maxSteps} steps (maxSteps).`),
  );
}
