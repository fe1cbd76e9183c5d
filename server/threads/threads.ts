import { setImmediate as nextTurn } from 'node:timers/promises';
import { HeddleError, type AgentEvent, type Thread } from 'heddle';
import { ThreadLog, tryParse, type Checkpoint, type ThreadPage } from '#core';
import { threadNotFound } from '../errors.js';
import type { Services } from '../services.js';
import type { StoredCheckpoint, StoredThread, ThreadChanges, ThreadQuery } from '../store/store.js';
import { summaryOf } from './channels.js';

/** A thread with its whole log. */
export interface ExportedThread extends Thread {
  readonly events: readonly AgentEvent[];
}

/** By run id, the sequence number that the run's events come after. */
export type RunStarts = ReadonlyMap<string, number>;

/** A thread folded up to its last event. */
export interface LoadedThread {
  readonly log: ThreadLog;
  readonly starts: RunStarts;
  /** The events of the run that has not ended, if any. */
  readonly tail: readonly AgentEvent[];
}

/** The threads in a store, as their owners may see and change them. */
export class Threads {
  #lastTime = 0;

  constructor(private readonly services: Services) {}

  /** The time, and never the same one twice, so that threads sort in the order of their runs. */
  now(): string {
    return new Date((this.#lastTime = Math.max(Date.now(), this.#lastTime + 1))).toISOString();
  }

  /** @throws `not-found` if the thread is another user's. */
  async find(user: string, id: string): Promise<StoredThread | undefined> {
    const thread = await this.services.store.get(id);
    if (thread && thread.user !== user) throw threadNotFound();
    return thread;
  }

  async get(user: string, id: string): Promise<StoredThread> {
    const thread = await this.find(user, id);
    if (!thread) throw threadNotFound();
    return thread;
  }

  /** A thread's row as it is now. Once a thread is deleted its id is free, so a row with that id may be another's. */
  async reread({ id, user, createdAt }: StoredThread): Promise<StoredThread | undefined> {
    const now = await this.services.store.get(id);
    return now?.user === user && now.createdAt === createdAt ? now : undefined;
  }

  async list({
    cursor,
    ...query
  }: Omit<ThreadQuery, 'after'> & { readonly cursor?: string }): Promise<ThreadPage> {
    const found = await this.services.store.list({
      ...query,
      after: cursor ? readCursor(cursor) : undefined,
      limit: query.limit + 1,
    });
    const threads = found.slice(0, query.limit).map(summaryOf);
    const last = found.length > query.limit && threads.at(-1);
    return {
      threads,
      nextCursor: last ? Buffer.from(JSON.stringify([last.updatedAt, last.id])).toString('base64url') : null,
    };
  }

  async update(id: string, changes: ThreadChanges): Promise<StoredThread | undefined> {
    const thread = await this.services.store.update(id, changes);
    if (thread) this.services.channels.changed(thread);
    return thread;
  }

  async delete(thread: StoredThread): Promise<void> {
    if (await this.services.store.delete(thread.id)) this.services.channels.deleted(thread);
  }

  /** Deletes those that still stand and meet the condition, and says how many that was. */
  async deleteEach(
    threads: readonly StoredThread[],
    condition: (thread: StoredThread) => boolean = () => true,
  ): Promise<number> {
    let count = 0;
    for (const listed of threads) {
      const thread = await this.reread(listed);
      if (!thread || !condition(thread)) continue;
      await this.delete(thread);
      count++;
      // SQLite answers without leaving the event loop's turn, so runs and their locks would wait for the last.
      await nextTurn();
    }
    return count;
  }

  async deleteAll(user: string): Promise<number> {
    return this.deleteEach(await this.#all(user));
  }

  /** Finds a thread's runs without folding them. */
  async starts(thread: StoredThread): Promise<RunStarts> {
    return (await this.#runsOf(thread)).starts;
  }

  /** Folds a thread from its checkpoints, and from its events where those end. */
  async load(thread: StoredThread | undefined): Promise<LoadedThread> {
    const log = new ThreadLog(({ message }) => this.services.logger.warn(message, { threadId: thread?.id }));
    if (!thread) return { log, starts: new Map(), tail: [] };
    const { checkpoints, starts, end } = await this.#runsOf(thread);
    const tail = await this.#eventsOf(thread, end);
    log.restore(checkpoints);
    for (const event of tail) log.apply(event);
    return { log, starts, tail };
  }

  /** The next page of a thread's raw log. */
  page(thread: StoredThread, after: number): Promise<string[]> {
    return this.#ifStanding(thread, this.services.store.events(thread.id, after));
  }

  async *exportAll(user: string): AsyncGenerator<ExportedThread> {
    for (const thread of await this.#all(user)) {
      const events = await this.#eventsOf(thread, 0).catch(async (error: unknown) => {
        if (await this.reread(thread)) throw error;
      });
      if (events) yield { ...summaryOf(thread), events };
    }
  }

  /** A thread's finished runs, which reach to the sequence number `end`, and where each of its runs starts. */
  async #runsOf(
    thread: StoredThread,
  ): Promise<{ checkpoints: Checkpoint[]; starts: RunStarts; end: number }> {
    const checkpoints: Checkpoint[] = [];
    const starts = new Map<string, number>();
    const isKnown = ({ seq }: StoredCheckpoint): boolean => seq <= thread.seq;
    let end = 0;
    while (end < thread.seq) {
      const reading = this.services.store.checkpoints(thread.id, end);
      const page = (await this.#ifStanding(thread, reading)).filter(isKnown);
      if (!page.length) break;
      for (const { seq, data } of page) {
        const checkpoint = JSON.parse(data) as Checkpoint;
        checkpoints.push(checkpoint);
        starts.set(checkpoint.run.id, end);
        end = seq;
      }
    }
    if (thread.activeRunId) starts.set(thread.activeRunId, end);
    return { checkpoints, starts, end };
  }

  /** A thread's events after a sequence number, up to the last that the row knows of. */
  async #eventsOf(thread: StoredThread, after: number): Promise<AgentEvent[]> {
    const events: AgentEvent[] = [];
    while (after < thread.seq) {
      const page = (await this.page(thread, after)).slice(0, thread.seq - after);
      if (!page.length) throw threadNotFound();
      after += page.length;
      for (const text of page) events.push(JSON.parse(text) as AgentEvent);
    }
    return events;
  }

  /** A log is read by id alone, so what was read is the thread's only if the thread outlasted the read. */
  async #ifStanding<Page>(thread: StoredThread, reading: Promise<Page>): Promise<Page> {
    const page = await reading;
    if (!(await this.reread(thread))) throw threadNotFound();
    return page;
  }

  /** One query, since a thread that got a new run between two pages would be missed. */
  #all(user: string): Promise<StoredThread[]> {
    return this.services.store.list({ user, includeArchived: true, limit: 2 ** 31 - 1 });
  }
}

function readCursor(cursor: string): ThreadQuery['after'] {
  const parts = tryParse(Buffer.from(cursor, 'base64url').toString());
  const [updatedAt, id] = Array.isArray(parts) ? (parts as unknown[]) : [];
  if (typeof updatedAt === 'string' && typeof id === 'string' && !/\p{Cc}/u.test(updatedAt + id))
    return { updatedAt, id };
  throw new HeddleError(
    'invalid',
    'The cursor is not one that this runtime gave. Use nextCursor as it came.',
  );
}
