import { HeddleError, type AgentEvent, type RunAgentInput } from 'heddle';
import { createThreadId, toAgentHistory } from '#core';
import { openRun, PROTOCOL_VERSION } from '#intake';
import { toAgent } from '../agents/adapt.js';
import type { Agent } from '../agents/agent.js';
import { applyOpenUi } from '../agents/open-generative-ui.js';
import { ignore, threadLocked, threadNotFound } from '../errors.js';
import type { Services } from '../services.js';
import type { StoredThread } from '../store/store.js';
import type { Threads } from '../threads/threads.js';
import { claim, type RunPlace } from './claim.js';
import { execute } from './executor.js';
import { GroupCommit } from './group-commit.js';
import { Locks, type Lock } from './locks.js';
import { Namer } from './namer.js';
import { Recovery } from './recovery.js';
import type { EventSink } from './sink.js';
import { Tasks } from './tasks.js';
import { RunWriter } from './writer.js';

/** Starts and stops runs. A thread has one at a time, and it outlives the request that began it. */
export class Runs {
  readonly tasks = new Tasks();
  readonly recovery: Recovery;
  readonly #agents: ReadonlyMap<string, Agent>;
  readonly #namer: Namer;
  readonly #locks: Locks;
  readonly #commits: GroupCommit;

  constructor(
    private readonly services: Services,
    private readonly threads: Threads,
  ) {
    const { agents } = services.options;
    this.#agents = new Map(
      Object.entries(agents).map(([id, agent]) => [id, applyOpenUi(toAgent(agent), services)]),
    );
    this.#locks = new Locks(services);
    this.#commits = new GroupCommit(services.store);
    this.#namer = new Namer(services, threads, this.#locks, this.tasks);
    this.recovery = new Recovery(services, threads, this.#locks, this.#commits);
  }

  /** Resolves once the run's start is stored. A run id that the thread has already starts nothing. */
  start(user: string, agentId: string, request: RunAgentInput): Promise<RunPlace> {
    const agent = this.#agent(agentId);
    return new Promise((resolve, reject) => {
      this.tasks
        .run((controller) => this.#run(user, agentId, agent, request, controller, resolve))
        .catch(reject);
    });
  }

  /** Admits a run that belongs to no thread, and gives the function that runs it into a sink. */
  async admitEphemeral(
    user: string,
    agentId: string,
    request: RunAgentInput,
  ): Promise<(sink: EventSink, left: AbortSignal) => Promise<void>> {
    const agent = this.#agent(agentId);
    this.tasks.assertOpen();
    const slot = await this.#locks.runSlot(user);
    // An agent may keep its own memory by thread id, and nothing has shown that this id is the user's.
    const { resume: _, parentRunId: __, ...rest } = request;
    const input = { ...rest, threadId: createThreadId(), messages: toAgentHistory(request.messages) };
    return (sink, left) => {
      const started: AgentEvent = {
        type: 'RUN_STARTED',
        threadId: input.threadId,
        runId: input.runId,
        protocolVersion: PROTOCOL_VERSION,
      };
      sink.write(started, JSON.stringify(started));
      return this.tasks
        .run(
          (controller) =>
            execute(this.services, {
              run: { user, agentId, runId: input.runId },
              agent,
              input,
              history: input.messages,
              sink,
              controller,
            }),
          left,
        )
        .finally(() => slot?.release());
    };
  }

  /** Stops the thread's run if it is the one named, and says whether it was. */
  async stop(thread: StoredThread, runId: string): Promise<boolean> {
    if (thread.activeRunId !== runId) return false;
    await this.services.channels.stop(thread.id, runId);
    await this.recovery.check(thread);
    return true;
  }

  #agent(id: string): Agent {
    const agent = this.#agents.get(id);
    if (agent) return agent;
    throw new HeddleError(
      'not-found',
      `There is no agent "${id}". This runtime has: ${[...this.#agents.keys()].join(', ')}.`,
    );
  }

  async #run(
    user: string,
    agentId: string,
    agent: Agent,
    request: RunAgentInput,
    controller: AbortController,
    onStarted: (place: RunPlace) => void,
  ): Promise<void> {
    const { services, threads } = this;
    const { channels } = services;
    const { threadId, runId } = request;
    const lock = await claim(this.#locks, threads, user, request);
    if ('thread' in lock) return onStarted(lock);
    let slot: Lock | undefined;
    let unsubscribe: (() => void) | undefined;
    const release = async (): Promise<void> => void (await Promise.all([lock.release(), slot?.release()]));
    try {
      let existing = await threads.find(user, threadId);
      const loaded = await threads.load(existing);
      if (existing?.activeRunId && this.#locks.areSettling) throw threadLocked();
      if (existing?.activeRunId) existing = await this.recovery.close(existing, loaded);
      const after = loaded.starts.get(runId);
      if (existing && after !== undefined) return onStarted({ thread: existing, after });

      const { log } = loaded;
      const { opening, history, input } = openRun(log, request);
      slot = await this.#locks.runSlot(user);
      unsubscribe = await channels.onStop(threadId, runId, () => controller.abort());
      const thread = await this.#touch(existing, user, agentId, threadId);
      const sink = new RunWriter({
        thread,
        runId,
        log,
        commits: this.#commits,
        channels,
        beforeEnd: release,
      });
      await sink.store(opening);
      onStarted({ thread, after: thread.seq });

      sink.broken.addEventListener('abort', () =>
        controller.abort(new HeddleError('unavailable', 'The run could not be stored.')),
      );
      lock.lost.addEventListener('abort', () =>
        controller.abort(new HeddleError('incomplete', 'The run lost its lock. Try again.')),
      );
      // The agent gets a copy, since it may change what it is given.
      const run = { user, agentId, threadId, runId };
      await execute(services, { run, agent, input: structuredClone(input), history, sink, controller });
      await sink.drained();
      if (thread.name === null && !sink.broken.aborted)
        void this.#namer.name(thread, agent, history, log.run?.status === 'failed').catch(ignore);
    } finally {
      unsubscribe?.();
      await release();
    }
  }

  /** Creates the thread, or moves it to the top of its owner's list. */
  async #touch(
    existing: StoredThread | undefined,
    user: string,
    agentId: string,
    id: string,
  ): Promise<StoredThread> {
    const { store, channels } = this.services;
    const time = this.threads.now();
    const thread = existing
      ? await store.update(id, { updatedAt: time })
      : await store.create({ id, user, agentId, createdAt: time });
    if (thread?.user !== user) throw threadNotFound();
    channels.changed(thread);
    // The append is conditional on the log being as it was read.
    return { ...thread, seq: existing?.seq ?? 0 };
  }
}
