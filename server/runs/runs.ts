import { setTimeout as delay } from 'node:timers/promises';
import { HeddleError, type AgentEvent, type Message, type RunAgentInput } from 'heddle';
import { createThreadId, openRun, toAgentHistory, type ThreadLog } from '#core';
import { toAgent } from '../agents/adapt.js';
import type { Agent } from '../agents/agent.js';
import { applyOpenUi } from '../agents/open-generative-ui.js';
import { ignore, type Services } from '../services.js';
import type { StoredThread } from '../store/store.js';
import { threadNotFound, type LoadedThread, type Threads } from '../threads/threads.js';
import { execute } from './executor.js';
import { GroupCommit } from './group-commit.js';
import { Locks, type Lock } from './locks.js';
import { chooseName, namingRequest } from './naming.js';
import { closingEvents } from './recovery.js';
import type { EventSink } from './sink.js';
import { Tasks } from './tasks.js';
import { RunWriter } from './writer.js';

/** Where a run's events are: in which thread, and after which sequence number. */
export interface RunPlace {
  readonly thread: StoredThread;
  readonly after: number;
}

const NAMING_TIMEOUT_MS = 20_000;
const CLAIM_ATTEMPTS = 100;
const CLAIM_PAUSE_MS = 20;

const threadLocked = (): HeddleError =>
  new HeddleError('thread-locked', 'Another run is going on in this thread. Try again when it has ended.');

/** Starts, stops and recovers runs. A thread has one at a time, and it outlives the request that began it. */
export class Runs {
  readonly tasks = new Tasks();
  readonly #agents: ReadonlyMap<string, Agent>;
  readonly #namer?: Agent;
  readonly #locks: Locks;
  readonly #commits: GroupCommit;

