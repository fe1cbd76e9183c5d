import type { Message } from 'heddle';
import { interruptedResultId, toAgentHistory, toolCallsOf, type MessageOf, type ToolCall } from '#protocol';
import { providerDataOf, type Briefing, type ProviderData } from '../provider-data.js';
import { describeAction } from './briefing.js';

export interface Said {
  readonly message: MessageOf<'assistant' | 'reasoning'>;
  readonly data: ProviderData;
}

export interface UserTurn {
  readonly role: 'user';
  readonly message: MessageOf<'user'>;
}

/** All that the model said before it needed something from us. */
export interface ModelTurn {
  readonly role: 'assistant';
  readonly said: Said[];
  readonly briefing: Briefing | undefined;
  /** It has a call that we or the user must answer. */
  asks: boolean;
}

export type Turn = UserTurn | ModelTurn;

export interface Conversation {
  readonly turns: readonly Turn[];
  /** By call id. Each call has one, if only a stand-in. */
  readonly results: ReadonlyMap<string, MessageOf<'tool'>>;
  /** The last turn is no message of the thread's, so the reply must record it. */
  readonly cue?: Cue;
}

/** What the model answers in place of a message: the app's wish for a turn, or the user's action on a surface. */
export type Cue = Pick<ProviderData, 'cued' | 'action'>;

/** Providers answer only a user or a tool, so a turn that the app asks for begins with this. */
const cueAfter = ({ length }: readonly Turn[], { action }: Cue): UserTurn => ({
  role: 'user',
  message: {
    id: `cue-${length}`,
    role: 'user',
    content: action ? describeAction(action) : '[The user has not written. The app asks you to take a turn.]',
  },
});

export const isStandIn = ({ id, toolCallId }: MessageOf<'tool'>): boolean =>
  id === interruptedResultId(toolCallId);

/**
 * Groups a thread's messages as a provider sees them. System and developer messages are left to the system prompt.
 *
 * @param isPaused The last turn is unfinished, and goes back for the model to continue.
 * @param cue Asks for a new turn after the last, though nobody has spoken.
 */
export function readConversation(
  messages: readonly Message[],
  isPaused = false,
  cue: Cue = {},
): Conversation {
  const turns: Turn[] = [];
  const results = new Map<string, MessageOf<'tool'>>();
  // A stand-in would hide the real result, which the provider may send in a later run.
  const real = messages.filter((message) => message.role !== 'tool' || !isStandIn(message));
  for (const message of toAgentHistory(real)) {
    if (message.role === 'tool') results.set(message.toolCallId, message);
    else if (message.role === 'user' && !isBlank(message)) turns.push({ role: 'user', message });
    else if (message.role === 'assistant' || message.role === 'reasoning') add(turns, message);
  }
  if (cue.action ? !isActingOn(cue.action, turns) : cue.cued && (!turns.length || isLeftOver(turns.at(-1))))
    return { turns: [...turns, cueAfter(turns, cue)], results, cue };
  // Providers would take what a failed attempt left as text to continue.
  if (!isPaused && isLeftOver(turns.at(-1))) turns.pop();
  return { turns, results };
}

function add(turns: Turn[], message: Said['message']): void {
  const data = providerDataOf(message);
  if (data.cued || data.action) turns.push(cueAfter(turns, data));
  // A briefing begins a turn, so the model that got it had not been shown the failed attempt before it.
  if (data.briefing && isLeftOver(turns.at(-1))) turns.pop();
  let turn = turns.at(-1);
  if (turn?.role !== 'assistant' || (turn.asks && !data.continues))
    turns.push((turn = { role: 'assistant', said: [], briefing: data.briefing, asks: false }));
  turn.said.push({ message, data });
  turn.asks ||= toolCallsOf(message).some(needsAnswer);
}

/** A request that brings tools' results may repeat the props of the one that led to their calls. */
function isActingOn(action: string, turns: readonly Turn[]): boolean {
  const last = turns.at(-1);
  const [first] = saidIn(lastExchange(turns));
  return last?.role === 'assistant' && last.asks && first?.data.action === action;
}

const isLeftOver = (turn: Turn | undefined): boolean => turn?.role === 'assistant' && !turn.asks;

const isBlank = ({ content }: MessageOf<'user'>): boolean =>
  typeof content === 'string'
    ? !content.trim()
    : content.every((part) => part.type === 'text' && !part.text.trim());

function needsAnswer(call: ToolCall): boolean {
  const { providerExecuted, approvalId } = providerDataOf(call);
  return !providerExecuted || !!approvalId;
}

/** The turns from the user's message with this id on. Without such a message, all of them. */
export function turnsFrom(turns: readonly Turn[], from: string | undefined): readonly Turn[] {
  return turns.slice(
    Math.max(
      0,
      turns.findIndex((turn) => turn.role === 'user' && turn.message.id === from),
    ),
  );
}

/** The turns from the user's latest message on. */
export const lastExchange = (turns: readonly Turn[]): readonly Turn[] =>
  turns.slice(
    Math.max(
      0,
      turns.findLastIndex(({ role }) => role === 'user'),
    ),
  );

export const saidIn = (turns: readonly Turn[]): Said[] =>
  turns.flatMap((turn) => (turn.role === 'user' ? [] : turn.said));

/** A turn's messages, with the results of its calls. */
export function messagesIn(turn: Turn, { results }: Conversation): Message[] {
  if (turn.role === 'user') return [turn.message];
  return turn.said.flatMap(({ message }) => [
    message,
    ...toolCallsOf(message).map(({ id }) => results.get(id)!),
  ]);
}
