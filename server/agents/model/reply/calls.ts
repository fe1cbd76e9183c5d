import type { Message } from 'heddle';
import { nanoid } from 'nanoid';
import { toolCallsOf, type MessageOf, type ToolCall } from '#protocol';
import { isUnusualId } from '../history/call-ids.js';
import { stringifyResult } from '../history/content.js';
import { mergeMetadata, packProviderData, providerDataOf, type ProviderData } from '../provider-data.js';
import type { Target } from '../vendors/target.js';
import type { PartOf } from '../versions.js';
import { keep, type Drafts, type Events } from './drafts.js';

/** The tool calls of one response. */
export class Calls {
  /** Those that the provider left for us to answer, or for the user to approve. */
  readonly ours: ToolCall[] = [];

  // Keyed by the provider's ids, which need not be unique beyond one response.
  readonly #open = new Map<string, ToolCall>();
  readonly #known: Map<string, ToolCall>;
  readonly #earlier: ReadonlySet<string>;

  constructor(
    private readonly transcript: Message[],
    private readonly target: Target,
    private readonly drafts: Drafts,
    owed: readonly ToolCall[],
  ) {
    this.#known = new Map(owed.map((call) => [call.id, call]));
    this.#earlier = new Set(this.#known.keys());
  }

  /** Those that the provider runs itself, and has given no result for. */
  get owed(): ToolCall[] {
    return [...this.#known.values()].filter((call) => !this.ours.includes(call));
  }

  /** The call that a result from the provider answers. */
  settle(key: string): ToolCall | undefined {
    const call = this.#known.get(key);
    this.#known.delete(key);
    return call;
  }

  *start(key: string, { toolName, providerExecuted }: PartOf<'tool-input-start' | 'tool-call'>): Events {
    // A provider repeats a call of its own when it comes to run it.
    if (providerExecuted && this.#earlier.has(key)) return;
    const { drafts } = this;
    const isTaken = this.transcript.some((message) => toolCallsOf(message).some(({ id }) => id === key));
    const id = !key || isTaken ? `call_${nanoid()}` : key;
    const call: ToolCall = { id, type: 'function', function: { name: toolName, arguments: '' } };
    const { latest } = drafts;
    const parent = latest?.message.role === 'assistant' ? latest : yield* drafts.open('assistant');
    ((parent.message as MessageOf<'assistant'>).toolCalls ??= []).push(call);
    parent.pieces.push({ type: 'call', id });
    if (!providerExecuted) this.#ask(call);
    this.#open.set(key, call);
    this.#known.set(key, call);
    yield {
      type: 'TOOL_CALL_START',
      toolCallId: id,
      toolCallName: toolName,
      parentMessageId: parent.message.id,
    };
    if (parent !== latest) yield* drafts.save(parent);
  }

  *addArguments(key: string, delta: string): Events {
    const call = this.#open.get(key);
    if (!call || !delta) return;
    call.function.arguments += delta;
    yield { type: 'TOOL_CALL_ARGS', toolCallId: call.id, delta };
  }

  *finish(part: PartOf<'tool-call'>): Events {
    const key = part.toolCallId;
    if (!this.#open.has(key)) yield* this.start(key, part);
    const call = this.#open.get(key);
    if (!call) return;
    if (!call.function.arguments.trim())
      yield* this.addArguments(key, stringifyResult(part.input ?? {}).trim() || '{}');
    this.#open.delete(key);
    yield* this.#keep(call, {
      providerOptions: mergeMetadata(undefined, part.providerMetadata),
      providerExecuted: part.providerExecuted || undefined,
      namedBy: call.id === key && isUnusualId(key, this.target) ? this.target.name : undefined,
    });
    yield { type: 'TOOL_CALL_END', toolCallId: call.id };
  }

  *requestApproval({ approvalId, toolCall }: PartOf<'tool-approval-request'>): Events {
    const call = this.#known.get(toolCall.toolCallId);
    if (!call || !toolCall.providerExecuted) return;
    const data = providerDataOf(call);
    const providerOptions = mergeMetadata(
      data.providerOptions,
      this.target.vendor.approvalOptions?.(approvalId),
    );
    this.#ask(call);
    yield* this.#keep(call, { ...data, providerOptions, approvalId });
  }

  /** Ends the calls that the response broke off in. */
  *end(): Events {
    for (const { id } of this.#open.values()) yield { type: 'TOOL_CALL_END', toolCallId: id };
    this.#open.clear();
  }

  #ask(call: ToolCall): void {
    this.ours.push(call);
    this.drafts.hasAsked = true;
  }

  #keep(call: ToolCall, data: ProviderData): Events {
    return keep('tool-call', call, packProviderData(this.target.api, data));
  }
}
