import { HeddleError, type AgentEvent, type Thread } from 'heddle';
import { ThreadLog, tryParse, type Checkpoint, type ThreadPage } from '#core';
import { threadNotFound } from '../errors.js';
import type { Services } from '../services.js';
import type { StoredThread, ThreadChanges, ThreadQuery, ThreadStore } from '../store/store.js';
import { summaryOf } from './channels.js';

/** A thread with its whole log. */
export interface ExportedThread extends Thread {
  readonly events: readonly AgentEvent[];
}

/** A thread folded up to its last event. */
export interface LoadedThread {
  readonly log: ThreadLog;
  /** The sequence numbers that each run's events come after. */
  readonly starts: ReadonlyMap<string, number>;
  /** The events of the run that has not ended, if any. */
  readonly tail: readonly AgentEvent[];
  readonly seq: number;
}

/** Gives a thread's events after a sequence number, up to the last that the row knows of. */
async function* eventsOf(
  store: ThreadStore,
  { id, seq }: StoredThread,
  after: number,
): AsyncGenerator<AgentEvent[]> {
  while (after < seq) {
    const page = (await store.events(id, after)).slice(0, seq - after);
    if (!page.length) throw threadNotFound();
    after += page.length;
    yield page.map((text) => JSON.parse(text) as AgentEvent);
  }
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

  /** Folds a thread from its checkpoints, and from its events where those end. */
  async load(thread: StoredThread | undefined): Promise<LoadedThread> {
    const { store, logger } = this.services;
    const log = new ThreadLog(({ message }) => logger.warn(message, { threadId: thread?.id }));
    const starts = new Map<string, number>();
    const checkpoints: Checkpoint[] = [];
    const tail: AgentEvent[] = [];
    if (!thread) return { log, starts, tail, seq: 0 };

    let after = 0;
    while (after < thread.seq) {
      const page = (await store.checkpoints(thread.id, after)).filter(({ seq }) => seq <= thread.seq);
      if (!page.length) break;
      for (const { seq, data } of page) {
        const checkpoint = JSON.parse(data) as Checkpoint;
        checkpoints.push(checkpoint);
        starts.set(checkpoint.run.id, after);
        after = seq;
      }
    }
    log.restore(checkpoints);
    if (thread.activeRunId) starts.set(thread.activeRunId, after);
    for await (const page of eventsOf(store, thread, after)) for (const event of page) tail.push(event);
    for (const event of tail) log.apply(event);
    return { log, starts, tail, seq: thread.seq };
  }

  async *exportAll(user: string): AsyncGenerator<ExportedThread> {
    for (const thread of await this.#all(user)) {
      const pages: AgentEvent[][] = [];
      for await (const page of eventsOf(this.services.store, thread, 0)) pages.push(page);
      yield { ...summaryOf(thread), events: pages.flat() };
    }
  }

  async deleteAll(user: string): Promise<number> {
    const threads = await this.#all(user);
    for (const thread of threads) await this.delete(thread);
    return threads.length;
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
