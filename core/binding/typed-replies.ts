import type { AssistantMessage, ChatMessage } from '../chat/types.js';
import type { AnswerReader } from '../completion/completion.js';
import { createValueReader, validValue } from '../completion/structured.js';
import { HeddleError, toHeddleError } from '../errors.js';
import { reuse, share } from '../json/diff.js';
import { memo } from '../memo.js';
import type { DeepPartial, Schema } from '../schema/schema.js';
import { validate } from '../schema/validate.js';
import type { Settings } from '../transport/backend.js';
import type { ParsedJson } from './json-feed.js';

type TypedReply<Value> = AssistantMessage & ParsedJson<Value>;

/**
 * A message of a chat with typed replies. A reply's `value` is partial and unchecked until `isComplete`, and its
 * `error` says why a turn's last reply is no such value.
 */
export type StructuredChatMessage<Value> = Exclude<ChatMessage, { role: 'assistant' }> | TypedReply<Value>;

interface Reading {
  readonly read: AnswerReader;
  text: string;
}

function check<Value>(schema: Schema<Value>, answer: unknown): Value {
  const result = validate(schema, answer);
  if (result instanceof Promise)
    throw new HeddleError('invalid', 'The schema of a chat’s replies may have no asynchronous checks.');
  return validValue(result);
}

/**
 * Returns a function that gives each reply its value. It reads only what is new, and unchanged messages keep their
 * reference. It serves one JSON Schema, and takes the schema each time so that one written inline is current.
 */
export function createReplyTyper<Value>({
  limits,
}: Settings): (
  messages: readonly ChatMessage[],
  schema: Schema<Value>,
  isRunning: boolean,
) => readonly StructuredChatMessage<Value>[] {
  const streaming = new Map<string, Reading>();
  const typed = new WeakMap<AssistantMessage, TypedReply<Value>>();
  const excuse = memo((reply: TypedReply<Value>) => ({ ...reply, error: undefined }));
  let last: readonly StructuredChatMessage<Value>[] = [];

  function parse({ id, content = '', status }: AssistantMessage, schema: Schema<Value>): ParsedJson<Value> {
    let reading = streaming.get(id);
    if (!reading || content.slice(0, reading.text.length) !== reading.text)
      reading = { read: createValueReader(schema, limits.maxJsonDepth), text: '' };
    if (status === 'streaming') streaming.set(id, reading);
    else streaming.delete(id);
    reading.text = content;
    const value = reading.read(content, false) as DeepPartial<Value> | undefined;
    // A reply that was stopped or that failed says so itself.
    if (status) return { isComplete: false, value, error: undefined };
    try {
      const whole = check(schema, reading.read(content, true));
      return { isComplete: true, value: share(value, whole), error: undefined };
    } catch (error) {
      return { isComplete: false, value, error: toHeddleError(error, 'bad-response') };
    }
  }

  return (messages, schema, isRunning) => {
    const next = [...messages] as StructuredChatMessage<Value>[];
    // Only a turn's last reply owes a value: an agent may say something first, or call a tool.
    let isFollowed = isRunning;
    for (let at = messages.length; at--;) {
      const message = messages[at]!;
      if (message.role === 'user' && message.status !== 'queued') isFollowed = false;
      if (message.role !== 'assistant') continue;
      if (!typed.has(message)) typed.set(message, { ...message, ...parse(message, schema) });
      const reply = typed.get(message)!;
      const owesValue = !isFollowed && !message.toolCalls?.length && !message.subagentRunId;
      next[at] = reply.error && !owesValue ? excuse(reply) : reply;
      isFollowed ||= !message.subagentRunId;
    }
    return (last = reuse(last, next));
  };
}
