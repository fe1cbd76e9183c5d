import type { HeddleError } from '../errors.js';
import { isDeeperThan } from '../json/depth.js';
import { reuse, share } from '../json/diff.js';
import type { JsonStream } from '../json/stream.js';
import { isRecord, tryParse } from '../json/values.js';
import { Part } from '../part.js';
import { interruptedResultId } from '../protocol/history.js';
import type { Message, MessageOf, ToolCall } from '../protocol/types.js';
import { argumentsPart } from '../tools/arguments-part.js';
import type { Settings } from '../transport/backend.js';
import type { Catalog } from '../ui/catalog.js';
import { treesPart } from '../ui/part.js';
import type { UiNode, UiStream } from '../ui/stream.js';
import { attachmentsOf, type Attachments } from '../protocol/attachments.js';
import type { CallProgress } from './machine/calls.js';
import type { Offer } from './offer.js';
import { ThoughtReader } from './thoughts.js';
import type { AssistantMessage, ChatMessage, ChatToolCall } from './types.js';

const cutOffPart = /* @__PURE__ */ new Part('the reader of cut-off JSON', () => import('../json/cut-off.js'));

const NO_NODES: readonly UiNode[] = [];

type Reply = MessageOf<'assistant'> & Pick<AssistantMessage, 'status'>;

interface ReplyView {
  source?: Reply;
  view?: AssistantMessage;
  reader?: ThoughtReader;
  /** What the reply has between think tags, as a message of its own. */
  reasoning?: ChatMessage;
  ui?: UiStream;
  attachments?: Attachments;
}

interface CallView {
  source?: ToolCall;
  progress?: CallProgress;
  view?: ChatToolCall;
  json?: JsonStream;
  read: number;
  /** Its arguments are not whole, and are to be read again when this part is here. */
  awaited?: Part<unknown>;
}

/** Gives replies their reasoning, parsed arguments, results and component trees, and redoes only what has changed. */
export class Presenter {
  readonly #replies = new Map<string, ReplyView>();
  readonly #calls = new Map<string, CallView>();
  #sources: readonly Message[] = [];
  #messages: readonly ChatMessage[] = [];
  /** For each source, where its views end in `#messages`. */
  readonly #ends: number[] = [];
  /** The sources that have calls. Only these can look different without having changed. */
  readonly #callers: { readonly at: number; readonly source: Reply }[] = [];
  #catalog?: Catalog;
  #isWaiting = false;

  constructor(
    private readonly settings: Settings,
    private readonly progressOf: (toolCallId: string) => CallProgress,
  ) {}

  /** The limit that the last reply's tree went past, if any. */
  get error(): HeddleError | undefined {
    return this.#replies.get(this.#messages.at(-1)?.id ?? '')?.ui?.error;
  }

  present(messages: readonly Message[], offer: Offer): readonly ChatMessage[] {
    const offered = offer.catalog;
    const part = offer.missingParts.includes(treesPart) ? treesPart : offered?.missingPart();
    // Props cannot be drawn unchecked. A reply waits for the part that checks them, or shows as text if that fails.
    const catalog = part?.hasFailed ? undefined : offered;
    const isWaiting = !!part && !part.hasFailed;
    const isOther = catalog !== this.#catalog && catalog?.signature !== this.#catalog?.signature;
    const isAfresh = isOther || this.#isWaiting !== isWaiting;
    if (isAfresh) this.#replies.clear();
    this.#catalog = catalog;
    this.#isWaiting = isWaiting;
    return this.#presentFrom(isAfresh ? 0 : this.#countStanding(messages), messages);
  }

