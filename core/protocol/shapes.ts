import { isRecord } from '../json/values.js';
import type { AgentEvent, Message, TokenUsage } from './types.js';

/** Returns a field's value in its strict form, or `undefined` if it has none. */
type Field = (value: unknown) => unknown;
type Fields = Readonly<Record<string, Field>>;
type Shape = readonly [required: Fields, optional?: Fields];

const any: Field = (value) => value;
const text: Field = (value) => (typeof value === 'string' ? value : undefined);
const id: Field = (value) => (typeof value === 'number' ? `${value}` : text(value) || undefined);
const count: Field = (value) => (Number.isSafeInteger(value) && (value as number) >= 0 ? value : undefined);
const record: Field = (value) => (isRecord(value) ? value : undefined);
const json: Field = (value) => text(value) ?? (value == null ? '' : JSON.stringify(value));
const oneOf =
  (...allowed: unknown[]): Field =>
  (value) =>
    allowed.includes(value) ? value : undefined;
const listOf =
  (item: Field): Field =>
  (value) =>
    Array.isArray(value) ? value.map(item).filter((each) => each !== undefined) : undefined;
const shaped =
  (...shape: Shape): Field =>
  (value) =>
    isRecord(value) ? fit(value, shape) : undefined;

const isPart = (part: unknown): boolean =>
  isRecord(part) && (part.type === 'text' ? 'text' : 'source') in part;
const content: Field = (value) =>
  Array.isArray(value) && value.length && value.every(isPart) ? value : json(value);

const usage: Field = listOf(
  shaped(
    {},
    {
      provider: id,
      model: id,
      inputTokens: count,
      outputTokens: count,
      totalTokens: count,
      reasoningTokens: count,
      cachedInputTokens: count,
      cacheWriteInputTokens: count,
    },
  ),
);

export const readUsage = (value: unknown): TokenUsage[] | undefined =>
  usage(value) as TokenUsage[] | undefined;

function fit(
  source: Record<string, unknown>,
  [required, optional]: Shape,
): Record<string, unknown> | undefined {
  const result: Record<string, unknown> = {};
  for (const key in required) {
    if ((result[key] = required[key]!(source[key])) === undefined) return undefined;
  }
  for (const key in optional) {
    const value = source[key] == null ? undefined : optional[key]!(source[key]);
    if (value !== undefined) result[key] = value;
  }
  return result;
}

function messageShapes(): Record<Message['role'], Shape> {
  const base = { id, role: text };
  const extras = { name: id, encryptedValue: id, metadata: record, subagentRunId: id };
  const call = shaped(
    { id, type: () => 'function', function: shaped({ name: id, arguments: json }) },
    { encryptedValue: id, metadata: record },
  );
  const plain: Shape = [{ ...base, content: json }, extras];
  return {
    system: plain,
    developer: plain,
    reasoning: plain,
    user: [{ ...base, content }, extras],
    assistant: [base, { ...extras, content: text, toolCalls: listOf(call) }],
    tool: [
      { ...base, toolCallId: id, content },
      { ...extras, error: id },
    ],
    activity: [{ ...base, activityType: id, content: record }, extras],
  };
}

