import type { Registration } from '../tools/registry.js';
import { defineTool, type Tool } from '../tools/tool.js';

export interface ForAgent {
  /** Keeps this to one agent. The default is every agent of the client. */
  readonly agentId?: string;
}

/** Changes when a registration does in a way that shows. The rest of it is read only when a run starts. */
export const registrationKey = ({ agentId, tools, components, suggestions }: Registration): string =>
  JSON.stringify([
    agentId,
    suggestions,
    ...[tools, components].map((list) => list?.map(({ name, description }) => [name, description])),
  ]);

/** Throws for a tool that is unusable, so that the mistake shows where it was made and not in the next run. */
export function checkTools({ tools = [] }: Registration): void {
  for (const tool of tools) defineTool(tool as Tool);
}
