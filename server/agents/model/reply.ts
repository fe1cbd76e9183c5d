import type { ProviderMetadata, TextStreamPart, ToolSet } from 'ai';
import type { AgentEvent, Message } from 'heddle';
import { nanoid } from 'nanoid';
import { toolCallsOf, toolErrorMetadata, type MessageOf, type ToolCall } from '#core';
import { stringifyResult } from './content.js';
import { mergeMetadata, packProviderData, type ProviderData } from './provider-data.js';

type Part = TextStreamPart<ToolSet>;
type PartOf<Type extends Part['type']> = Extract<Part, { type: Type }>;
type Events = Generator<AgentEvent, void>;

/** A stretch of text or reasoning. Text has no message until its first character. */
interface Block {
  message?: MessageOf<'assistant' | 'reasoning'>;
  metadata?: ProviderMetadata;
}

export type ToolOutcome = Pick<MessageOf<'tool'>, 'content' | 'error'>;

export const failed = (error: string): ToolOutcome => ({ content: error, error });

/** Adds a call's result to the transcript, and gives the event that says so. */
export function answer(transcript: Message[], toolCallId: string, outcome: ToolOutcome): AgentEvent {
  const { content, error } = outcome;
  const messageId = nanoid();
  transcript.push({ id: messageId, role: 'tool', toolCallId, ...outcome });
  const metadata = error === undefined ? undefined : toolErrorMetadata(error);
  return {
    type: 'TOOL_CALL_RESULT',
    messageId,
    toolCallId,
    role: 'tool',
    content,
    ...(metadata && { metadata }),
  };
}

/** Turns one model response into AG-UI events, and adds the same messages to the run's transcript. */
export class Reply {
  /** The calls that the provider left for us to answer. */
  readonly calls: ToolCall[] = [];

  // Keyed by the provider's ids, which need not be unique beyond one response.
  readonly #blocks = new Map<string, Block>();
  readonly #openCalls = new Map<string, ToolCall>();
  readonly #callIds = new Map<string, string>();

  #latest?: MessageOf<'assistant'>;
  #caller?: MessageOf<'assistant'>;

  constructor(private readonly transcript: Message[]) {}

  *read(part: Part): Events {
    switch (part.type) {
      case 'text-start':
      case 'text-delta':
      case 'text-end':
        return yield* this.#text(part);
      case 'reasoning-start':
      case 'reasoning-delta':
      case 'reasoning-end':
        return yield* this.#reasoning(part);
      case 'tool-input-start':
        return yield* this.#startCall(part.id, part);
      case 'tool-input-delta':
        return yield* this.#addArguments(this.#openCalls.get(part.id), part.delta);
      case 'tool-call':
        return yield* this.#endCall(part);
      case 'tool-result':
      case 'tool-error':
        return yield* this.#providerResult(part);
    }
  }

  /** Ends the calls that the response broke off in. */
  *end(): Events {
    for (const { id } of this.#openCalls.values()) yield { type: 'TOOL_CALL_END', toolCallId: id };
    this.#openCalls.clear();
  }

  #block(key: string, metadata: ProviderMetadata | undefined): Block {
    const block = this.#blocks.get(key) ?? {};
    this.#blocks.set(key, block);
    if (metadata) block.metadata = mergeMetadata(block.metadata, metadata);
    return block;
  }

  #newAssistantMessage(): MessageOf<'assistant'> {
    this.#latest = { id: nanoid(), role: 'assistant' };
    this.transcript.push(this.#latest);
    return this.#latest;
  }