  constructor(
    private readonly services: Services,
    private readonly threads: Threads,
  ) {
    const { agents, generateThreadNames: namer } = services.options;
    this.#agents = new Map(
      Object.entries(agents).map(([id, agent]) => [id, applyOpenUi(toAgent(agent), services)]),
    );
    this.#namer = namer && namer !== true ? toAgent(namer) : undefined;
    this.#locks = new Locks(services);
    this.#commits = new GroupCommit(services.store);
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
      const started: AgentEvent = { type: 'RUN_STARTED', threadId: input.threadId, runId: input.runId };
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
    await this.recover(thread);
    return true;
  }

  /** Closes a thread's run as failed if its lock has expired, which means that its node is gone. */
  async recover({ id, activeRunId }: StoredThread): Promise<void> {
    const lock = activeRunId && !this.#locks.areSettling && (await this.#locks.thread(id, ''));
    if (!lock) return;
    try {
      const thread = await this.services.store.get(id);
      if (thread?.activeRunId) await this.#closeOrphan(thread, await this.threads.load(thread), lock);
    } finally {
      await lock.release();
    }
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
    const { threadId, runId } = request;
    const lock = await this.#claim(user, request);
    if ('thread' in lock) return onStarted(lock);
    let slot: Lock | undefined;
    let unsubscribe: (() => void) | undefined;
    const release = async (): Promise<void> => void (await Promise.all([lock.release(), slot?.release()]));
    try {
      let existing = await threads.find(user, threadId);
      const loaded = await threads.load(existing);
      if (existing?.activeRunId && this.#locks.areSettling) throw threadLocked();
      if (existing?.activeRunId) existing = await this.#closeOrphan(existing, loaded);
      const after = loaded.starts.get(runId);
      if (existing && after !== undefined) return onStarted({ thread: existing, after });

      const { log } = loaded;
      const { opening, history, input } = openRun(log, request);
      slot = await this.#locks.runSlot(user);
      unsubscribe = await services.channels.onStop(threadId, runId, () => controller.abort());
      const thread = await this.#touch(existing, user, agentId, threadId);
      const sink = this.#writer(thread, runId, log, release);
      for (const event of opening) sink.write(event, JSON.stringify(event));
      await stored(sink);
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
        void this.#name(thread, agent, history, log.run?.status === 'failed').catch(ignore);
    } finally {
      unsubscribe?.();
      await release();
    }
  }

  /** Takes a thread's lock or, for a request that is a repeat, finds its run. */
  async #claim(user: string, { threadId, runId }: RunAgentInput): Promise<Lock | RunPlace> {
    for (let attempt = 0; attempt < CLAIM_ATTEMPTS; attempt++) {
      // The owner is checked first, so that nobody else can hold a thread up.
      await this.threads.find(user, threadId);
      const lock = await this.#locks.thread(threadId, runId);
      if (lock) return lock;
      const holder = await this.#locks.threadHolder(threadId);
      const thread = await this.threads.find(user, threadId);
      const { starts } = await this.threads.load(thread);
      if (thread && starts.has(runId)) return { thread, after: starts.get(runId)! };
      if (!holder) continue;
      // A lock may outlast its run, when the coordinator was away as the run ended.
      if (starts.has(holder.runId) && holder.runId !== thread?.activeRunId) await holder.evict();
      // The holder is this request's twin, or is closing a dead run. Either takes only a moment.
      else if (holder.runId === runId || !holder.runId) await delay(CLAIM_PAUSE_MS);
      else break;
    }
    throw threadLocked();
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

  async #closeOrphan(thread: StoredThread, loaded: LoadedThread, lock?: Lock): Promise<StoredThread> {
    const runId = thread.activeRunId!;
    const sink = this.#writer(thread, runId, loaded.log, async () => lock?.release());
    const events = closingEvents(thread.id, runId, loaded);
    for (const event of events) sink.write(event, JSON.stringify(event));
    await stored(sink);
    this.services.logger.warn('Closed a run that its node had left unfinished.', {
      threadId: thread.id,
      runId,
    });
    // Its node may only have stalled.
    await this.services.channels.stop(thread.id, runId).catch(ignore);
    return { ...thread, seq: thread.seq + events.length, activeRunId: null };
  }

  #writer(thread: StoredThread, runId: string, log: ThreadLog, beforeEnd: () => Promise<void>): RunWriter {
    return new RunWriter({
      thread,
      runId,
      log,
      commits: this.#commits,
      channels: this.services.channels,
      beforeEnd,
    });
  }

  async #name(
    { id, user, agentId }: StoredThread,
    own: Agent,
    history: readonly Message[],
    runFailed: boolean,
  ): Promise<void> {
    const input = this.services.options.generateThreadNames !== false && namingRequest(history);
    if (!input) return;
    await this.tasks.run(async (controller) => {
      const lock = await this.#locks.take(`naming:${id}`);
      try {
        if (!lock || (await this.services.store.get(id))?.name !== null) return;
        let reply = '';
        const write = (event: AgentEvent): void => {
          if (event.type === 'TEXT_MESSAGE_CONTENT') reply += event.delta;
          if (event.type === 'RUN_ERROR' || (event.type === 'RUN_FINISHED' && controller.signal.aborted))
            reply = '';
          if (reply.length > 1000) queueMicrotask(() => controller.abort());
        };
        const sink = { write, isFull: false, drained: async () => {} };
        const job = {
          run: { user, agentId, runId: input.runId },
          agent: this.#namer ?? own,
          input,
          history: [],
          sink,
          controller,
        };
        if (!runFailed || this.#namer) await execute(this.services, job);
        await this.threads.update(id, { name: chooseName(reply, history), ifUnnamed: true });
      } finally {
        await lock?.release();
      }
    }, AbortSignal.timeout(NAMING_TIMEOUT_MS));
  }
}

async function stored(writer: RunWriter): Promise<void> {
  await writer.drained();
  if (writer.broken.aborted)
    throw writer.broken.reason instanceof HeddleError ? writer.broken.reason : threadLocked();
}
