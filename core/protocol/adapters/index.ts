import type { Interrupt, RunAgentInput } from '../types.js';
import type { Adapter } from './adapter.js';
import { adk } from './adk.js';
import { agentFramework } from './agent-framework.js';
import { crewAi } from './crewai.js';
import { langGraph } from './langgraph.js';
import { mastra } from './mastra.js';

/** In the order in which they are offered an event. */
export const ADAPTERS: readonly Adapter[] = [adk, agentFramework, crewAi, mastra, langGraph];

export const adapterOf = (interrupt: Interrupt): Adapter | undefined =>
  ADAPTERS.find(({ owns }) => owns(interrupt));

/** Puts a request's answers in the form that the adapter which asked needs. The log keeps them as they were given. */
export function forAdapter(input: RunAgentInput, interrupts: readonly Interrupt[]): RunAgentInput {
  const answers = interrupts.flatMap((interrupt) => {
    const entry = input.resume?.find(({ interruptId }) => interruptId === interrupt.id);
    return entry ? [{ interrupt, entry }] : [];
  });
  return (answers[0] && adapterOf(answers[0].interrupt)?.answer?.(input, answers)) ?? input;
}
