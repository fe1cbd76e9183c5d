import type { ProviderMetadata } from 'ai';
import type { Message, MessageFile, MessageSource } from 'heddle';
import type { ToolCall } from '#protocol';
import { stringifyResult } from '../history/content.js';
import { mergeMetadata, type Piece, type ProviderData } from '../provider-data.js';
import type { Toolbox } from '../toolbox.js';
import type { Target } from '../vendors/target.js';
import type { PartOf, StreamPart } from '../versions.js';
import { Calls } from './calls.js';
import { Drafts, type Draft, type Events } from './drafts.js';
import { answer, failed } from './results.js';

/** A stretch of text or reasoning. Text has no message until its first character. */
interface Block {
  draft?: Draft;
  piece?: Extract<Piece, { type: 'text' | 'aside' }>;
  metadata?: ProviderMetadata;
}

interface ReplyOptions {
  readonly transcript: Message[];
  readonly target: Target;
  readonly toolbox: Toolbox;
  /** What must be stored of the request. */
  readonly opening: ProviderData;
  /** The provider's calls from earlier responses, whose results may come in this one. */
  readonly owed: readonly ToolCall[];
}

/** Turns one model response into AG-UI events, and adds the same messages to the run's transcript. */
export class Reply {
  /** Whether it has anything for the user: words, a file or a call. */
  hasAnswer = false;

  readonly #drafts: Drafts;
  readonly #calls: Calls;
  readonly #texts = new Map<string, Block>();
  readonly #thoughts = new Map<string, Block>();
  /** Version 6 of the AI SDK does not mark a preliminary result, so each waits until something else comes. */
  readonly #results = new Map<string, PartOf<'tool-result' | 'tool-error'>>();

  constructor(private readonly options: ReplyOptions) {
    const { transcript, target, opening, owed } = options;
    this.#drafts = new Drafts(transcript, target.api, opening);
    this.#calls = new Calls(transcript, target, this.#drafts, owed);
  }

  /** The calls that the provider left for us to answer, or for the user to approve. */
  get calls(): readonly ToolCall[] {
    return this.#calls.ours;
  }

  /** The provider's own calls that still have no result. */
  get owed(): readonly ToolCall[] {
    return this.#calls.owed;
  }

  *read(part: StreamPart): Events {
    if (part.type === 'raw') return;
    if (part.type === 'tool-result' || part.type === 'tool-error') {
      const isFinal = part.providerExecuted && !('preliminary' in part && part.preliminary);
      return void (isFinal && this.#results.set(part.toolCallId, part));
    }
    if (this.#results.size) yield* this.#giveResults();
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
        yield* this.#leaveText();
        return yield* this.#calls.start(part.id, part);
      case 'tool-input-delta':
        return yield* this.#calls.addArguments(part.id, part.delta);
      case 'tool-call':
        this.hasAnswer = true;
        yield* this.#leaveText();
        return yield* this.#calls.finish(part);
      case 'tool-approval-request':
        return yield* this.#calls.requestApproval(part);
      case 'source':
        return this.#drafts.cite(sourceOf(part));
      case 'file': {
        const { mediaType, base64 } = part.file;
        const piece = { type: part.type, providerOptions: part.providerMetadata };
        return yield* this.#file({ mediaType, url: `data:${mediaType};base64,${base64}` }, piece);
      }
      case 'reasoning-file': {
        const { mediaType, base64: data } = part.file;
        return this.#drafts.add({ type: part.type, data, mediaType, providerOptions: part.providerMetadata });
      }
      case 'custom':
        return this.#drafts.add({ type: part.type, kind: part.kind, providerOptions: part.providerMetadata });
    }
  }

  /** Closes what is open, whether the response is whole or has broken off. */
  *end(metadata?: ProviderMetadata): Events {
    yield* this.#calls.end();
    yield* this.#drafts.end(this.options.target.vendor.containerOf?.(metadata));
  }

  *#text(part: PartOf<'text-start' | 'text-delta' | 'text-end'>): Events {
    const block = blockOf(this.#texts, part);
    if (part.type !== 'text-delta' || !part.text) return;
    if (!block.piece && this.options.target.vendor.isAside?.(block.metadata))
      this.#drafts.add((block.piece = { type: 'aside', text: '' }));
    if (block.piece?.type === 'aside') return void (block.piece.text += part.text);

    if (!block.piece || block.draft !== this.#drafts.speaking) {
      block.draft = this.#textToJoin() ?? (yield* this.#drafts.startText());
      block.draft.pieces.push((block.piece = { type: 'text', length: 0 }));
      if (!block.draft.message.content) yield* this.#drafts.save(block.draft);
    }
    const { message } = block.draft!;
    message.content = (message.content ?? '') + part.text;
    block.piece.length += part.text.length;
    this.hasAnswer ||= !!part.text.trim();
    yield { type: 'TEXT_MESSAGE_CONTENT', messageId: message.id, delta: part.text };
  }

  /** Providers cut one answer into blocks, at each citation for example. */
  #textToJoin(): Draft | undefined {
    const { speaking, latest } = this.#drafts;
    const isAdjacent = speaking === latest && !latest?.pieces.some(({ type }) => type === 'call');
    return isAdjacent && !this.options.target.vendor.keepsTextsApart ? speaking : undefined;
  }

