import type { Agent } from './agent.js';

const harmless = new WeakSet<Agent>();

/** Vouches that an agent does nothing but answer in a run that belongs to no thread, so it may be asked for a name. */
export function vouchFor(agent: Agent): Agent {
  harmless.add(agent);
  return agent;
}

export const isHarmless = (agent: Agent): boolean => harmless.has(agent);