function eventShapes(): Map<unknown, Shape> {
  const messages = new Map<unknown, Shape>(Object.entries(messageShapes()));
  const message: Field = (value) => {
    const shape = isRecord(value) && messages.get(value.role);
    return shape ? fit(value, shape) : undefined;
  };
  const interrupt = shaped(
    { id, reason: json },
    {
      message: text,
      toolCallId: id,
      responseSchema: record,
      expiresAt: id,
      metadata: record,
      subagentRunId: id,
    },
  );
  const runOutcome = shaped(
    { type: oneOf('success', 'interrupt', 'cancelled') },
    { interrupts: listOf(interrupt), pendingToolCallIds: listOf(id) },
  );
  const subagentOutcome = shaped({ type: oneOf('success', 'suspended') }, { interruptIds: listOf(id) });
  // An id that a backend leaves out means the message or call in progress, so all of these are optional.
  const textPart: Shape = [
    {},
    {
      messageId: id,
      delta: text,
      name: id,
      role: oneOf('assistant', 'user', 'system', 'developer', 'reasoning'),
    },
  ];
  const callPart: Shape = [{}, { toolCallId: id, toolCallName: id, parentMessageId: id, delta: text }];
  const patch = listOf(any);

  const shapes: Record<AgentEvent['type'], Shape> = {
    RUN_STARTED: [{}, { threadId: id, runId: id, parentRunId: id, protocolVersion: id, input: record }],
    RUN_FINISHED: [{}, { threadId: id, runId: id, result: any, outcome: runOutcome, usage }],
    RUN_ERROR: [{ message: json }, { code: id, usage, threadId: id, runId: id }],
    STEP_STARTED: [{ stepName: id }],
    STEP_FINISHED: [{ stepName: id }],
    TEXT_MESSAGE_START: textPart,
    TEXT_MESSAGE_CONTENT: textPart,
    TEXT_MESSAGE_END: textPart,
    TEXT_MESSAGE_CHUNK: textPart,
    REASONING_START: [{ messageId: id }],
    REASONING_END: [{ messageId: id }],
    REASONING_MESSAGE_START: textPart,
    REASONING_MESSAGE_CONTENT: textPart,
    REASONING_MESSAGE_END: textPart,
    REASONING_MESSAGE_CHUNK: textPart,
    REASONING_ENCRYPTED_VALUE: [{ subtype: oneOf('message', 'tool-call'), entityId: id, encryptedValue: id }],
    TOOL_CALL_START: callPart,
    TOOL_CALL_ARGS: callPart,
    TOOL_CALL_END: callPart,
    TOOL_CALL_CHUNK: callPart,
    TOOL_CALL_RESULT: [
      { toolCallId: id, content },
      { messageId: id, role: oneOf('tool') },
    ],
    STATE_SNAPSHOT: [{ snapshot: any }],
    STATE_DELTA: [{ delta: patch }],
    MESSAGES_SNAPSHOT: [{ messages: listOf(message) }],
    ACTIVITY_SNAPSHOT: [
      { messageId: id, activityType: id, content: record },
      { replace: oneOf(true, false) },
    ],
    ACTIVITY_DELTA: [{ messageId: id, activityType: id, patch }],
    SUBAGENT_STARTED: [
      { subagentRunId: id, name: json },
      { description: text, parentSubagentRunId: id, parentToolCallId: id, parentMessageId: id },
    ],
    SUBAGENT_FINISHED: [{ subagentRunId: id }, { result: any, outcome: subagentOutcome }],
    SUBAGENT_ERROR: [{ subagentRunId: id, message: json }, { code: id }],
    RAW: [{ event: any }, { source: id }],
    CUSTOM: [{ name: id, value: (value) => value ?? null }],
  };
  const common = { timestamp: count, rawEvent: any, metadata: record, subagentRunId: id };
  return new Map(
    Object.entries(shapes).map(([type, [required, optional]]) => [
      type,
      [
        { type: text, ...required },
        { ...common, ...optional },
      ],
    ]),
  );
}

let shapes: Map<unknown, Shape> | undefined;

/**
 * Copies the fields that AG-UI defines for an event, each in its strict form. A `null` or an empty id counts
 * as absent. Returns `undefined` for an event that cannot be used.
 */
export function readEvent(
  raw: unknown,
  warn: (message: string) => void,
): Record<string, unknown> | undefined {
  const shape = isRecord(raw) && (shapes ??= eventShapes()).get(raw.type);
  if (!shape)
    return void warn(`Skipped an event of unknown type ${isRecord(raw) ? json(raw.type) : typeof raw}.`);
  const event = fit(raw, shape);
  if (!event)
    return void warn(`Skipped a ${raw.type} that lacks one of: ${Object.keys(shape[0]).join(', ')}.`);
  for (const key in raw) {
    if (!(key in event) && raw[key] !== undefined)
      warn(`Ignored the empty or unknown "${key}" of a ${raw.type}.`);
  }
  return event;
}
