import type { ProviderMetadata, streamText, SystemModelMessage } from 'ai';
import { HeddleError } from 'heddle';
import { limitsOf, type Timeout } from './deadlines.js';
import { checkToolApproval, type ToolApproval } from './tool-approval.js';

// `streamText` expects to run the tools and the loop, which we do. So each of its options is in one of four groups.

/** These concern one request, and go to each as they are. */
const PASSED = [
  'maxOutputTokens',
  'temperature',
  'topP',
  'topK',
  'presencePenalty',
  'frequencyPenalty',
  'stopSequences',
  'seed',
  'reasoning',
  'maxRetries',
  'streamRetries',
  'headers',
  'providerOptions',
  'toolChoice',
  'toolOrder',
  'allowSystemInMessages',
  'runtimeContext',
  'include',
  'experimental_include',
  'includeRawChunks',
  'experimental_transform',
  'onWarning',
  'onLanguageModelCallStart',
  'experimental_onLanguageModelCallStart',
  'onLanguageModelCallEnd',
  'experimental_onLanguageModelCallEnd',
] as const;

/** These watch the SDK's loop. Without server tools a run is one request, and they miss nothing. */
const OBSERVERS = [
  'telemetry',
  'experimental_telemetry',
  'onChunk',
  'onStart',
  'experimental_onStart',
  'onStepStart',
  'experimental_onStepStart',
  'onStepEnd',
  'onStepFinish',
  'onStepError',
  'onEnd',
  'onFinish',
  'onAbort',
] as const;

const IN_HANDLER = "Do that in the tool's handler.";
const OWN_CONTEXT = "A tool gets the run's context; give it anything else through a closure.";

/** These steer that loop, or the tools in it. With server tools they are refused, with this advice. */
const STEERING: Readonly<Record<string, string>> = {
  stopWhen: 'Use `maxSteps`.',
  prepareStep: 'Use a `prompt` function, or wrap the model in middleware.',
  toolCallConcurrency: 'The calls of one reply run side by side.',
  toolsContext: OWN_CONTEXT,
  experimental_context: OWN_CONTEXT,
  experimental_sandbox: OWN_CONTEXT,
  onToolExecutionStart: IN_HANDLER,
  onToolExecutionEnd: IN_HANDLER,
  experimental_onToolCallStart: IN_HANDLER,
  experimental_onToolCallFinish: IN_HANDLER,
};

const ASKS_AGAIN = 'The model is told what is wrong with a call, and can make it again.';
const FROM_BROWSER = "The browser's components, or its completion's schema, give the format.";

/** These are always refused. */
const REFUSED: Readonly<Record<string, string>> = {
  messages: 'The thread gives the messages.',
  abortSignal: 'A run ends when it is stopped, or at its `timeout`.',
  output: FROM_BROWSER,
  experimental_output: FROM_BROWSER,
  repairToolCall: ASKS_AGAIN,
  experimental_repairToolCall: ASKS_AGAIN,
  experimental_refineToolInput: "Transform the arguments in the tool's schema.",
  experimental_download: 'The server never downloads a URL that a browser gives.',
  experimental_toolApprovalSecret: 'The runtime checks each approval itself.',
  experimental_toolCallers: "Set a tool's callers in its `providerOptions`.",
  experimental_steering: 'A message that is sent during a run waits for the next one.',
  _internal: "It is the AI SDK's own.",
};

type SdkOptions = Parameters<typeof streamText>[0];
/** Those of the named options that the installed version has. */
type Installed<Names extends readonly string[]> = Partial<
  Pick<SdkOptions, Extract<keyof SdkOptions, Names[number]>>
>;

export type Instructions = string | SystemModelMessage | SystemModelMessage[];

/** The AI SDK's telemetry and callbacks. */
export type Observers = Installed<typeof OBSERVERS>;

/** The AI SDK's options that we carry out ourselves, with either of its versions. */
export interface OwnedSettings {
  /** The start of the system prompt, before `prompt`. */
  instructions?: Instructions;
  /** The only tools that are offered, and that may run. It covers the browser's tools too. */
  activeTools?: readonly string[];
  /** Which calls run, are denied or wait for the user. A rule overrides the tool's own `needsApproval`. */
  toolApproval?: ToolApproval;
  timeout?: Timeout;
}

/** The AI SDK's settings, such as `temperature`, `maxOutputTokens` and `providerOptions`. */
export interface ModelSettings extends Installed<typeof PASSED>, OwnedSettings {
  /** Telemetry and callbacks for each request to the model. They see no server tool run. */
  eachRequest?: Observers;
}

export interface Settings {
  readonly owned: OwnedSettings;
  /** For `streamText`. */
  readonly passed: { readonly providerOptions?: ProviderMetadata; readonly toolChoice?: unknown };
  /** The names of options that no version which we know has. They are passed on too. */
  readonly unknown: readonly string[];
}

/** @throws An `invalid` error that names any option which would only half work. */
export function readSettings(given: ModelSettings, hasServerTools: boolean): Settings {
  const {
    system,
    instructions = system,
    experimental_activeTools,
    activeTools = experimental_activeTools,
    toolApproval,
    timeout,
    eachRequest = {},
    ...rest
  } = given as ModelSettings & { system?: Instructions; experimental_activeTools?: string[] };
  const names = namesIn(rest);
  for (const name of names) {
    if (Object.hasOwn(REFUSED, name)) refuse(`\`${name}\`. ${REFUSED[name]}`);
    const advice = isIn(OBSERVERS, name)
      ? 'It would miss their calls. To watch each request to the model, move it into `eachRequest`.'
      : Object.hasOwn(STEERING, name) && STEERING[name];
    if (hasServerTools && advice) refuse(`\`${name}\` beside server tools, which it runs itself. ${advice}`);
  }
  for (const name of namesIn(eachRequest))
    if (!isIn(OBSERVERS, name))
      refuse(`\`${name}\` in \`eachRequest\`, which is for telemetry and callbacks.`);
  if (activeTools != null && !Array.isArray(activeTools))
    refuse('`activeTools` that is not an array of names.');
  checkToolApproval(toolApproval);
  checkTimeout(timeout);

  const { runtimeContext } = rest as { runtimeContext?: unknown };
  const owned = {
    instructions: instructions ?? undefined,
    activeTools,
    toolApproval,
    timeout,
    runtimeContext,
  };
  const isKnown = (name: string): boolean => isIn(PASSED, name) || isIn(OBSERVERS, name) || name in STEERING;
  return { owned, passed: { ...rest, ...eachRequest }, unknown: names.filter((name) => !isKnown(name)) };
}

function checkTimeout(timeout: Timeout | undefined): void {
  const { tools, ...limits } = limitsOf(timeout);
  const times = typeof timeout === 'object' ? Object.values({ ...limits, ...tools }) : [timeout];
  const bad = times.find((ms) => ms != null && !(typeof ms === 'number' && ms >= 0 && ms < 2 ** 31));
  if (bad !== undefined) refuse(`a \`timeout\` of ${bad}. Give a number of milliseconds.`);
}

const namesIn = (options: object): string[] =>
  Object.entries(options).flatMap(([name, value]) => (value == null ? [] : name));

const isIn = (names: readonly string[], name: string): boolean => names.includes(name);

function refuse(what: string): never {
  throw new HeddleError('invalid', `modelAgent cannot take ${what}`);
}
