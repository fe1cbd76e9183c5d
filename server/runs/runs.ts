import { HeddleError, type AgentEvent, type RunAgentInput, type ThreadMetadata } from 'heddle';
import { createThreadId } from '#basics';
import { extensionsOf, toAgentHistory } from '#protocol';
import { openRun, PROTOCOL_VERSION } from '#intake';
import type { Agent } from '../agents/agent.js';
import { isAppRequest } from '../agents/app-request.js';
import { ignore, needs, threadLocked, threadNotFound } from '../support/errors.js';
import type { Dependencies } from '../wiring/dependencies.js';
import type { StoredThread } from '../store/store.js';
import { agentIdOfKey } from '../store/keys.js';
import type { Location, Threads } from '../threads/threads.js';
import { answeringOnly, failingAsResult, withoutConversation } from './app-requests.js';
import { claim, type RunPlace } from './claim.js';
import { erase } from './erase.js';
import { execute } from './executor.js';
import { GroupCommit } from './group-commit.js';
import { Locks, type Lock } from './locks.js';
import { ThreadNamer } from './thread-namer.js';
import { Recovery } from './recovery.js';
import { Roster } from './roster.js';
import type { EventSink } from './sink.js';
import { Tasks } from './tasks.js';
import { RunWriter } from './writer.js';

/** Starts and stops runs. A thread has one at a time, and it outlives the request that began it. */
export class Runs {
  readonly tasks: Tasks;
  readonly recovery: Recovery;
  readonly #roster: Roster;
  readonly #namer: ThreadNamer;
  readonly #locks: Locks;
  readonly #commits: GroupCommit;

  constructor(
    private readonly dependencies: Dependencies,
    private readonly threads: Threads,
  ) {
    this.tasks = new Tasks(dependencies.afterwork.add);
    this.#roster = new Roster(dependencies);
    this.#locks = new Locks(dependencies);
    this.#commits = new GroupCommit(dependencies.store);
    this.#namer = new ThreadNamer(dependencies, threads, this.#locks, this.tasks);
    this.recovery = new Recovery(dependencies, threads, this.#locks, this.#commits);
  }

  /** Resolves once the run's start is stored. A run id that the thread has already starts nothing. */
  start(user: string, agentId: string, given: RunAgentInput): Promise<RunPlace> {
    const { agent, request } = this.#roster.admit(agentId, given);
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
    given: RunAgentInput,
  ): Promise<(sink: EventSink, left: AbortSignal) => Promise<void>> {
    const { agent, request } = this.#roster.admit(agentId, given);
    this.tasks.assertOpen();
    const isForApp = isAppRequest(given);
    const slot = await this.#locks.runSlot(user, isForApp ? 'app-slot' : 'slot');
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
      const job = isForApp
        ? {
            agent: answeringOnly(agent),
            input: withoutConversation(input),
            sink: failingAsResult(sink, input),
            hooks: {},
          }
        : { agent, input, sink };
      const run = { user, agentId, runId: input.runId };
      return this.tasks
        .run(
          (controller) =>
            execute(this.dependencies, { ...job, run, history: job.input.messages, controller }),
          left,
        )
        .finally(() => slot?.release());
    };
  }

  /** Stops the thread's run if it is the one named, and says whether it was. */
  async stop(thread: StoredThread, runId: string): Promise<boolean> {
    if (thread.activeRunId !== runId) return false;
    await this.dependencies.channels.stop(thread, runId);
    await this.recovery.check(thread);
    return true;
  }

  /** Takes a message out of a thread for good. No run may be going on in it. */
  async erase(listed: StoredThread, messageId: string): Promise<void> {
    const lock = await this.#locks.thread(listed.id, '');
    if (!lock) throw threadLocked();
    try {
      const thread = await this.threads.reread(listed);
      if (!thread) throw threadNotFound();
      await erase(this.dependencies, this.threads.logs, thread, messageId);
    } finally {
      await lock.release();
    }
  }

  async #run(
    user: string,
    agentId: string,
    agent: Agent,
    request: RunAgentInput,
    controller: AbortController,
    onStarted: (place: RunPlace) => void,
  ): Promise<void> {
    const { dependencies, threads } = this;
    const { channels } = dependencies;
    const { threadId, runId } = request;
    const claimed = await claim(this.#locks, threads, user, request);
    if (!('lock' in claimed)) return onStarted(claimed);
    const { lock, key } = claimed;
    let slot: Lock | undefined;
    let unsubscribe: (() => void) | undefined;
    const release = async (): Promise<void> => void (await Promise.all([lock.release(), slot?.release()]));
    try {
      let existing = claimed.thread;
      if (existing?.activeRunId && this.#locks.areSettling) throw threadLocked();
      if (existing?.activeRunId) existing = await this.recovery.close(existing);
      const loaded = await threads.logs.load(existing);
      const after = loaded.starts.get(runId);
      if (existing && after !== undefined) return onStarted({ thread: existing, after });

      const { log } = loaded;
      const files = threads.logs.filesOf(existing ?? { id: key, user });
      const marked = JSON.parse(files.takeOut(JSON.stringify(request))) as RunAgentInput;
      const { opening, history, input, ending } = openRun(log, marked);
      // The agent gets a copy, since it may change what it is given.
      const asked = await files.putBack(JSON.stringify({ ...input, threadId: agentIdOfKey(key) }));
      slot = await this.#locks.runSlot(user);
      unsubscribe = await channels.onStop({ id: key, user }, runId, () => controller.abort());
      const thread = await this.#touch(
        { key, thread: existing },
        user,
        agentId,
        extensionsOf(request).threadMetadata,
      );
      const sink = new RunWriter({
        thread,
        runId,
        loaded,
        files,
        commits: this.#commits,
        channels,
        beforeEnd: release,
      });
      await sink.store(opening);
      onStarted({ thread, after: thread.seq });
      if (ending) {
        sink.write(ending, JSON.stringify(ending));
        return await sink.drained();
      }

      sink.broken.addEventListener('abort', () =>
        controller.abort(new HeddleError('unavailable', 'The run could not be stored.')),
      );
      lock.lost.addEventListener('abort', () =>
        controller.abort(new HeddleError('incomplete', 'The run lost its lock. Try again.')),
      );
      const run = { user, agentId, threadId, runId };
      await execute(dependencies, {
        run,
        agent,
        input: JSON.parse(asked) as RunAgentInput,
        history,
        sink,
        controller,
      });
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
    { key: id, thread: existing }: Location,
    user: string,
    agentId: string,
    metadata: ThreadMetadata | undefined,
  ): Promise<StoredThread> {
    const { store, channels } = this.dependencies;
    if (metadata) needs(store.index, 'keep metadata');
    const time = this.threads.now();
    const thread = existing
      ? await store.update(id, { updatedAt: time })
      : await store.create({ id, user, agentId, createdAt: time, ...(metadata && { metadata }) });
    if (thread?.user !== user) throw threadNotFound();
    channels.changed(thread);
    // The append is conditional on the log being as it was read.
    return { ...thread, seq: existing?.seq ?? 0 };
  }
}
