import { isRecord, tryParse } from '../json/values.js';
import type { Adapter } from './adapters/adapter.js';
import { ADAPTERS } from './adapters/index.js';
import type { AgentEvent, EventOf, Interrupt, Message } from './types.js';

type AskingTool = NonNullable<Adapter['askingTool']>;

/** Collects the questions that adapters ask in other ways than by a run's outcome. */
export class Questions {
  readonly #asked = new Map<string, Interrupt>();
  readonly #tools: readonly AskingTool[];
  readonly #calls = new Map<string, { readonly tool: AskingTool; json: string }>();

  /** @param offered The app's tools. An app that offers an adapter's asking tool answers it by itself. */
  constructor(offered: ReadonlySet<string> | undefined) {
    this.#tools = ADAPTERS.flatMap(({ askingTool }) =>
      askingTool && !offered?.has(askingTool.name) ? askingTool : [],
    );
  }

  get asked(): Interrupt[] {
    return [...this.#asked.values()];
  }

  clear(): void {
    this.#asked.clear();
  }

  /** Takes a strict event, and gives what is left of it. A call that only asks is no call of the thread. */
  filter(event: AgentEvent): AgentEvent | undefined {
    switch (event.type) {
      case 'CUSTOM':
        if (event.name === 'on_interrupt') this.#readEvent(event);
        return event;
      case 'TOOL_CALL_START': {
        const tool = this.#tools.find(({ name }) => name === event.toolCallName);
        return tool ? void this.#calls.set(event.toolCallId, { tool, json: '' }) : event;
      }
      case 'TOOL_CALL_ARGS':
      case 'TOOL_CALL_END':
      case 'TOOL_CALL_RESULT':
        return this.#calls.has(event.toolCallId) ? void this.#continueCall(event) : event;
      case 'MESSAGES_SNAPSHOT':
        return { ...event, messages: this.#withoutAskingCalls(event.messages) };
      default:
        return event;
    }
  }

  #readEvent({ value, rawEvent }: EventOf<'CUSTOM'>): void {
    // Adapters send an object as its JSON, and a text as it is.
    const parsed = typeof value === 'string' && /^\s*[[{]/.test(value) ? (tryParse(value) ?? value) : value;
    for (const { readEvent } of ADAPTERS) {
      const interrupt = readEvent?.(parsed, rawEvent);
      if (interrupt) return void this.#asked.set(interrupt.id, interrupt);
    }
  }

  #continueCall(event: EventOf<'TOOL_CALL_ARGS' | 'TOOL_CALL_END' | 'TOOL_CALL_RESULT'>): void {
    const { toolCallId } = event;
    const call = this.#calls.get(toolCallId)!;
    if (event.type === 'TOOL_CALL_ARGS') return void (call.json += event.delta);
    if (event.type === 'TOOL_CALL_RESULT') return void this.#asked.delete(toolCallId);
    const args = tryParse(call.json);
    this.#asked.set(toolCallId, call.tool.read(toolCallId, isRecord(args) ? args : {}));
  }

  #withoutAskingCalls(messages: readonly Message[]): Message[] {
    const asking = new Set<string>();
    return messages.flatMap((message): Message | Message[] => {
      if (message.role === 'tool') return asking.has(message.toolCallId) ? [] : message;
      if (message.role !== 'assistant' || !message.toolCalls) return message;
      for (const call of message.toolCalls)
        if (this.#tools.some(({ name }) => name === call.function.name)) asking.add(call.id);
      const toolCalls = message.toolCalls.filter(({ id }) => !asking.has(id));
      if (toolCalls.length === message.toolCalls.length) return message;
      return toolCalls.length || message.content ? { ...message, toolCalls } : [];
    });
  }
}
