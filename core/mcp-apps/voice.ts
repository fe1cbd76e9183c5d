// What an app may say in its chat: messages in the user's name, and context for the model.
import { nanoid } from 'nanoid';
import type { ChatSession } from '../chat/chat.js';
import type { MessageContent } from '../chat/types.js';
import { isRecord } from '../json/values.js';
import { memo } from '../memo.js';
import type { ContentPart } from '../protocol/types.js';
import type { ContextEntry } from '../tools/registry.js';
import { RPC_CODES, RpcError } from './rpc.js';

const MAX_CONTEXT_LENGTH = 65_536;
const MAX_QUEUED = 3;
/** Each costs a run, and may bring another app, which could send another. */
const MAX_UNPROMPTED_IN_A_ROW = 3;

/** The ids of the messages that a chat's apps have sent without the user. */
const unpromptedIn = /* @__PURE__ */ memo((_: ChatSession): Set<string> => new Set());

/** The specification has one block here, and the SDK a list. */
const blocksOf = (content: unknown): unknown[] => [content ?? []].flat();

function toPart(block: unknown): ContentPart {
  const { type, text, data, mimeType } = isRecord(block) ? block : {};
  if (type === 'text' && typeof text === 'string') return { type, text };
  if (type === 'image' && typeof data === 'string' && /^image\/[\w.+-]+$/.test(String(mimeType)))
    return { type, source: { type: 'data', value: data, mimeType: String(mimeType) } };
  throw new RpcError('A message may hold only text and images.', RPC_CODES.badParams);
}

function toContent(given: unknown): MessageContent {
  const parts = blocksOf(given).map(toPart);
  const isText = parts.every((part) => part.type === 'text');
  const content = isText ? parts.map(({ text }) => text).join('\n') : parts;
  if (typeof content === 'string' && !content.trim())
    throw new RpcError('The message is empty.', RPC_CODES.badParams);
  return content;
}

/** Whether the user has clicked or typed in an app. */
export interface Usage {
  /** Within the last few seconds. */
  readonly isInUse: boolean;
  readonly wasUsed: boolean;
}

export class AppVoice {
  #context: ContextEntry[] = [];
  #withdraw?: () => void;

  /** @param messageId The activity's. */
  constructor(
    private readonly chat: ChatSession,
    private readonly messageId: string,
  ) {}

  send({ role = 'user', content }: Record<string, unknown>, { isInUse, wasUsed }: Usage): void {
    if (role !== 'user') throw new RpcError('The role of a message must be "user".', RPC_CODES.badParams);
    const message = { id: nanoid(), role, content: toContent(content) } as const;
    if (this.chat.snapshot.messages.filter(({ status }) => status === 'queued').length >= MAX_QUEUED)
      throw new RpcError(`${MAX_QUEUED} messages are waiting to be sent already.`);
    if (!isInUse) {
      if (!this.#maySpeakUnprompted(wasUsed))
        throw new RpcError('The user must use the app before it sends this.');
      unpromptedIn(this.chat).add(message.id);
    }
    void this.chat.send(message);
  }

  /** Each update takes the last one's place. Blocks other than text are left out. */
  setContext(uri: string, { content, structuredContent }: Record<string, unknown>): void {
    const texts = blocksOf(content).flatMap((block) =>
      isRecord(block) && block.type === 'text' && typeof block.text === 'string' ? block.text : [],
    );
    const value = { app: uri, text: texts.join('\n') || undefined, structuredContent };
    if (JSON.stringify(value).length > MAX_CONTEXT_LENGTH)
      throw new RpcError(
        `The context must be at most ${MAX_CONTEXT_LENGTH} characters.`,
        RPC_CODES.badParams,
      );
    const description = 'What an app in this conversation shows now, as its own code reports it';
    this.#context = value.text || structuredContent ? [{ description, value }] : [];
    this.#withdraw ??= this.chat.registry.add(() => ({ context: this.#context }));
  }

  dispose(): void {
    this.#withdraw?.();
    // What the app says from now on is for nobody.
    this.#withdraw = () => {};
  }

  /** An untouched app may only in the last turn, so one that is drawn again does not repeat itself. */
  #maySpeakUnprompted(wasUsed: boolean): boolean {
    const { messages } = this.chat.snapshot;
    const prompts = messages.filter(({ role }) => role === 'user').slice(-MAX_UNPROMPTED_IN_A_ROW);
    const isLoop =
      prompts.filter(({ id }) => unpromptedIn(this.chat).has(id)).length >= MAX_UNPROMPTED_IN_A_ROW;
    const latest = messages.findLast(({ id, role }) => role === 'user' || id === this.messageId);
    return (wasUsed || latest?.id === this.messageId) && !isLoop;
  }
}