  /** Ends the text before something of another kind, unless the provider is still adding to it. */
  *#leaveText(): Events {
    const { speaking } = this.#drafts;
    if (![...this.#texts.values()].some(({ draft }) => draft === speaking)) yield* this.#drafts.endText();
  }

  *#reasoning(part: PartOf<'reasoning-start' | 'reasoning-delta' | 'reasoning-end'>): Events {
    const block = blockOf(this.#thoughts, part);
    // Redacted reasoning has no text, and still needs a message to carry its data.
    if (!block.draft) {
      yield* this.#leaveText();
      block.draft = yield* this.#drafts.startReasoning();
      block.draft.pieces.push((block.piece = { type: 'text', length: 0 }));
      yield* this.#drafts.save(block.draft);
    }
    const { message } = block.draft;
    if (part.type === 'reasoning-delta' && part.text) {
      message.content += part.text;
      yield { type: 'REASONING_MESSAGE_CONTENT', messageId: message.id, delta: part.text };
    } else if (part.type === 'reasoning-end') {
      yield* this.#drafts.endReasoning(block.draft);
    }
  }

  *#file(file: MessageFile, piece?: Piece): Events {
    const drafts = this.#drafts;
    this.hasAnswer = true;
    if (!drafts.speaking || drafts.speaking !== drafts.latest) yield* drafts.startText();
    if (piece) drafts.add(piece);
    yield* drafts.endText(file);
  }

  *#giveResults(): Events {
    const { transcript, target, toolbox } = this.options;
    const parts = [...this.#results.values()];
    this.#results.clear();
    for (const part of parts) {
      const call = this.#calls.settle(part.toolCallId);
      if (!call) continue;
      this.#drafts.add({ type: 'result', id: call.id, providerOptions: part.providerMetadata });
      if (part.type === 'tool-error') {
        yield answer(transcript, call.id, failed(stringifyResult(part.error)));
        continue;
      }
      yield answer(transcript, call.id, { content: stringifyResult(part.output) });
      const tool = toolbox.get(call.function.name)?.declaration;
      const file = tool?.type === 'provider' && target.vendor.fileOf?.(tool.id, part.output);
      if (file) yield* this.#file(file);
    }
  }
}

/** Finds a part's block, and notes its metadata. Only a block that has ended can go back with that. */
function blockOf(
  blocks: Map<string, Block>,
  { type, id, providerMetadata }: { type: string; id: string; providerMetadata?: ProviderMetadata },
): Block {
  const block = blocks.get(id) ?? {};
  if (providerMetadata) block.metadata = mergeMetadata(block.metadata, providerMetadata);
  if (!type.endsWith('-end')) blocks.set(id, block);
  else if (blocks.delete(id) && block.piece) block.piece.providerOptions = block.metadata;
  return block;
}

function sourceOf(part: PartOf<'source'>): MessageSource {
  const title = part.title ? { title: part.title } : {};
  if (part.sourceType === 'url') return { url: part.url, ...title };
  return { ...title, mediaType: part.mediaType, ...(part.filename && { filename: part.filename }) };
}
