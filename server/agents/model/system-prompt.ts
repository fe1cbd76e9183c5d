import type { SystemModelMessage } from 'ai';
import type { RunAgentInput } from 'heddle';
import { extensionsOf, RESPONSE_SCHEMA_CONTEXT, textOf } from '#protocol';
import { describeSituation, type Situation } from './history/briefing.js';
import type { Instructions } from './settings.js';

interface SystemPromptParts {
  /** In the AI SDK's forms. Messages stay as they are, with any cache marks. */
  readonly instructions: Instructions | undefined;
  readonly prompts: readonly (string | undefined)[];
  /** A response schema that the API will not enforce by itself. */
  readonly schema: object | undefined;
  readonly situation: Situation;
}

/** What changes least comes first, for the sake of providers' prompt caches. */
export function systemPrompt(parts: SystemPromptParts): Instructions | undefined {
  const { instructions, prompts, schema, situation } = parts;
  const sections = [
    instructions,
    ...prompts,
    schema && `${RESPONSE_SCHEMA_CONTEXT}:\n${JSON.stringify(schema)}`,
    ...describeSituation(situation),
  ];
  const content = sections.filter((section) => section && typeof section === 'string').join('\n\n');
  if (typeof instructions !== 'object') return content || undefined;
  const own: SystemModelMessage[] = content ? [{ role: 'system', content }] : [];
  return [instructions, own].flat();
}

export const clientInstructions = (input: RunAgentInput): string[] =>
  [
    extensionsOf(input).system,
    ...input.messages.filter(({ role }) => role === 'system' || role === 'developer').map(textOf),
  ].filter((text): text is string => !!text);

/** The context, less the entry that only repeats the response schema. */
export const contextOf = (input: RunAgentInput): RunAgentInput['context'] =>
  input.context.filter(
    ({ description }) => !extensionsOf(input).responseSchema || description !== RESPONSE_SCHEMA_CONTEXT,
  );
