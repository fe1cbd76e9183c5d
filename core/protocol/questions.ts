import { isRecord, tryParse } from '../json/values.js';
import type { AskingTool } from './adapters/adapter.js';
import { ADAPTERS } from './adapters/index.js';
import type { AgentEvent, EventOf, Interrupt, Message, ToolCall } from './types.js';

function readCall({ read }: AskingTool, toolCallId: string, json: string): Interrupt | undefined {
  const args = tryParse(json);
  return read(toolCallId, isRecord(args) ? args : {});
}

/** Collects the questions that adapters ask in other ways than by a run's outcome. */
export class Questions {
  readonly #asked = new Map<string, Interrupt>();
  readonly #tools: readonly AskingTool[];
  /** The tools whose next call asks. */
  readonly #expected: Set<AskingTool>;
  readonly #calls = new Map<string, { readonly tool: AskingTool; json: string }>();

  /** @param offered The app's tools. An app that offers an adapter's asking tool answers it by itself. */
  constructor(offered: ReadonlySet<string> | undefined) {
    this.#tools = ADAPTERS.flatMap(({ askingTool }) =>
      askingTool && !offered?.has(askingTool.name) ? askingTool : [],
    );
    this.#expected = new Set(this.#tools.filter(({ follows }) => !follows));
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
        for (const tool of this.#tools) if (tool.follows === event.name) this.#expected.add(tool);
        return event;
      case 'TOOL_CALL_START': {
        const tool = [...this.#expected].find(({ name }) => name === event.toolCallName);
        return tool ? void this.#calls.set(event.toolCallId, { tool, json: '' }) : event;
      }
      case 'TOOL_CALL_ARGS':
      case 'TOOL_CALL_END':
        return this.#calls.has(event.toolCallId) ? void this.#continueCall(event) : event;
      case 'TOOL_CALL_RESULT':
        if (this.#calls.has(event.toolCallId)) return void this.#asked.delete(event.toolCallId);
        return this.#isPlaceholder(event.content) ? undefined : event;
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

  #continueCall(event: EventOf<'TOOL_CALL_ARGS' | 'TOOL_CALL_END'>): void {
    const { toolCallId } = event;
    const call = this.#calls.get(toolCallId)!;
    if (event.type === 'TOOL_CALL_ARGS') return void (call.json += event.delta);
    const interrupt = readCall(call.tool, toolCallId, call.json);
    if (interrupt) this.#asked.set(toolCallId, interrupt);
  }

  #isPlaceholder(content: unknown): boolean {
    return this.#tools.some(({ isPlaceholder }) => isPlaceholder?.(content));
  }

  #asks({ id, function: call }: ToolCall): boolean {
    return this.#tools.some((tool) => tool.name === call.name && readCall(tool, id, call.arguments));
  }

  #withoutAskingCalls(messages: readonly Message[]): Message[] {
    const asking = new Set<string>();
    return messages.flatMap((message): Message | Message[] => {
      if (message.role === 'tool')
        return asking.has(message.toolCallId) || this.#isPlaceholder(message.content) ? [] : message;
      if (message.role !== 'assistant' || !message.toolCalls) return message;
      for (const call of message.toolCalls) if (this.#asks(call)) asking.add(call.id);
      const toolCalls = message.toolCalls.filter(({ id }) => !asking.has(id));
      if (toolCalls.length === message.toolCalls.length) return message;
      return toolCalls.length || message.content ? { ...message, toolCalls } : [];
    });
  }
}
