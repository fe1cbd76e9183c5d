import { setImmediate as nextTurn } from 'node:timers/promises';
import { HeddleError, type AgentEvent, type Thread } from 'heddle';
import { tryParse } from '#basics';
import type { ThreadPage } from '#protocol';
import { needs, threadNotFound } from '../support/errors.js';
import { wholeForm } from './log/forms.js';
import { LogReader } from './log/reader.js';
import type { Dependencies } from '../wiring/dependencies.js';
import type { StoredFeedback } from '../store/extras.js';
import type { StoredThread, ThreadChanges, ThreadQuery } from '../store/store.js';
import { summaryOf } from '../wiring/channels.js';
import { idOfKey, looksMadeUp, ownKeyOf } from '../store/keys.js';
import { indexThreads } from './search.js';
import { termsOf } from './terms.js';

/** A thread with its whole log. */
export interface ExportedThread extends Thread {
  readonly events: readonly AgentEvent[];
  /** Absent if there is none. */
  readonly feedback?: readonly StoredFeedback[];
}

/** Where a user's thread is stored, or is to be. */
export interface Location {
  readonly key: string;
  readonly thread?: StoredThread;
}

type ListRequest = Omit<ThreadQuery, 'after' | 'terms'> & {
  readonly cursor?: string;
  readonly query?: string;
};

/** A query's first words that count. */
const MOST_TERMS = 32;

/** The threads in a store, as their owners may see and change them. */
export class Threads {
  readonly logs: LogReader;
  #lastTime = 0;

  constructor(private readonly dependencies: Dependencies) {
    this.logs = new LogReader(dependencies);
  }

  /** The time, and never the same one twice, so that threads sort in the order of their runs. */
  now(): string {
    return new Date((this.#lastTime = Math.max(Date.now(), this.#lastTime + 1))).toISOString();
  }

  async find(user: string, id: string): Promise<StoredThread | undefined> {
    const thread = await this.dependencies.store.get(id);
    return thread?.user === user ? thread : this.dependencies.store.get(ownKeyOf(user, id));
  }

  async get(user: string, id: string): Promise<StoredThread> {
    const thread = await this.find(user, id);
    if (!thread) throw threadNotFound();
    return thread;
  }

  async locate(user: string, id: string): Promise<Location> {
    const { store } = this.dependencies;
    const first = await store.get(id);
    if (first?.user === user) return { key: id, thread: first };
    const key = ownKeyOf(user, id);
    // An agent may remember a thread that has been deleted.
    const [thread, wasAnothers] = await Promise.all([store.get(key), store.wasAnothers?.(id, user)]);
    return first || thread || wasAnothers || looksMadeUp(id) ? { key, thread } : { key: id };
  }

  /** A thread's row as it is now. Once a thread is deleted its id is free, so a row with that id may be another's. */
  async reread({ id, user, createdAt }: StoredThread): Promise<StoredThread | undefined> {
    const now = await this.dependencies.store.get(id);
    return now?.user === user && now.createdAt === createdAt ? now : undefined;
  }

  async list({ cursor, query, ...filter }: ListRequest): Promise<ThreadPage> {
    const { store } = this.dependencies;
    const terms = query?.trim() ? [...termsOf(query)].slice(0, MOST_TERMS) : undefined;
    if (terms?.length === 0) return { threads: [], nextCursor: null };
    if (filter.metadata) needs(store.index, 'filter by metadata');
    if (terms)
      await indexThreads(store, this.logs, await needs(store.unindexed, 'search')({ user: filter.user }));
    const after = cursor ? readCursor(cursor) : undefined;
    const found = await store.list({ ...filter, ...(terms && { terms }), after, limit: filter.limit + 1 });
    const last = found.length > filter.limit && found[filter.limit - 1];
    return {
      threads: found.slice(0, filter.limit).map(summaryOf),
      nextCursor: last ? Buffer.from(JSON.stringify([last.updatedAt, last.id])).toString('base64url') : null,
    };
  }

  async update(key: string, changes: ThreadChanges): Promise<StoredThread | undefined> {
    if (changes.metadata) needs(this.dependencies.store.index, 'keep metadata');
    const thread = await this.dependencies.store.update(key, changes);
    if (thread) this.dependencies.channels.changed(thread);
    return thread;
  }

  async delete(thread: StoredThread): Promise<void> {
    if (await this.dependencies.store.delete(thread.id)) this.dependencies.channels.deleted(thread);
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

  async feedbackOn({ id }: StoredThread): Promise<StoredFeedback[]> {
    return ((await this.dependencies.store.feedback?.({ threadId: id })) ?? []).map(withUsersId);
  }

  /** All users' feedback that was given or changed from a time on, oldest first. */
  async *feedbackSince(ratedAt: string): AsyncGenerator<StoredFeedback> {
    const read = needs(this.dependencies.store.feedback, 'keep feedback');
    let page = await read({ after: { ratedAt, threadId: '', messageId: '' } });
    for (; page.length; page = await read({ after: page.at(-1)! })) yield* page.map(withUsersId);
  }

  async *exportAll(user: string): AsyncGenerator<ExportedThread> {
    for (const thread of await this.#all(user)) {
      const events = await this.#eventsOf(thread).catch(async (error: unknown) => {
        if (await this.reread(thread)) throw error;
      });
      const feedback = await this.feedbackOn(thread);
      if (events) yield { ...summaryOf(thread), events, ...(feedback.length > 0 && { feedback }) };
    }
  }

  async #eventsOf(thread: StoredThread): Promise<AgentEvent[]> {
    const form = wholeForm(this.logs);
    const events: AgentEvent[] = [];
    for await (let page of this.logs.pages(thread, 0)) {
      while (page.length) {
        const texts = await form.events(thread, page, events.length);
        for (const text of texts) events.push(JSON.parse(text) as AgentEvent);
        page = page.slice(texts.length);
      }
    }
    return events;
  }

  /** One query, since a thread that got a new run between two pages would be missed. */
  #all(user: string): Promise<StoredThread[]> {
    return this.dependencies.store.list({ user, includeArchived: true, limit: 2 ** 31 - 1 });
  }
}

const withUsersId = (feedback: StoredFeedback): StoredFeedback => ({
  ...feedback,
  threadId: idOfKey(feedback.threadId),
});

function readCursor(cursor: string): ThreadQuery['after'] {
  const parts = tryParse(Buffer.from(cursor, 'base64url').toString());
  const [updatedAt, id] = Array.isArray(parts) ? (parts as unknown[]) : [];
  if (typeof updatedAt === 'string' && typeof id === 'string' && !(updatedAt + id).includes('\0'))
    return { updatedAt, id };
  throw new HeddleError(
    'invalid',
    'The cursor is not one that this runtime gave. Use nextCursor as it came.',
  );
}