  /** How many messages at the start look as they did. While a reply streams, that is all before it. */
  #countStanding(messages: readonly Message[]): number {
    const sources = this.#sources;
    let count = 0;
    while (count < messages.length && messages[count] === sources[count]) count++;
    const moved = this.#callers.find(
      ({ at, source }) => at >= count || this.#reply(source).view !== this.#messages[this.#ends[at]! - 1],
    );
    return Math.min(count, moved?.at ?? count);
  }

  #presentFrom(start: number, messages: readonly Message[]): readonly ChatMessage[] {
    const before = this.#messages;
    const kept = this.#ends[start - 1] ?? 0;
    const rest: ChatMessage[] = [];
    this.#sources = messages;
    this.#ends.length = start;
    this.#callers.length = this.#callers.findLastIndex(({ at }) => at < start) + 1;
    for (let at = start; at < messages.length; at++) {
      const source = messages[at]!;
      const entry = source.role === 'assistant' ? this.#reply(source) : undefined;
      if (entry?.source?.toolCalls) this.#callers.push({ at, source: entry.source });
      if (entry?.reasoning) rest.push(entry.reasoning);
      rest.push(entry?.view ?? (source as ChatMessage));
      this.#ends.push(kept + rest.length);
    }
    if (reuse(before.slice(kept), rest) !== rest) return before;
    return (this.#messages = before.slice(0, kept).concat(rest));
  }

  #reply(source: Reply): ReplyView {
    let entry = this.#replies.get(source.id);
    if (!entry) this.#replies.set(source.id, (entry = {}));
    if (entry.source === source && !source.toolCalls) return entry;
    const before = entry.view?.toolCalls;
    const toolCalls = reuse(
      before,
      source.toolCalls?.map((call) => this.#call(call)),
    );
    if (entry.source === source && toolCalls === before) return entry;

    const content = takeThoughts(entry, source);
    if (this.#catalog && content) entry.ui ??= treesPart.module!.createUiStream(this.#catalog, this.settings);
    const ui =
      this.#isWaiting && content ? NO_NODES : entry.ui?.update(content, source.status !== 'streaming');
    if (entry.source?.metadata !== source.metadata)
      entry.attachments = share(entry.attachments, attachmentsOf(source));
    entry.source = source;
    const view = {
      ...source,
      ...entry.attachments,
      ...(source.content && { content }),
      ...(toolCalls && { toolCalls }),
      ...(ui && { ui }),
    };
    entry.view = reuse(entry.view, reuse(source, view)) as AssistantMessage;
    return entry;
  }

  #call(source: ToolCall): ChatToolCall {
    let entry = this.#calls.get(source.id);
    if (!entry) this.#calls.set(source.id, (entry = { read: 0 }));
    const progress = this.progressOf(source.id);
    if (entry.source === source && entry.progress === progress && !entry.awaited?.module) return entry.view!;
    const args = this.#arguments(entry, source.function.arguments, progress === 'inProgress');
    return Object.assign(entry, { source, progress, view: { ...source, args, ...outcomeOf(progress) } }).view;
  }

  #arguments(entry: CallView, text: string, isStreaming: boolean): ChatToolCall['args'] {
    const before = entry.view?.args;
    const known = entry.source?.function.arguments ?? '';
    if (before && text === known && !entry.awaited) return before;
    entry.awaited = undefined;
    const { maxJsonDepth: maxDepth } = this.settings.limits;
    if (!entry.json && !isStreaming) {
      const stored = tryParse(text || '{}') ?? cutOffPart.want()?.parseCutOff(text);
      if (stored !== undefined || cutOffPart.module)
        return share(before, isRecord(stored) && !isDeeperThan(stored, maxDepth) ? stored : {});
      entry.awaited = cutOffPart;
    }
    const reader = argumentsPart.want();
    if (!reader) {
      entry.awaited ??= argumentsPart;
      return before ?? {};
    }
    if (!entry.json || !text.startsWith(known)) {
      entry.json = reader.createJsonStream({ maxDepth });
      entry.read = 0;
    }
    entry.json.push(text.slice(entry.read));
    entry.read = text.length;
    const { value } = entry.json;
    if (!isStreaming) entry.json = undefined;
    const args = isRecord(value) ? value : {};
    return isStreaming ? args : share(before, args);
  }
}

/** Keeps a reply's thoughts as its entry's `reasoning`, and returns the rest of its text. */
function takeThoughts(entry: ReplyView, source: Reply): string {
  const { id, status, subagentRunId } = source;
  const text = source.content ?? '';
  if (entry.source?.status !== 'streaming' || !entry.reader?.canRead(text))
    entry.reader = new ThoughtReader();
  const { thoughts, answer, isThinking } = entry.reader.read(text, status);
  const reasoning: ChatMessage = {
    id: `${id}~thoughts`,
    role: 'reasoning',
    content: thoughts,
    ...(subagentRunId && { subagentRunId }),
    ...(isThinking && status && { status }),
  };
  entry.reasoning = thoughts ? reuse(entry.reasoning, reasoning) : undefined;
  return answer;
}

function outcomeOf(progress: CallProgress): Pick<ChatToolCall, 'status' | 'awaitsUser' | 'result' | 'error'> {
  if (progress === 'awaitsUser') return { status: 'executing', awaitsUser: true };
  if (typeof progress === 'string') return { status: progress, awaitsUser: false };
  const { id, toolCallId, content, error } = progress;
  if (id === interruptedResultId(toolCallId)) return outcomeOf('interrupted');
  const parsed = typeof content === 'string' ? tryParse(content) : undefined;
  const result = parsed === undefined ? content : parsed;
  return error
    ? { status: 'error', awaitsUser: false, result, error }
    : { status: 'complete', awaitsUser: false, result };
}
