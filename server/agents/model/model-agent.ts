import type { LanguageModel } from 'ai';
import { HeddleError, type AgentEvent, type RunAgentInput, type StateStream } from 'heddle';
import { extensionsOf, predictStateEvent, warningNotice } from '#protocol';
import type { Agent, AgentRunOptions } from '../agent.js';
import { appRequestOf } from '../app-request.js';
import { vouchFor } from '../harmless.js';
import { deadline, limitsOf } from './deadlines.js';
import { Dialogue } from './dialogue.js';
import { answerApp } from './mcp/app-requests.js';
import { connectorFor } from './mcp/connector.js';
import { readServers, type McpServerOptions } from './mcp/options.js';
import { loadSdk } from './sdk.js';
import { readSettings, type ModelSettings } from './settings.js';
import { takeSteps } from './steps.js';
import { clientInstructions } from './system-prompt.js';
import { ToolRunner } from './tool-runner.js';
import { listServerTools, openToolbox, runsHere, type ServerTools } from './toolbox.js';
import { targetOf } from './vendors/target.js';

const DEFAULT_MAX_STEPS = 20;

const SYSTEM_IGNORED =
  "modelAgent ignored the browser's `system`, and any system messages. To heed them, set `allowClientSystem: true`.";

/** How `modelAgent` answers. The AI SDK's call settings, such as `temperature`, pass through. */
export interface ModelAgentOptions extends ModelSettings {
  /** A model from any AI SDK provider. */
  readonly model: LanguageModel;
  /** The system prompt, or a function that gives it for each run. */
  readonly prompt?: string | ((input: RunAgentInput, options: AgentRunOptions) => string | Promise<string>);
  /** Tools that run on the server: an AI SDK tool set, or an array of such sets and `defineServerTool`s. */
  readonly tools?: ServerTools;
  /** MCP servers whose tools and apps the agent uses, by id (`npm install @modelcontextprotocol/client@2`). */
  readonly mcpServers?: Readonly<Record<string, McpServerOptions>>;
  /** The most model requests in one run. Default: 20. */
  readonly maxSteps?: number;
  /** Lets the browser add instructions, through `system` or as system and developer messages. Default: false. */
  readonly allowClientSystem?: boolean;
  /** The models that a browser may choose, by the name that it sends as `model`. */
  readonly models?: Readonly<Record<string, LanguageModel>>;
  /** Tool arguments to copy into the shared state while they stream. */
  readonly streamState?: readonly StateStream[];
  /** Sends tool schemas in strict mode. By default OpenAI's models get it for each schema that it can express. */
  readonly strictTools?: boolean;
  /**
   * How the model learns that the context or the state has changed. `append` adds a note to the conversation, which
   * keeps prompt caches and Claude's thinking valid, and stores the note in the thread. `replace` rewrites the system
   * prompt, and stores nothing. Default: `append`.
   */
  readonly contextUpdates?: 'append' | 'replace';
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
  const config = configure(options);
  const warned = new Set<string>();

  return vouchFor(async function* (input, given) {
    const { signal } = given;
    const { threadId, runId } = input;
    // However the run ends, the model request and the handlers end with it.
    const ended = new AbortController();
    const { totalMs } = limitsOf(config.settings.owned.timeout);
    try {
      yield { type: 'RUN_STARTED', threadId, runId };
      const options = {
        ...given,
        signal: deadline(AbortSignal.any([signal, ended.signal]), totalMs, 'The run'),
      };
      if (appRequestOf(input))
        return yield { type: 'RUN_FINISHED', threadId, runId, result: await relay(config, input, options) };
      for (const warning of warningsOf(config, input)) {
        if (warned.has(warning)) continue;
        warned.add(warning);
        yield warningNotice(warning);
      }
      yield* run(config, input, options);
    } catch (error) {
      if (!signal.aborted) throw error;
      yield { type: 'RUN_FINISHED', threadId, runId, outcome: { type: 'cancelled' } };
    } finally {
      ended.abort();
    }
  });
}

type Config = ReturnType<typeof configure>;

