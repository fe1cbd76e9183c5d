import type { Chat } from 'heddle';
import { expect } from 'vitest';
import { replyTo, wordsOf } from '../harness/model.js';
import type { Stage } from '../harness/stage.js';

/** One part of the scenario, on a thread of its own. */
export type Step = (stage: Stage) => Promise<void>;

/** What the chat shows, top to bottom: each text, and each tool card. */
export const screenOf = ({ snapshot }: Chat<any>): string[] =>
  snapshot.messages.flatMap((message) => {
    if (message.role !== 'user' && message.role !== 'assistant') return [];
    const { role, content = '' } = message;
    const text =
      typeof content === 'string'
        ? content
        : content.map((part) => ('text' in part ? part.text : `<${part.type}>`)).join(' ');
    const cards = (message.role === 'assistant' && message.toolCalls) || [];
    return [...(text ? [`${role}: ${text}`] : []), ...cards.map((call) => `card: ${call.function.name}`)];
  });

/** The conversation that the model was last shown, in the same form, with each tool's result. */
export const lastPromptOf = ({ model }: Stage): string[] =>
  model.prompts.at(-1)!.messages.flatMap(({ role, text, calls }) => {
    if (role === 'system') return [];
    return [...(text ? [`${role}: ${wordsOf(text)}`] : []), ...calls.map((name) => `card: ${name}`)];
  });

/** A message, and the reply that the model gives it. */
export const turn = (text: string): string[] => [`user: ${text}`, `assistant: ${replyTo(text)}`];

/** Matches a line whose wording around `words` is the framework's own. */
export const line = (role: string, words = ''): string =>
  expect.stringMatching(new RegExp(`^${role}: .*${words}`, 's'));

export function expectAtRest({ snapshot: { status, error, interrupts } }: Chat<any>): void {
  expect({ status, error: error?.message, interrupts }).toEqual({ status: 'idle', interrupts: [] });
}

/** Checks that the thread still works: one more message gets one run and one reply, and moves nothing above it. */
export async function expectToGoOn(stage: Stage, chat: Chat<any>): Promise<void> {
  const [screen, runs, prompts] = [screenOf(chat), stage.runs(), stage.model.prompts.length];
  await chat.send('Thanks');
  expectAtRest(chat);
  expect(screenOf(chat)).toEqual([...screen, ...turn('Thanks')]);
  expect([stage.runs() - runs, stage.model.prompts.length - prompts]).toEqual([1, 1]);
}
