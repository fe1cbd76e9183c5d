import type { ModelMessage, ToolResultPart } from 'ai';
import type { ToolCall } from '#protocol';
import type { Briefing } from '../provider-data.js';
import type { Vendor } from '../vendors/vendor.js';
import { afterBriefing, briefingFor, describeBriefing, NO_SITUATION, type Situation } from './briefing.js';
import { clip, text, toInputParts, toMixedOutput, type InputPart } from './content.js';
import { TurnWriter, type Answered, type TurnOptions, type WrittenTurn } from './model-turn.js';
import { turnsFrom, type Conversation } from './turns.js';

export interface HistoryOptions extends TurnOptions {
  /** The context and state as they are now. */
  readonly now: Situation;
  /** Whether their changes are added to the conversation. Otherwise the system prompt has the latest. */
  readonly appendsChanges: boolean;
}

export interface History {
  readonly messages: ModelMessage[];
  /** For the system prompt: how things stood at the first reply that is sent. */
  readonly situation: Situation;
  /** What this request is the first to tell the model. It must be stored with the reply. */
  readonly briefing?: Briefing;
  readonly container?: string;
  /** The provider's own calls, which go without a result because the response is to bring it. */
  readonly owed: readonly ToolCall[];
}

const GAP = text('[The conversation began earlier. Its start is left out, for lack of room.]');

/**
 * The conversation as the provider is sent it. Each request repeats the one before and adds to its end, since
 * prompt caches need that, and Claude's thinking is valid only after the very words that it followed.
 */
export function writeHistory(conversation: Conversation, options: HistoryOptions): History {
  const { target, concessions, now, appendsChanges } = options;
  const kept = turnsFrom(conversation.turns, concessions.from);
  const dropped = conversation.turns.slice(0, conversation.turns.length - kept.length);
  const writer = new TurnWriter({ ...conversation, turns: kept }, options);
  const messages: ModelMessage[] = [];
  let known = dropped.reduce(
    (was, turn) => (turn.role === 'user' ? was : afterBriefing(was, turn.briefing)),
    NO_SITUATION,
  );
  let first: Situation | undefined;

  for (const turn of kept) {
    if (turn.role === 'user') {
      const content = toInputParts(turn.message, concessions, target.opensUrl);
      messages.push({
        role: 'user',
        content: dropped.length && !messages.length ? [GAP, ...content] : content,
      });
      continue;
    }
    if (first && turn.briefing && appendsChanges) append(messages, turn.briefing, target.vendor);
    known = afterBriefing(known, turn.briefing);
    first ??= known;
    messages.push(...toMessages(writer.write(turn), options));
  }

  const { container, owed } = writer;
  if (!appendsChanges) return { messages, situation: now, container, owed };
  // A provider that is still at work takes nothing but results, so news must wait.
  const isMidTurn = owed.length > 0 || messages.at(-1)?.role === 'assistant';
  const briefing = isMidTurn ? undefined : briefingFor(known, now);
  if (first && briefing) append(messages, briefing, target.vendor);
  return { messages, situation: first ?? afterBriefing(known, briefing), briefing, container, owed };
}

function toMessages({ parts, answered, approvals }: WrittenTurn, options: TurnOptions): ModelMessage[] {
  const shown: InputPart[] = [];
  const results = answered.map(({ result, ...names }): ToolResultPart => {
    const { output, media = [] } = toOutput({ result, ...names }, options);
    shown.push(...media);
    return { type: 'tool-result', ...names, output };
  });
  const messages = [
    { role: 'assistant', content: parts },
    { role: 'tool', content: [...results, ...approvals] },
    { role: 'user', content: shown },
  ] satisfies ModelMessage[];
  return messages.filter(({ content }) => content.length);
}

/** Where a tool's result can only be text, its `media` follow in a user's message. */
function toOutput(
  { result, toolName, toolCallId }: Answered,
  { target, concessions }: TurnOptions,
): { output: ToolResultPart['output']; media?: InputPart[] } {
  if (result.error)
    return { output: { type: 'error-text', value: clip(result.error, concessions.clipped?.[result.id]) } };
  const parts = toInputParts(result, concessions, () => false);
  const media = parts.filter(({ type }) => type !== 'text');
  if (media.length && target.vendor.takesToolMedia) return { output: toMixedOutput(parts) };
  const lines = parts.map((part) =>
    part.type === 'text' ? part.text : `[The ${part.type} follows these results]`,
  );
  return {
    output: { type: 'text', value: lines.join('\n') },
    media: media.length ? [text(`[From the tool ${toolName}, call ${toolCallId}]`), ...media] : [],
  };
}

/** Adds a briefing to the end of the conversation, without making two turns of one role. */
function append(messages: ModelMessage[], briefing: Briefing, vendor: Vendor): void {
  const note = describeBriefing(briefing);
  const last = messages.at(-1);
  const result = last?.role === 'tool' && !vendor.takesUserAfterTool && last.content.at(-1);
  const output = result && result.type === 'tool-result' && result.output;
  if (output && (output.type === 'text' || output.type === 'error-text')) output.value += `\n\n${note}`;
  else if (last?.role === 'user' && Array.isArray(last.content)) last.content.push(text(note));
  else messages.push({ role: 'user', content: [text(note)] });
}
