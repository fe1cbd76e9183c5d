import { isRecord } from '../json/values.js';
import type { EventOf, RunAgentInput, StateStream } from './types.js';

/** What Heddle adds to a request. It travels as `forwardedProps.heddle`, which other backends ignore. */
export interface RequestExtensions {
  readonly system?: string;
  readonly model?: string;
  /** A JSON Schema, in strict form, that the reply must follow. */
  readonly responseSchema?: Record<string, unknown>;
  readonly streamState?: readonly StateStream[];
  /** The run belongs to no thread, and nothing of it is stored. */
  readonly ephemeral?: boolean;
  /** The run branches from the very start of the thread, where there is no `parentRunId` to name. */
  readonly fromStart?: boolean;
}

/** Describes the context entry that repeats `responseSchema` for agents that do not know the extension. */
export const RESPONSE_SCHEMA_CONTEXT =
  'Reply with one JSON value, and nothing else, that follows this JSON Schema';

export function extensionsOf({ forwardedProps }: Pick<RunAgentInput, 'forwardedProps'>): RequestExtensions {
  return isRecord(forwardedProps) && isRecord(forwardedProps.heddle) ? forwardedProps.heddle : {};
}

/** `TOOL_CALL_RESULT` has no field for a failure, so it travels in the event's metadata. */
export const toolErrorMetadata = (error: string): Record<string, unknown> => ({ heddle: { error } });

export function toolErrorOf({ metadata }: EventOf<'TOOL_CALL_RESULT'>): string | undefined {
  const own = metadata?.heddle;
  return isRecord(own) && typeof own.error === 'string' ? own.error : undefined;
}

/** The event by which existing backends ask for state streaming. */
export const predictStateEvent = (streams: readonly StateStream[]): EventOf<'CUSTOM'> => ({
  type: 'CUSTOM',
  name: 'PredictState',
  value: streams.map(({ tool, argument, stateKey }) => ({
    tool,
    tool_argument: argument,
    state_key: stateKey,
  })),
});
