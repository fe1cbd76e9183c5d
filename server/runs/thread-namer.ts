import type { AgentEvent, Message, RunAgentInput } from 'heddle';
import { toAgent } from '../agents/adapt.js';
import type { Agent } from '../agents/agent.js';
import { isHarmless } from '../agents/harmless.js';
import type { Dependencies } from '../wiring/dependencies.js';
import type { StoredThread } from '../store/store.js';
import type { Threads } from '../threads/threads.js';
import { execute } from './executor.js';
import type { Locks } from './locks.js';
import { chooseName, LONGEST_REPLY, namingRequest } from './titles.js';
import type { Tasks } from './tasks.js';

const TIMEOUT_MS = 20_000;

/** Names threads, in runs that are not stored. */
export class ThreadNamer {
  /** The agent that was set aside for this, if any. */
  readonly #agent?: Agent;

  constructor(
    private readonly dependencies: Dependencies,
    private readonly threads: Threads,
    private readonly locks: Locks,
    private readonly tasks: Tasks,
  ) {
    const { generateThreadNames: given } = dependencies.options;
    this.#agent = given && given !== true ? toAgent(given) : undefined;
  }

  /** @param ownFailed The thread's own agent has just failed, so it is not asked. */
  async name(
    thread: StoredThread,
    own: Agent,
    history: readonly Message[],
    ownFailed: boolean,
  ): Promise<void> {
    const { generateThreadNames } = this.dependencies.options;
    const input = generateThreadNames !== false && namingRequest(history);
    if (!input) return;
    // The request repeats the user's message, on which any other agent might act a second time.
    const mayAskOwn = !ownFailed && (generateThreadNames === true || isHarmless(own));
    const agent = this.#agent ?? (mayAskOwn ? own : undefined);
    await this.tasks.run(async (controller) => {
      const lock = await this.locks.take(`naming:${thread.createdAt}:${thread.id}`);
      try {
        if (!lock || !(await this.#isUnnamed(thread))) return;
        const reply = agent ? await this.#ask(thread, agent, input, controller) : '';
        if (await this.#isUnnamed(thread))
          await this.threads.update(thread.id, { name: chooseName(reply, history), ifUnnamed: true });
      } finally {
        await lock?.release();
      }
    }, AbortSignal.timeout(TIMEOUT_MS));
  }

  async #isUnnamed(thread: StoredThread): Promise<boolean> {
    return (await this.threads.reread(thread))?.name === null;
  }

  /** Gives the agent's text, or none if its run did not end well. */
  async #ask(
    { user, agentId }: StoredThread,
    agent: Agent,
    input: RunAgentInput,
    controller: AbortController,
  ): Promise<string> {
    let reply = '';
    const write = (event: AgentEvent): void => {
      if (event.type === 'TEXT_MESSAGE_CONTENT') reply += event.delta;
      if (event.type === 'RUN_ERROR' || (event.type === 'RUN_FINISHED' && controller.signal.aborted))
        reply = '';
      if (reply.length > LONGEST_REPLY) queueMicrotask(() => controller.abort());
    };
    const sink = { write, isFull: false, drained: async () => {} };
    const run = { user, agentId, runId: input.runId };
    await execute(this.dependencies, { run, agent, input, history: [], sink, controller });
    return reply;
  }
}
