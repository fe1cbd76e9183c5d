import { HeddleError } from 'heddle';
import { RENDER_TOOL } from './a2ui/guide.js';
import { A2uiOffer } from './a2ui/offer.js';
import { connectorFor, type Connector } from './mcp/connector.js';
import { readServers } from './mcp/options.js';
import type { ModelAgentOptions } from './options.js';
import { readSettings, type Settings } from './settings.js';
import { listServerTools, runsHere } from './toolbox.js';

const DEFAULT_MAX_STEPS = 20;

/** The options, checked and with their defaults. */
export interface Config
  extends
    Pick<ModelAgentOptions, 'model' | 'prompt' | 'tools' | 'strictTools' | 'onError'>,
    Required<Pick<ModelAgentOptions, 'models' | 'maxSteps' | 'allowClientSystem' | 'streamState'>> {
  readonly connect: Connector;
  readonly a2ui: A2uiOffer | undefined;
  readonly appendsChanges: boolean;
  readonly settings: Settings;
}

/** Bad options fail now, and not at the first message. */
export function configure({
  model,
  models = {},
  prompt,
  tools,
  mcpServers = {},
  a2ui,
  maxSteps = DEFAULT_MAX_STEPS,
  allowClientSystem = false,
  streamState = [],
  strictTools,
  contextUpdates = 'append',
  onError,
  ...rest
}: ModelAgentOptions): Config {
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
  const names = new Set(own.map(([name]) => name));
  if (a2ui && names.has(RENDER_TOOL))
    throw new HeddleError('invalid', `\`a2ui\` brings a tool named "${RENDER_TOOL}". Rename yours.`);
  if (a2ui) names.add(RENDER_TOOL);
  const servers = readServers(mcpServers);
  const settings = readSettings(rest, own.some(runsHere) || servers.length > 0 || !!a2ui);
  const appendsChanges = contextUpdates === 'append';
  return {
    model,
    models,
    prompt,
    tools,
    connect: connectorFor(servers, names),
    a2ui: a2ui ? new A2uiOffer(a2ui === true ? {} : a2ui) : undefined,
    maxSteps,
    allowClientSystem,
    streamState,
    strictTools,
    appendsChanges,
    onError,
    settings,
  };
}
