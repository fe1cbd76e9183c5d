import { isRecord, toText } from '../json/values.js';
import { toolContent, userContent } from './content.js';
import { any, count, fit, id, json, listOf, oneOf, record, shaped, text, words } from './fields.js';
import type { Field, Shape } from './fields.js';
import type { AgentEvent, Interrupt, Message, TokenUsage } from './types.js';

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

const interrupt: Field = shaped(
  { id, reason: json },
  {
    message: words,
    toolCallId: id,
    responseSchema: record,
    expiresAt: id,
    metadata: record,
    subagentRunId: id,
  },
);

export const readUsage = (value: unknown): TokenUsage[] | undefined =>
  usage(value, { path: '', ignored: [] }) as TokenUsage[] | undefined;

export const readInterrupt = (value: unknown): Interrupt | undefined =>
  interrupt(value, { path: '', ignored: [] }) as Interrupt | undefined;

const OPERATIONS = new Set<unknown>(['add', 'remove', 'replace', 'move', 'copy', 'test']);

/** An operation of an unknown kind is left out alone. A broken one fails its whole patch, as RFC 6902 says. */
const operation: Field = (value) =>
  isRecord(value) && typeof value.op === 'string' && !OPERATIONS.has(value.op) ? undefined : value;

function messageShapes(): Record<Message['role'], Shape> {
  const base = { id, role: text };
  const extras = { name: id, encryptedValue: id, metadata: record, subagentRunId: id };
  const call = shaped(
    { id, type: () => 'function', function: shaped({ name: id, arguments: json }) },
    { encryptedValue: id, metadata: record },
  );
  const plain: Shape = [{ ...base, content: words }, extras];
  return {
    system: plain,
    developer: plain,
    reasoning: plain,
    user: [{ ...base, content: userContent }, extras],
    assistant: [base, { ...extras, content: words, toolCalls: listOf(call) }],
    tool: [
      { ...base, toolCallId: id, content: toolContent },
      { ...extras, error: (value, place) => words(value, place) || undefined },
    ],
    activity: [{ ...base, activityType: id, content: record }, extras],
  };
}

function eventShapes(): Map<unknown, Shape> {
  const messages = new Map<unknown, Shape>(Object.entries(messageShapes()));
  const message: Field = (value, place) => {
    const shape = isRecord(value) && messages.get(value.role);
    return shape ? fit(value, shape, place) : undefined;
  };
  const outcome = shaped(
    { type: oneOf('success', 'interrupt', 'cancelled') },
    { interrupts: listOf(interrupt), pendingToolCallIds: listOf(id) },
  );
  // To skip an outcome that came wrapped in a list would lose its questions.
  const runOutcome: Field = (value, place) => {
    if (!Array.isArray(value) || value.length !== 1) return outcome(value, place);
    place.ignored.push(`list around ${place.path}`);
    return outcome(value[0], place);
  };
  const subagentOutcome = shaped({ type: oneOf('success', 'suspended') }, { interruptIds: listOf(id) });
  // An id that a backend leaves out means the message or call in progress, so all of these are optional.
  const textPart: Shape = [
    {},
    {
      messageId: id,
      delta: (value, place) => (typeof value === 'object' ? words : text)(value, place),
      name: id,
      role: oneOf('assistant', 'user', 'system', 'developer', 'reasoning'),
    },
  ];
  const callPart: Shape = [{}, { toolCallId: id, toolCallName: id, parentMessageId: id, delta: json }];
  const patch = listOf(operation);

  const shapes: Record<AgentEvent['type'], Shape> = {
    RUN_STARTED: [{}, { threadId: id, runId: id, parentRunId: id, protocolVersion: id, input: record }],
    RUN_FINISHED: [{}, { threadId: id, runId: id, result: any, outcome: runOutcome, usage }],
    RUN_ERROR: [{ message: words }, { code: id, usage, threadId: id, runId: id }],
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
      { toolCallId: id, content: toolContent },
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
    SUBAGENT_ERROR: [{ subagentRunId: id, message: words }, { code: id }],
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

const LISTED_PATHS = 5;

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
    return void warn(`Skipped an event of unknown type ${isRecord(raw) ? toText(raw.type) : typeof raw}.`);
  const ignored: string[] = [];
  const event = fit(raw, shape, { path: '', ignored });
  if (!event)
    return void warn(`Skipped a ${raw.type} that lacks one of: ${Object.keys(shape[0]).join(', ')}.`);
  if (ignored.length) {
    const more = ignored.length > LISTED_PATHS ? ` and ${ignored.length - LISTED_PATHS} more` : '';
    warn(
      `Ignored the empty or unknown ${ignored.slice(0, LISTED_PATHS).join(', ')}${more} of a ${raw.type}.`,
    );
  }
  return event;
}
