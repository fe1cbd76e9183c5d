import { toolCallsOf, type MarkedCall } from '../protocol/history.js';
import type { MessageOf } from '../protocol/types.js';
import type { LogMessage } from './types.js';

/** The messages of one branch, indexed so that a change costs the same however many there are. */
export class Transcript {
  #list: LogMessage[] = [];
  #frozen?: readonly LogMessage[];
  readonly #positions = new Map<string, number>();
  readonly #callers = new Map<string, string>();
  readonly #results = new Map<string, MessageOf<'tool'>>();

  /** An immutable list, copied at most once for any number of changes. */
  get messages(): readonly LogMessage[] {
    return (this.#frozen ??= [...this.#list]);
  }

  get(id: string | undefined): LogMessage | undefined {
    return this.#list[this.#positions.get(id!) ?? -1];
  }

  call(toolCallId: string): MarkedCall | undefined {
    const caller = this.get(this.#callers.get(toolCallId));
    return caller && toolCallsOf(caller).find(({ id }) => id === toolCallId);
  }

  result(toolCallId: string): MessageOf<'tool'> | undefined {
    return this.#results.get(toolCallId);
  }

  /** Adds a message, or replaces the one with its id. */
  put(message: LogMessage): void {
    let position = this.#positions.get(message.id);
    if (position === undefined) this.#positions.set(message.id, (position = this.#list.length));
    this.#list[position] = message;
    this.#frozen = undefined;
    if (message.role === 'tool') this.#results.set(message.toolCallId, message);
    else for (const { id } of toolCallsOf(message)) this.#callers.set(id, message.id);
  }

  updateCall(toolCallId: string, change: (call: MarkedCall) => MarkedCall): void {
    const caller = this.get(this.#callers.get(toolCallId));
    if (caller?.role !== 'assistant') return;
    this.put({
      ...caller,
      toolCalls: caller.toolCalls?.map((call) => (call.id === toolCallId ? change(call) : call)),
    });
  }

  reset(messages: readonly LogMessage[]): void {
    this.#list = [];
    this.#frozen = undefined;
    for (const index of [this.#positions, this.#callers, this.#results]) index.clear();
    for (const message of messages) this.put(message);
  }
}