/** Bad options fail now, and not at the first message. */
function configure({
  model,
  models = {},
  prompt,
  tools,
  mcpServers = {},
  maxSteps = DEFAULT_MAX_STEPS,
  allowClientSystem = false,
  streamState = [],
  strictTools,
  contextUpdates = 'append',
  onError,
  ...rest
}: ModelAgentOptions) {
  if (!model) throw new HeddleError('invalid', 'modelAgent needs a `model` from an AI SDK provider.');
  if (!Number.isInteger(maxSteps) || maxSteps < 1)
    throw new HeddleError('invalid', `maxSteps must be a whole number from 1 up, not ${maxSteps}.`);
  if (prompt && typeof prompt === 'object')
    throw new HeddleError(
      'invalid',
      "modelAgent's `prompt` is the system prompt: a string, or a function that gives one.",
    );
  if (contextUpdates !== 'append' && contextUpdates !== 'replace')
    throw new HeddleError(
      'invalid',
      `contextUpdates must be "append" or "replace", not "${contextUpdates}".`,
    );
  const own = listServerTools(tools);
  const servers = readServers(mcpServers);
  const settings = readSettings(rest, own.some(runsHere) || servers.length > 0);
  const appendsChanges = contextUpdates === 'append';
  return {
    model,
    models,
    prompt,
    tools,
    connect: connectorFor(servers, new Set(own.map(([name]) => name))),
    maxSteps,
    allowClientSystem,
    streamState,
    strictTools,
    appendsChanges,
    onError,
    settings,
  };
}

function warningsOf({ settings, allowClientSystem }: Config, input: RunAgentInput): string[] {
  return [
    ...settings.unknown.map(
      (name) => `modelAgent does not know the option \`${name}\`. It goes to each request as it is.`,
    ),
    ...(!allowClientSystem && clientInstructions(input).length ? [SYSTEM_IGNORED] : []),
  ];
}

/** The answer to an MCP App's request. The model has no part in it. */
async function relay(config: Config, input: RunAgentInput, run: AgentRunOptions): Promise<unknown> {
  try {
    const servers = await config.connect(run);
    const settings = config.settings.owned;
    return await answerApp(appRequestOf(input), { servers, settings, run, threadId: input.threadId });
  } catch (error) {
    if (error instanceof HeddleError) return { error: error.message };
    throw error;
  }
}

async function* run(
  config: Config,
  input: RunAgentInput,
  options: AgentRunOptions,
): AsyncGenerator<AgentEvent, void> {
  const { signal, user } = options;
  const { prompt, streamState, onError = console.error } = config;
  const { model: choice, ephemeral } = extensionsOf(input);
  const sdk = await loadSdk('modelAgent');
  const target = await targetOf(
    Object.entries(config.models).find(([name]) => name === choice)?.[1] ?? config.model,
  );
  const prompts = [
    typeof prompt === 'function' ? await prompt(input, { signal, user }) : prompt,
    ...(config.allowClientSystem ? clientInstructions(input) : []),
  ];
  // A run that belongs to no thread gets no server tools, so it cannot be held to a choice of one either.
  const settings = ephemeral
    ? { ...config.settings, passed: { ...config.settings.passed, toolChoice: undefined } }
    : config.settings;
  const servers = ephemeral ? undefined : await config.connect(options);
  const toolbox = await openToolbox(sdk, {
    serverTools: ephemeral ? [] : listServerTools(config.tools),
    looseTools: (await servers?.offer(options)) ?? new Map(),
    clientTools: input.tools,
    activeTools: settings.owned.activeTools,
    strict: config.strictTools ?? (target.vendor.enforcesSchemas ? 'where-possible' : undefined),
    context: { signal, user, threadId: input.threadId },
  });

  const shared = { input, target, toolbox, settings, transcript: [...input.messages] };
  const runner = new ToolRunner({ ...shared, settings: settings.owned, user, onError });
  const dialogue = new Dialogue({ ...shared, sdk, runner, prompts, appendsChanges: config.appendsChanges });
  if (streamState.length && !ephemeral) yield predictStateEvent(streamState);
  yield* takeSteps({ ...shared, dialogue, runner, maxSteps: config.maxSteps, signal });
}
