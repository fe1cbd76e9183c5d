import type { RunAgentInput } from 'heddle';
import { isRecord } from '#basics';
import { extensionsOf, isFromHeddle } from '#protocol';
import { APP_REQUEST } from './app-request.js';

/** What the browser may say to an AG-UI `AbstractAgent`, beside the user's words. */
export interface AbstractAgentOptions {
  /** Passes on the browser's `system`, and its system and developer messages. Default `false`. */
  readonly allowClientSystem?: boolean;
  /** The names of the browser's `forwardedProps` that are passed on, beside the user's input on A2UI surfaces. Default none. */
  readonly forwardedProps?: readonly string[];
}

/** What the user did and entered on an A2UI surface is their own input, as their words are. */
const USER_INPUT = ['a2uiAction', 'a2uiClientDataModel', 'a2uiRendererDataModel'];

/** What the chat itself sends. */
const USUAL_PROPS = ['heddle', ...USER_INPUT, APP_REQUEST];

const isInstruction = ({ role }: { readonly role: string }): boolean =>
  role === 'system' || role === 'developer';

export const withoutInstructions = (input: RunAgentInput): RunAgentInput => ({
  ...input,
  messages: input.messages.filter((message) => !isInstruction(message)),
});

/** Whether a request holds anything by which an adapter would let the browser steer its agent. */
export const steers = (request: RunAgentInput): boolean =>
  !!extensionsOf(request).system ||
  request.messages.some(isInstruction) ||
  (isRecord(request.forwardedProps) &&
    Object.keys(request.forwardedProps).some((name) => !USUAL_PROPS.includes(name)));

export function withPermittedProps(
  request: RunAgentInput,
  { allowClientSystem, forwardedProps: names = [] }: AbstractAgentOptions,
): RunAgentInput {
  const given = isRecord(request.forwardedProps) ? Object.entries(request.forwardedProps) : [];
  const { system, ...others } = extensionsOf(request);
  const heddle = { ...others, ...(allowClientSystem && system && { system }) };
  return {
    ...request,
    forwardedProps: {
      ...Object.fromEntries(given.filter(([name]) => USER_INPUT.includes(name) || names.includes(name))),
      ...(isFromHeddle(request) && { heddle }),
    },
  };
}
