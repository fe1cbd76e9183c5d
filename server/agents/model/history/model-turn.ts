import type { AssistantContent, JSONValue, ToolApprovalResponse, ToolResultPart } from 'ai';
import { tryParse } from '#basics';
import { attachmentsOf, toolCallsOf, type MessageOf, type ToolCall } from '#protocol';
import { providerDataOf, type Concessions, type Piece } from '../provider-data.js';
import type { Toolbox } from '../toolbox.js';
import type { Target } from '../vendors/target.js';
import { CallIds } from './call-ids.js';
import { clip, stringifyResult, text } from './content.js';
import { isStandIn, lastExchange, saidIn, type Conversation, type ModelTurn, type Said } from './turns.js';

type AssistantPart = Exclude<AssistantContent, string>[number];

/** A call as it went to the provider, and our result for it. */
export interface Answered extends Pick<ToolResultPart, 'toolCallId' | 'toolName'> {
  readonly result: MessageOf<'tool'>;
}

export interface WrittenTurn {
  readonly parts: AssistantPart[];
  readonly answered: Answered[];
  readonly approvals: ToolApprovalResponse[];
}

export interface TurnOptions {
  readonly target: Target;
  readonly toolbox: Toolbox;
  readonly concessions: Concessions;
  /** The provider's calls that the user has just approved. */
  readonly approved: ReadonlySet<string>;
}

/** The most characters of a hosted call's arguments or result that another provider is told. */
const RETOLD_LENGTH = 4000;

/**
 * Writes the model's turns for one request. A provider gets its own turns back whole and in order. What it
 * could not read, because another provider wrote it or it has refused it, goes plain: as text and ordinary calls.
 */
export class TurnWriter {
  /** The provider's own calls that it has yet to give a result for. */
  readonly owed: ToolCall[] = [];

  readonly #ids: CallIds;
  readonly #plain: Set<Said>;
  readonly #current: Set<Said>;
  /** The provider's calls whose results have a known place, and of those, the ones written so far. */
  readonly #placed: Set<string>;
  readonly #hosted = new Map<string, ToolCall>();

