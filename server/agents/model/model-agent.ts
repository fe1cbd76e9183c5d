import { HeddleError, type AgentEvent, type RunAgentInput } from 'heddle';
import { extensionsOf, predictStateEvent, warningNotice } from '#protocol';
import type { Agent, AgentRunOptions } from '../agent.js';
import { appRequestOf } from '../app-request.js';
import { vouchFor } from '../harmless.js';
import { RENDER_TOOL } from './a2ui/guide.js';
import { Surfaces } from './a2ui/surfaces.js';
import { renderTool } from './a2ui/tool.js';
import { configure, type Config } from './config.js';
import { deadline, limitsOf } from './deadlines.js';
import { Dialogue } from './dialogue.js';
import { answerApp } from './mcp/app-requests.js';
import type { ModelAgentOptions } from './options.js';
import { loadSdk } from './sdk.js';
import { takeSteps } from './steps.js';
import { clientInstructions } from './system-prompt.js';
import { ToolRunner } from './tool-runner.js';
import { isActive, listServerTools, openToolbox } from './toolbox.js';
import { targetOf } from './vendors/target.js';

const SYSTEM_IGNORED =
  "modelAgent ignored the browser's `system`, and any system messages. To heed them, set `allowClientSystem: true`.";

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
  const catalog = ephemeral ? undefined : config.a2ui?.catalogFor(input);
  const mayRender = !!catalog && isActive(config.settings.owned.activeTools, RENDER_TOOL);
  const prompts = [
    typeof prompt === 'function' ? await prompt(input, { signal, user }) : prompt,
    mayRender ? config.a2ui?.guide : undefined,
    ...(config.allowClientSystem ? clientInstructions(input) : []),
  ];
  // A run that belongs to no thread gets no server tools, so it cannot be held to a choice of one either.
  const settings = ephemeral
    ? { ...config.settings, passed: { ...config.settings.passed, toolChoice: undefined } }
    : config.settings;
  const servers = ephemeral ? undefined : await config.connect(options);
  const looseTools = new Map(await servers?.offer(options));
  if (mayRender) looseTools.set(RENDER_TOOL, renderTool(catalog, target.vendor));
  const toolbox = await openToolbox(sdk, {
    serverTools: ephemeral ? [] : listServerTools(config.tools),
    looseTools,
    clientTools: input.tools,
    activeTools: settings.owned.activeTools,
    strict: config.strictTools ?? (target.vendor.enforcesSchemas ? 'where-possible' : undefined),
    context: { signal, user, threadId: input.threadId },
  });

  const shared = { input, target, toolbox, settings, transcript: [...input.messages] };
  const runner = new ToolRunner({ ...shared, settings: settings.owned, user, onError });
  const dialogue = new Dialogue({ ...shared, sdk, runner, prompts, appendsChanges: config.appendsChanges });
  if (streamState.length && !ephemeral) yield predictStateEvent(streamState);
  const steps = takeSteps({ ...shared, dialogue, runner, maxSteps: config.maxSteps, signal });
  yield* catalog ? new Surfaces(catalog, shared.transcript, mayRender).addTo(steps) : steps;
}
