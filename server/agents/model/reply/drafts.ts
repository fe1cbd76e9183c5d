import type { AgentEvent, Message, MessageFile, MessageSource } from 'heddle';
import { nanoid } from 'nanoid';
import { isEqual } from '#basics';
import { attachmentsMetadata, type MessageOf } from '#protocol';
import { packProviderData, type Piece, type ProviderData } from '../provider-data.js';

export type Events<Result = void> = Generator<AgentEvent, Result>;

/** A message that is being written, and what must be stored with it. */
export interface Draft {
  readonly message: MessageOf<'assistant' | 'reasoning'>;
  readonly pieces: Piece[];
  readonly data: ProviderData;
}

/** Stores the provider's data with a message or a call, if it has changed. */
export function* keep(
  subtype: 'message' | 'tool-call',
  entity: { id: string; encryptedValue?: string },
  encryptedValue: string | undefined,
): Events {
  if (!encryptedValue || encryptedValue === entity.encryptedValue) return;
  entity.encryptedValue = encryptedValue;
  yield { type: 'REASONING_ENCRYPTED_VALUE', subtype, entityId: entity.id, encryptedValue };
}

/** The messages of one response. It opens and closes them, and gives each piece and source to the right one. */
export class Drafts {
  /** The message whose text is open. */
  speaking?: Draft;
  /** Whether the response has made a call that others must answer. */
  hasAsked = false;

  readonly #all: Draft[] = [];
  /** The pieces that came before any message, and the sources that no message has yet. */
  readonly #early: Piece[] = [];
  readonly #sources: MessageSource[] = [];

  /** @param opening What the response's first message keeps of the request. */
  constructor(
    private readonly transcript: Message[],
    private readonly api: string,
    private readonly opening: ProviderData,
  ) {}

  get latest(): Draft | undefined {
    return this.#all.at(-1);
  }

  add(piece: Piece): void {
    (this.latest?.pieces ?? this.#early).push(piece);
  }

  cite(source: MessageSource): void {
    const isSame = (other: MessageSource): boolean =>
      source.url ? other.url === source.url : isEqual(other, source);
    if (!this.#sources.some(isSame)) this.#sources.push(source);
  }

  /** Adds a message to the transcript. The caller sends the event that begins it, and then saves it. */
  *open(role: 'assistant' | 'reasoning'): Events<Draft> {
    if (this.latest) yield* this.save(this.latest);
    const message = role === 'reasoning' ? { id: nanoid(), role, content: '' } : { id: nanoid(), role };
    const data = this.latest ? { continues: this.hasAsked || undefined } : { ...this.opening };
    const draft: Draft = { message, pieces: this.#early.splice(0), data };
    this.transcript.push(message);
    this.#all.push(draft);
    return draft;
  }

  *startText(): Events<Draft> {
    yield* this.endText();
    const draft = (this.speaking = yield* this.open('assistant'));
    yield { type: 'TEXT_MESSAGE_START', messageId: draft.message.id, role: 'assistant' };
    return draft;
  }

  /** A file ends its message, so that no event has to hold two. */
  *endText(file?: MessageFile): Events {
    const draft = this.speaking;
    if (!draft) return;
    this.speaking = undefined;
    const sources = this.#sources.splice(0);
    const attachments = { ...(sources.length > 0 && { sources }), ...(file && { files: [file] }) };
    const metadata = (sources.length > 0 || file) && { metadata: attachmentsMetadata(attachments) };
    Object.assign(draft.message, metadata);
    yield* this.save(draft);
    yield { type: 'TEXT_MESSAGE_END', messageId: draft.message.id, ...metadata };
  }

  *startReasoning(): Events<Draft> {
    const draft = yield* this.open('reasoning');
    yield { type: 'REASONING_START', messageId: draft.message.id };
    yield { type: 'REASONING_MESSAGE_START', messageId: draft.message.id, role: 'reasoning' };
    return draft;
  }

  *endReasoning(draft: Draft): Events {
    yield* this.save(draft);
    yield { type: 'REASONING_MESSAGE_END', messageId: draft.message.id };
    yield { type: 'REASONING_END', messageId: draft.message.id };
  }

  *save({ message, pieces, data }: Draft): Events {
    const [first] = pieces;
    const isUsual = pieces.every(
      (piece) => piece.type === 'call' || (piece === first && piece.type === 'text'),
    );
    const layout = isUsual
      ? { providerOptions: first?.type === 'text' ? first.providerOptions : undefined }
      : { pieces };
    yield* keep('message', message, packProviderData(this.api, { ...data, ...layout }));
  }

  *end(container: string | undefined): Events {
    if (this.#sources.length && !this.speaking) yield* this.startText();
    // Like redacted reasoning, pieces that nobody reads still need a message to carry them.
    if (this.#early.length) yield* this.endReasoning(yield* this.startReasoning());
    if (this.latest) this.latest.data.container = container;
    yield* this.endText();
    for (const draft of this.#all) yield* this.save(draft);
  }
}
