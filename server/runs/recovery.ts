import type { AgentEvent } from 'heddle';
import { Normalizer } from '#intake';
import { ignore } from '../errors.js';
import type { Services } from '../services.js';
import type { StoredThread } from '../store/store.js';
import type { LoadedThread, Threads } from '../threads/threads.js';
import type { GroupCommit } from './group-commit.js';
import type { Lock, Locks } from './locks.js';
import { RunWriter } from './writer.js';

/** Ends the runs that dead nodes have left open. */
export class Recovery {
  constructor(
    private readonly services: Services,
    private readonly threads: Threads,
    private readonly locks: Locks,
    private readonly commits: GroupCommit,
  ) {}

  /** Closes a thread's run if its lock has expired, which means that its node is gone. */
  async check({ id, activeRunId }: StoredThread): Promise<void> {
    const lock = activeRunId && !this.locks.areSettling && (await this.locks.thread(id, ''));
    if (!lock) return;
    try {
      const thread = await this.services.store.get(id);
      if (thread?.activeRunId) await this.close(thread, await this.threads.load(thread), lock);
    } finally {
      await lock.release();
    }
  }

  /**
   * Closes the run of a thread whose lock the caller holds, and gives the thread as it then is.
   *
   * @param lock Released before the end is announced.
   */
  async close(thread: StoredThread, loaded: LoadedThread, lock?: Lock): Promise<StoredThread> {
    const { channels, logger } = this.services;
    const runId = thread.activeRunId!;
    const events = closingEvents(thread.id, runId, loaded);
    const beforeEnd = async (): Promise<void> => lock?.release();
    const { log } = loaded;
    await new RunWriter({ thread, runId, log, commits: this.commits, channels, beforeEnd }).store(events);
    logger.warn('Closed a run that its node had left unfinished.', { threadId: thread.id, runId });
    // Its node may only have stalled.
    await channels.stop(thread.id, runId).catch(ignore);
    return { ...thread, seq: thread.seq + events.length, activeRunId: null };
  }
}

/** The events that close whatever a dead run left open, and end it as failed. */
function closingEvents(threadId: string, runId: string, { tail }: LoadedThread): AgentEvent[] {
  let events: AgentEvent[] = [];
  const emit = (event: AgentEvent): unknown => events.push(event);
  const normalizer = new Normalizer({
    threadId,
    runId,
    history: [],
    maxJsonDepth: Infinity,
    emit,
    warn: () => {},
  });
  for (const event of tail) normalizer.push(event);
  events = [];
  normalizer.fail({ code: 'incomplete', message: 'The server stopped before the run ended. Try again.' });
  return events;
}