  *#text(part: PartOf<'text-start' | 'text-delta' | 'text-end'>): Events {
    const key = `text ${part.id}`;
    const block = this.#block(key, part.providerMetadata);
    if (part.type === 'text-delta' && part.text) {
      if (!block.message) {
        block.message = this.#newAssistantMessage();
        yield { type: 'TEXT_MESSAGE_START', messageId: block.message.id, role: 'assistant' };
      }
      block.message.content = (block.message.content ?? '') + part.text;
      yield { type: 'TEXT_MESSAGE_CONTENT', messageId: block.message.id, delta: part.text };
    } else if (part.type === 'text-end') {
      this.#blocks.delete(key);
      if (!block.message) return;
      yield* keep('message', block.message, { providerOptions: block.metadata });
      yield { type: 'TEXT_MESSAGE_END', messageId: block.message.id };
    }
  }

  *#reasoning(part: PartOf<'reasoning-start' | 'reasoning-delta' | 'reasoning-end'>): Events {
    const key = `reasoning ${part.id}`;
    const block = this.#block(key, part.providerMetadata);
    // Redacted reasoning has no text, and still needs a message to carry its data.
    if (!block.message) {
      block.message = { id: nanoid(), role: 'reasoning', content: '' };
      this.transcript.push(block.message);
      this.#latest = undefined;
      yield { type: 'REASONING_START', messageId: block.message.id };
      yield { type: 'REASONING_MESSAGE_START', messageId: block.message.id, role: 'reasoning' };
    }
    const messageId = block.message.id;
    if (part.type === 'reasoning-delta' && part.text) {
      block.message.content += part.text;
      yield { type: 'REASONING_MESSAGE_CONTENT', messageId, delta: part.text };
    } else if (part.type === 'reasoning-end') {
      this.#blocks.delete(key);
      yield* keep('message', block.message, { providerOptions: block.metadata });
      yield { type: 'REASONING_MESSAGE_END', messageId };
      yield { type: 'REASONING_END', messageId };
    }
  }

  *#startCall(key: string, { toolName, providerExecuted }: PartOf<'tool-input-start' | 'tool-call'>): Events {
    const isTaken = this.transcript.some((message) => toolCallsOf(message).some(({ id }) => id === key));
    const id = !key || isTaken ? `call_${nanoid()}` : key;
    const call: ToolCall = { id, type: 'function', function: { name: toolName, arguments: '' } };
    // Parallel calls share a message, so that they go back to the provider as the one turn that they were.
    const parent = this.#caller ?? this.#latest ?? this.#newAssistantMessage();
    (parent.toolCalls ??= []).push(call);
    if (!providerExecuted) {
      this.#caller = parent;
      this.calls.push(call);
    }
    this.#openCalls.set(key, call);
    this.#callIds.set(key, id);
    yield { type: 'TOOL_CALL_START', toolCallId: id, toolCallName: toolName, parentMessageId: parent.id };
  }

  *#addArguments(call: ToolCall | undefined, delta: string): Events {
    if (!call || !delta) return;
    call.function.arguments += delta;
    yield { type: 'TOOL_CALL_ARGS', toolCallId: call.id, delta };
  }

  *#endCall(part: PartOf<'tool-call'>): Events {
    if (!this.#openCalls.has(part.toolCallId)) yield* this.#startCall(part.toolCallId, part);
    const call = this.#openCalls.get(part.toolCallId)!;
    this.#openCalls.delete(part.toolCallId);
    if (!call.function.arguments.trim()) {
      yield* this.#addArguments(call, stringifyResult(part.input ?? {}).trim() || '{}');
    }
    const providerExecuted = part.providerExecuted || undefined;
    yield* keep('tool-call', call, { providerOptions: part.providerMetadata, providerExecuted });
    yield { type: 'TOOL_CALL_END', toolCallId: call.id };
  }

  *#providerResult(part: PartOf<'tool-result' | 'tool-error'>): Events {
    const id = this.#callIds.get(part.toolCallId);
    if (!id || !part.providerExecuted) return;
    const outcome =
      part.type === 'tool-result'
        ? { content: stringifyResult(part.output) }
        : failed(stringifyResult(part.error));
    yield answer(this.transcript, id, outcome);
  }
}

function* keep(
  subtype: 'message' | 'tool-call',
  entity: { id: string; encryptedValue?: string },
  data: ProviderData,
): Events {
  const encryptedValue = packProviderData(data);
  if (!encryptedValue) return;
  entity.encryptedValue = encryptedValue;
  yield { type: 'REASONING_ENCRYPTED_VALUE', subtype, entityId: entity.id, encryptedValue };
}