  constructor(
    private readonly conversation: Conversation,
    private readonly options: TurnOptions,
  ) {
    const { target, concessions } = options;
    const said = saidIn(conversation.turns);
    const lastPlain = said.findIndex(({ message }) => message.id === concessions.plainThrough);
    const isPlain = ({ message, data }: Said, index: number): unknown =>
      index <= lastPlain || concessions.clipped?.[message.id] || this.#isForeign(data.api);
    this.#ids = new CallIds(target);
    this.#plain = new Set(said.filter(isPlain));
    this.#current = new Set(saidIn(lastExchange(conversation.turns)));
    const pieces = said.flatMap((each) => (!this.#plain.has(each) && each.data.pieces) || []);
    this.#placed = new Set(pieces.flatMap((piece) => (piece.type === 'result' ? piece.id : [])));
  }

  /** The container of the turn that is under way. */
  get container(): string | undefined {
    return [...this.#current].findLast((said) => said.data.container && !this.#plain.has(said))?.data
      .container;
  }

  write({ said }: ModelTurn): WrittenTurn {
    const turn: WrittenTurn = { parts: [], answered: [], approvals: [] };
    const parts = said.flatMap((each) =>
      this.#plain.has(each) ? this.#plainly(each, turn) : this.#whole(each, turn),
    );
    return {
      ...turn,
      parts: parts.filter((part, index) => !isOrphanedReasoning(part, parts.slice(index + 1))),
    };
  }

  #isForeign(api: string | undefined): boolean {
    return api !== undefined && api !== this.options.target.api;
  }

  #plainly(said: Said, turn: WrittenTurn): AssistantPart[] {
    const { message } = said;
    if (message.role === 'reasoning') return [];
    const content = clip(message.content ?? '', this.options.concessions.clipped?.[message.id]);
    const files = attachmentsOf(message).files ?? [];
    return [
      ...(content.trim() ? [text(content)] : []),
      ...files.map(({ mediaType }) => text(`[You made a file of type ${mediaType} here]`)),
      ...toolCallsOf(message).flatMap((call) => this.#call(call, said, turn)),
    ];
  }

  #whole(said: Said, turn: WrittenTurn): AssistantPart[] {
    const { message } = said;
    const content = message.content ?? '';
    const pieces = piecesOf(said);
    const lastText = pieces.findLast(({ type }) => type === 'text');
    let read = 0;
    return pieces.flatMap((piece): AssistantPart | AssistantPart[] => {
      switch (piece.type) {
        case 'text': {
          const { length, providerOptions } = piece;
          const stretch = content.slice(read, piece === lastText ? undefined : (read += length));
          if (message.role === 'reasoning') return { type: 'reasoning', text: stretch, providerOptions };
          return stretch && content.trim() ? { ...text(stretch), providerOptions } : [];
        }
        case 'call': {
          const call = toolCallsOf(message).find(({ id }) => id === piece.id);
          return call ? this.#call(call, said, turn) : [];
        }
        case 'result': {
          const call = this.#hosted.get(piece.id);
          return call ? { ...this.#hostedResult(call), providerOptions: piece.providerOptions } : [];
        }
        case 'file':
          return (attachmentsOf(message).files ?? []).map(({ mediaType, url }) => ({
            ...piece,
            mediaType,
            data: Buffer.from(url.slice(url.indexOf(',') + 1), 'base64'),
          }));
        case 'aside':
          return { ...piece, type: 'text' };
        // Only version 7 of the AI SDK has these two.
        case 'reasoning-file':
          return { ...piece, data: Buffer.from(piece.data, 'base64') } as never;
        case 'custom':
          return piece as never;
      }
    });
  }

  #call(call: ToolCall, said: Said, turn: WrittenTurn): AssistantPart[] {
    const { api, providerExecuted, providerOptions, namedBy } = providerDataOf(call);
    const isPlain = this.#plain.has(said) || this.#isForeign(api);
    if (providerExecuted) return (!isPlain && this.#hostedCall(call, said, turn)) || [this.#retold(call)];
    const { name, arguments: args } = call.function;
    const names = {
      toolCallId: this.#ids.claim(call.id, namedBy),
      // A model may have made up any name at all.
      toolName: this.options.toolbox.has(name)
        ? name
        : name.replace(/[^\w-]/g, '_').slice(0, 64) || 'unnamed',
    };
    turn.answered.push({ ...names, result: this.#resultOf(call) });
    return [{ type: 'tool-call', ...names, input: tryParse(args), ...(!isPlain && { providerOptions }) }];
  }

  /** A call that the provider runs, as its own. Nothing, if the provider could not take it back as that. */
  #hostedCall(call: ToolCall, said: Said, turn: WrittenTurn): AssistantPart[] | undefined {
    const { target, approved, concessions } = this.options;
    const {
      id: toolCallId,
      function: { name: toolName, arguments: args },
    } = call;
    const { api, providerOptions, approvalId } = providerDataOf(call);
    const result = this.#resultOf(call);
    if (concessions.clipped?.[result.id] || (!api && !target.vendor.hostedCallIds?.test(toolCallId))) return;

    const input = tryParse(args);
    const part = {
      type: 'tool-call',
      toolCallId,
      toolName,
      input,
      providerExecuted: true,
      providerOptions,
    } as const;
    const isOwed = isStandIn(result) && (approvalId ? approved.has(toolCallId) : this.#current.has(said));
    const runs = isOwed || this.#placed.has(toolCallId);
    if (isOwed) this.owed.push(call);
    if (runs) this.#hosted.set(toolCallId, call);
    if (!approvalId) return runs ? [part] : result.error ? undefined : [part, this.#hostedResult(call)];
    if (!runs && (isStandIn(result) || !result.error)) return;
    turn.approvals.push({
      type: 'tool-approval-response',
      approvalId,
      approved: runs,
      providerExecuted: true,
    });
    return [part, { type: 'tool-approval-request', approvalId, toolCallId }];
  }

  #hostedResult(call: ToolCall): ToolResultPart {
    const { content, error } = this.#resultOf(call);
    const value = (typeof content === 'string' ? (tryParse(content) ?? content) : content) as JSONValue;
    const output = { type: error ? 'error-json' : 'json', value } as const;
    return { type: 'tool-result', toolCallId: call.id, toolName: call.function.name, output };
  }

  #retold(call: ToolCall): AssistantPart {
    const { id, content } = this.#resultOf(call);
    const most = Math.min(RETOLD_LENGTH, this.options.concessions.clipped?.[id] ?? Infinity);
    // Ciphertext and base64 would cost many tokens, and say nothing.
    const brief = (value: string): string => clip(value.replace(/[\w+/=-]{200,}/g, '…'), most);
    const { name, arguments: args } = call.function;
    return text(
      `[You used the tool ${name} with ${brief(args)}. Its result: ${brief(stringifyResult(content))}]`,
    );
  }

  #resultOf({ id }: ToolCall): MessageOf<'tool'> {
    return this.conversation.results.get(id)!;
  }
}

/** The stored order, and after it what a stop kept from being stored. */
function piecesOf({ message, data: { pieces, providerOptions } }: Said): Piece[] {
  const stored = pieces ?? [{ type: 'text', length: 0, providerOptions }];
  const unlisted = toolCallsOf(message).filter(
    ({ id }) => !stored.some((each) => each.type === 'call' && each.id === id),
  );
  return [...stored, ...unlisted.map(({ id }) => ({ type: 'call' as const, id }))];
}

/** A stop can part reasoning from what it led to, and OpenAI refuses a reasoning item without its sequel. */
function isOrphanedReasoning(part: AssistantPart, later: readonly AssistantPart[]): boolean {
  if (part.type !== 'reasoning') return false;
  const sequel = later.find(({ type }) => type !== 'reasoning');
  if (!sequel) return true;
  return hasItemId(part) && !hasItemId(sequel) && !(sequel.type === 'tool-call' && sequel.providerExecuted);
}

const hasItemId = (part: AssistantPart): boolean =>
  'providerOptions' in part && Object.values(part.providerOptions ?? {}).some(({ itemId }) => itemId);
