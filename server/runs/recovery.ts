import { getHeapStatistics } from 'node:v8';
import type { AgentEvent } from 'heddle';
import { Normalizer } from '#intake';
import { ignore } from '../support/errors.js';
import type { Dependencies } from '../wiring/dependencies.js';
import type { StoredThread } from '../store/store.js';
import { idOfKey } from '../store/keys.js';
import type { Threads } from '../threads/threads.js';
import type { GroupCommit } from './group-commit.js';
import type { Lock, Locks } from './locks.js';
import { RunWriter, weightOf } from './writer.js';

/** The characters that it is safe to fold. Each may take two bytes, in several copies. */
const AFFORDABLE = getHeapStatistics().heap_size_limit / 12;

/** What brings content and nothing else. The rest of an overlong run must still be folded, to open and close. */
const isContent = ({ type }: AgentEvent): boolean =>
  /_(CONTENT|ARGS|DELTA|SNAPSHOT|RESULT)$|^(RAW|CUSTOM)$/.test(type);

/** Ends the runs that dead nodes have left open. */
export class Recovery {
  constructor(
    private readonly dependencies: Dependencies,
    private readonly threads: Threads,
    private readonly locks: Locks,
    private readonly commits: GroupCommit,
  ) {}

  /**
   * Closes a thread's run if its lock has expired, which means that its node is gone or could not store it.
   * Gives `false` if the run is dead and the store would not take its end.
   *
   * @param isUnasked Nobody has opened the thread, so one that might not fit in memory is left alone.
   */
  async check({ id, activeRunId }: StoredThread, isUnasked = false): Promise<boolean> {
    const lock = activeRunId && !this.locks.areSettling && (await this.locks.thread(id, ''));
    if (!lock) return true;
    try {
      const thread = await this.dependencies.store.get(id);
      if (thread?.activeRunId) await this.close(thread, lock, isUnasked ? AFFORDABLE : Infinity);
      return true;
    } catch {
      return false;
    } finally {
      await lock.release();
    }
  }

  /**
   * Closes the run of a thread whose lock the caller holds, and gives the thread as it then is.
   *
   * @param lock Released before the end is announced.
   */
  async close(thread: StoredThread, lock?: Lock, most?: number): Promise<StoredThread> {
    const { channels, logger, config } = this.dependencies;
    const { logs } = this.threads;
    const [threadId, runId] = [idOfKey(thread.id), thread.activeRunId!];
    const events: AgentEvent[] = [];
    let isClosing = false;
    const emit = (event: AgentEvent): unknown => isClosing && events.push(event);
    const normalizer = new Normalizer({
      threadId,
      runId,
      history: [],
      maxJsonDepth: Infinity,
      emit,
      warn: ignore,
    });
    // A run from before there was a limit may be of any size. Its events stay, and its checkpoint has their start.
    let room = Math.max(AFFORDABLE, config.limits.maxRunSize === Infinity ? 0 : config.limits.maxRunSize);
    const onTail = (event: AgentEvent, size: number): boolean => {
      if (room < 0 && isContent(event)) return false;
      room -= weightOf(event, size);
      normalizer.push(event);
      return true;
    };
    const loaded = await logs.load(thread, { onTail, most });
    isClosing = true;
    normalizer.fail({ code: 'incomplete', message: 'The server stopped before the run ended. Try again.' });

    const beforeEnd = async (): Promise<void> => lock?.release();
    const files = logs.filesOf(thread);
    await new RunWriter({ thread, runId, loaded, files, commits: this.commits, channels, beforeEnd }).store(
      events,
    );
    logger.warn('Closed a run that its node had left unfinished.', { threadId, runId });
    // Its node may only have stalled.
    await channels.stop(thread, runId).catch(ignore);
    return { ...thread, seq: thread.seq + events.length, activeRunId: null };
  }
}
