import { HeddleError, type RunAgentInput, type Warning } from 'heddle';
import { toAgent } from '../agents/adapt.js';
import type { Agent } from '../agents/agent.js';
import { steers, withoutInstructions, withPermittedProps } from '../agents/client-input.js';
import { applyOpenUi } from '../agents/open-generative-ui.js';
import type { Dependencies } from '../wiring/dependencies.js';

const UNFILTERED =
  'An AbstractAgent got system messages or forwardedProps from a browser, by which any user can steer it. Set the abstractAgents option: {} passes on neither.';

/** A runtime's agents by id, and what each may be told by a browser. */
export class Roster {
  readonly #agents = new Map<string, Agent>();
  #hasWarned = false;

  constructor(private readonly dependencies: Dependencies) {
    const { agents, abstractAgents } = dependencies.options;
    for (const [id, given] of Object.entries(agents)) {
      const agent = toAgent(given);
      const isFiltered = agent !== given && abstractAgents && !abstractAgents.allowClientSystem;
      const filtered: Agent = isFiltered ? (input, run) => agent(withoutInstructions(input), run) : agent;
      const reading = {
        ...dependencies.config.limits,
        warn: ({ message }: Warning) => dependencies.logger.warn(message, {}),
      };
      this.#agents.set(id, applyOpenUi(filtered, dependencies.options.openGenerativeUI, reading));
    }
  }

  /** The agent for a request, and the request as it may go to that one. */
  admit(id: string, request: RunAgentInput): { readonly agent: Agent; readonly request: RunAgentInput } {
    const { options, logger } = this.dependencies;
    const agent = this.#agents.get(id);
    if (!agent) {
      const ids = [...this.#agents.keys()].join(', ');
      throw new HeddleError('not-found', `There is no agent "${id}". This runtime has: ${ids}.`);
    }
    if (typeof options.agents[id] === 'function') return { agent, request };
    if (options.abstractAgents)
      return { agent, request: withPermittedProps(request, options.abstractAgents) };
    if (!this.#hasWarned && steers(request)) {
      this.#hasWarned = true;
      logger.warn(UNFILTERED, { agentId: id });
    }
    return { agent, request };
  }
}
