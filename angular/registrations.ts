import { computed, inject, Injector, runInInjectionContext, untracked } from '@angular/core';
import type { ContextEntry, Registration, SuggestionsConfig, Tool } from 'heddle';
import { checkTools, registrationKey, type ForAgent } from '#binding';
import type { AnyTool } from '#schema';
import { keep, keepEarly } from './bridge.js';
import { toOptions, type Reactive } from './options.js';
import { CLIENT, injectInternals } from './provider.js';

/** Offers the current registration to the client's chats until the caller is destroyed. */
export function injectRegistration(registration: () => Registration): void {
  const client = injectInternals();
  let hasInputs = false;
  function read(): Registration {
    try {
      return untracked(registration);
    } catch (error) {
      // A required input throws until Angular has set it.
      if (hasInputs) throw error;
      return {};
    }
  }
  keepEarly(client, ({ registry }) => registry.add(read));
  keep(
    computed(() => registrationKey(registration())),
    () => {
      hasInputs = true;
      checkTools(registration());
      return void client().registry.refresh();
    },
  );
}

/** The tool, with a handler that may `inject()` until its first `await`. */
export const inContext = <Given extends AnyTool>(injector: Injector, tool: Given): Given =>
  tool.handler
    ? {
        ...tool,
        handler: (args, context) => runInInjectionContext(injector, () => tool.handler!(args, context)),
      }
    : tool;

function currentInjector(): Injector | undefined {
  try {
    return inject(Injector);
  } catch {
    return undefined;
  }
}

/**
 * Makes a tool whose handler may `inject()`. In a component or a service, it is on offer until that is
 * destroyed. Made anywhere else, it is for a chat's `tools`.
 *
 * @example
 * readonly dim = createTool({
 *   name: 'dim',
 *   description: 'Set the brightness of a light',
 *   schema: z.object({ id: z.string(), level: z.number() }),
 *   handler: ({ id, level }) => inject(Lights).set(id, level),
 * });
 */
export function createTool<Args = Record<string, never>, Result = unknown>(
  given: Reactive<Tool<Args, Result> & ForAgent>,
): Tool<Args, Result> {
  const options = toOptions<Tool<Args, Result> & ForAgent>(given);
  const injector = currentInjector();
  const tool: Tool<Args, Result> = {
    get name() {
      return options().name;
    },
    get description() {
      return options().description;
    },
    get schema() {
      return options().schema;
    },
    get followUp() {
      return options().followUp;
    },
    handler: (args, context) =>
      (injector ? inContext(injector, options()) : options()).handler(args, context),
  };
  if (injector?.get(CLIENT, null))
    injectRegistration(() => ({ agentId: options().agentId, tools: [{ ...tool }] }));
  return tool;
}

/**
 * Tells the agent something with every run, until the caller is destroyed.
 *
 * @example
 * injectAgentContext({ description: 'The selected room', value: this.room });
 */
export function injectAgentContext(given: Reactive<ContextEntry & ForAgent>): void {
  const options = toOptions<ContextEntry & ForAgent>(given);
  injectRegistration(() => {
    const { agentId, ...entry } = options();
    return { agentId, context: [entry] };
  });
}

/**
 * Adds suggestions, or has the agent write them, until the caller is destroyed. `injectSuggestions` gives them.
 *
 * @example
 * injectConfigureSuggestions({ suggestions: [{ title: 'Track it', message: 'Where is my order?' }] });
 */
export function injectConfigureSuggestions(given: Reactive<SuggestionsConfig & ForAgent>): void {
  const options = toOptions<SuggestionsConfig & ForAgent>(given);
  injectRegistration(() => {
    const { agentId, ...suggestions } = options();
    return { agentId, suggestions };
  });
}
