import { isRecord } from '../json/values.js';
import type { AgentEvent, EventOf, RunAgentInput, StateStream } from './types.js';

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
  /** The run only closes questions that the user typed over. It needs no reply, since the next run brings the message. */
  readonly messageFollows?: boolean;
  /** The app wants a turn though nobody has spoken, so the last reply stands and is not to be written again. */
  readonly unprompted?: boolean;
  /** The run only adds its messages to the thread. The agent is not asked, and reads them with the next run. */
  readonly appendOnly?: boolean;
  /** For the thread, if this run makes it. */
  readonly threadMetadata?: Readonly<Record<string, unknown>>;
}

/** Describes the context entry that repeats `responseSchema` for agents that do not know the extension. */
export const RESPONSE_SCHEMA_CONTEXT =
  'Reply with one JSON value, and nothing else, that follows this JSON Schema';

type Request = Pick<RunAgentInput, 'forwardedProps'>;

export const isFromHeddle = (
  request: Request,
): request is { forwardedProps: { heddle: RequestExtensions } } =>
  isRecord(request.forwardedProps) && isRecord(request.forwardedProps.heddle);

export const extensionsOf = (request: Request): RequestExtensions =>
  isFromHeddle(request) ? request.forwardedProps.heddle : {};

/** `TOOL_CALL_RESULT` has no field for a failure, so it travels in the event's metadata. */
export const toolErrorMetadata = (error: string): Record<string, unknown> => ({ heddle: { error } });

export function toolErrorOf({ metadata }: EventOf<'TOOL_CALL_RESULT'>): string | undefined {
  const own = metadata?.heddle;
  return isRecord(own) && typeof own.error === 'string' ? own.error : undefined;
}

type Finished = EventOf<'RUN_FINISHED'>;

/** Marks the calls that the agent ran itself, and streamed no result for. Nobody is to answer them. */
export const withAgentCalls = (ending: Finished, agentToolCallIds: readonly string[]): Finished =>
  agentToolCallIds.length
    ? { ...ending, metadata: { ...ending.metadata, heddle: { agentToolCallIds } } }
    : ending;

export function agentCallsOf({ metadata }: Finished): string[] {
  const own = metadata?.heddle;
  return isRecord(own) && Array.isArray(own.agentToolCallIds) ? own.agentToolCallIds : [];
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

const SYSTEM_MESSAGE_ID = 'heddle-system';

/** Gives the client's `system` to an agent that knows only plain AG-UI, as the first message. */
export function withSystemMessage(input: RunAgentInput): RunAgentInput {
  const { system } = extensionsOf(input);
  if (!system) return input;
  return {
    ...input,
    messages: [{ id: SYSTEM_MESSAGE_ID, role: 'system', content: system }, ...input.messages],
  };
}

/** Keeps that message out of the thread when the agent echoes it in a snapshot. */
export const withoutSystemMessage = (event: AgentEvent): AgentEvent =>
  event.type === 'MESSAGES_SNAPSHOT'
    ? { ...event, messages: event.messages.filter(({ id }) => id !== SYSTEM_MESSAGE_ID) }
    : event;
