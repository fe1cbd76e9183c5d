import type { AssistantContent, JSONValue, ModelMessage, ToolResultPart } from 'ai';
import type { Message } from 'heddle';
import { toAgentHistory, toolCallsOf, tryParse, type MessageOf, type ToolCall } from '#core';
import { toModelOutput, toModelPart } from './content.js';
import { unpackProviderData } from './provider-data.js';
import type { OpensUrl } from './vendors.js';

type AssistantPart = Exclude<AssistantContent, string>[number];

/** The conversation as provider turns. System and developer messages are left to the system prompt. */
export function toModelMessages(messages: readonly Message[], opensUrl: OpensUrl): ModelMessage[] {
  const turns: ModelMessage[] = [];
  const calls = new Map<string, ToolCall>();
  let said: AssistantPart[] = [];
  let results: ToolResultPart[] = [];

  function endTurn(): void {
    const content = said.filter((part, index) => !isOrphanedReasoning(part, said.slice(index + 1)));
    if (content.length) turns.push({ role: 'assistant', content });
    if (results.length) turns.push({ role: 'tool', content: results });
    said = [];
    results = [];
  }

  for (const message of toAgentHistory(messages)) {
    if (message.role === 'user') {
      const { content } = message;
      const parts = (typeof content === 'string' ? [{ type: 'text', text: content } as const] : content)
        .filter((part) => part.type !== 'text' || part.text.trim())
        .map((part) => toModelPart(part, opensUrl));
      if (!parts.length) continue;
      endTurn();
      turns.push({ role: 'user', content: parts });
    } else if (message.role === 'tool') {
      const call = calls.get(message.toolCallId)!;
      const result = { type: 'tool-result', toolCallId: call.id, toolName: call.function.name } as const;
      if (unpackProviderData(call.encryptedValue).providerExecuted) {
        said.push({ ...result, output: providerOutput(message) });
      } else {
        results.push({ ...result, output: toModelOutput(message) });
      }
    } else if (message.role === 'assistant' || message.role === 'reasoning') {
      if (results.length) endTurn();
      for (const call of toolCallsOf(message)) calls.set(call.id, call);
      said.push(...toAssistantParts(message));
    }
  }
  // A last turn with no results is what a failed attempt left. Providers would take it as text to continue.
  if (results.length) endTurn();
  return turns;
}

function toAssistantParts(message: MessageOf<'assistant' | 'reasoning'>): AssistantPart[] {
  const { providerOptions } = unpackProviderData(message.encryptedValue);
  const text = message.content ?? '';
  if (message.role === 'reasoning') return [{ type: 'reasoning', text, providerOptions }];
  const calls = toolCallsOf(message).map((call): AssistantPart => ({
    type: 'tool-call',
    toolCallId: call.id,
    toolName: call.function.name,
    input: tryParse(call.function.arguments),
    ...unpackProviderData(call.encryptedValue),
  }));
  return text.trim() ? [{ type: 'text', text, providerOptions }, ...calls] : calls;
}

/** A stop can part reasoning from what it led to, and OpenAI refuses a reasoning item without its sequel. */
function isOrphanedReasoning(part: AssistantPart, later: readonly AssistantPart[]): boolean {
  if (part.type !== 'reasoning') return false;
  const sequel = later.find(({ type }) => type !== 'reasoning');
  return !sequel || (hasItemId(part) && !hasItemId(sequel));
}

const hasItemId = (part: AssistantPart): boolean =>
  'providerOptions' in part && Object.values(part.providerOptions ?? {}).some(({ itemId }) => itemId);

function providerOutput({ content, error }: MessageOf<'tool'>): ToolResultPart['output'] {
  const value = typeof content === 'string' ? (tryParse(content) ?? content) : content;
  return { type: error ? 'error-json' : 'json', value: value as JSONValue };
}
