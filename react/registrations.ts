import type { ContextEntry, Registration, SuggestionsConfig, Tool } from 'heddle';
import { checkTools, registrationKey, type ForAgent } from '#binding';
import { useAttachment, useEarlyEffect, useLatest } from './bridge.js';
import { useInternals } from './provider.js';

/** Offers the latest render's registration to the client's chats while the component is mounted. */
export function useRegistration(registration: Registration): void {
  const { registry } = useInternals();
  const latest = useLatest(registration);
  useAttachment(() => registry.add(latest), registry);
  useEarlyEffect(() => {
    checkTools(registration);
    registry.refresh();
  }, [registrationKey(registration)]);
}

/**
 * Offers a tool to the agent while the component is mounted. The latest render's handler runs.
 *
 * @example
 * useTool({
 *   name: 'dim',
 *   description: 'Set the brightness of a light',
 *   schema: z.object({ id: z.string(), level: z.number() }),
 *   handler: ({ id, level }) => setLevel(id, level),
 * });
 */
export function useTool<Args = Record<string, never>, Result = unknown>(
  tool: Tool<Args, Result> & ForAgent,
): Tool<Args, Result> {
  useRegistration({ agentId: tool.agentId, tools: [tool] });
  return tool;
}

/**
 * Tells the agent something with every run, while the component is mounted.
 *
 * @example
 * useAgentContext({ description: 'The selected room', value: room });
 */
export function useAgentContext({ agentId, ...entry }: ContextEntry & ForAgent): void {
  useRegistration({ agentId, context: [entry] });
}

/**
 * Adds suggestions, or has the agent write them, while the component is mounted. `useSuggestions` gives them.
 *
 * @example
 * useConfigureSuggestions({ suggestions: [{ title: 'Track it', message: 'Where is my order?' }] });
 */
export function useConfigureSuggestions({ agentId, ...suggestions }: SuggestionsConfig & ForAgent): void {
  useRegistration({ agentId, suggestions });
}
