import type { Chat } from '../chat/types.js';
import type { AgentEvent } from '../protocol/types.js';
import type { ScriptStep } from './script.js';
import { scriptedAgent, type ScriptedAgent, type ScriptedAgentOptions } from './scripted-agent.js';

/** A thread's events, as plain JSON. A thread that a runtime exports is one too. */
export interface Recording {
  readonly events: readonly AgentEvent[];
}

/**
 * Records a chat's events from now until it is disposed.
 *
 * @example
 * const recording = record(chat);
 * await chat.send('Show all scenes');
 * await writeFile('scenes.json', JSON.stringify(recording));
 */
export function record<State>(chat: Chat<State>): Recording {
  const events: AgentEvent[] = [];
  chat.events$.subscribe((event) => events.push(event));
  return { events };
}

/**
 * An agent that gives a recording's runs in order, token for token, whatever it is asked.
 *
 * @example
 * const chat = replay(JSON.parse(await readFile('scenes.json', 'utf8'))).client().chat();
 */
export function replay({ events }: Recording, options?: Pick<ScriptedAgentOptions, 'paused'>): ScriptedAgent {
  const runs: ScriptStep[][] = [];
  for (const event of events) {
    if (event.type === 'RUN_STARTED') runs.push([]);
    else runs.at(-1)?.push({ event });
  }
  return scriptedAgent(runs, options);
}
