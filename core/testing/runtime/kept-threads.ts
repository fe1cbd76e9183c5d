import {
  concat,
  distinctUntilChanged,
  filter,
  from,
  map,
  startWith,
  Subject,
  switchMap,
  type Observable,
} from 'rxjs';
import { DEFAULT_AGENT_ID } from '../../chat/chat.js';
import { HeddleError } from '../../errors.js';
import { createThreadId } from '../../ids.js';
import { extensionsOf } from '../../protocol/extensions.js';
import type { Message, RunAgentInput } from '../../protocol/types.js';
import type { Thread, Topic, TopicFrame } from '../../transport/frames.js';
import type { ScriptedAgent } from '../scripted-agent.js';
import { KeptThread } from './kept-thread.js';

/** A thread that is there before the test begins. Whatever is left out gets a default. */
export interface ScriptedThread extends Partial<Omit<Thread, 'revision'>> {
  /** Its history, which a chat opens and a search looks through. */
  readonly messages?: readonly Message[];
}

type Change = Extract<TopicFrame, { type: 'thread' | 'deleted' }>;

const READY = { type: 'ready' } as const;

const idOf = (change: Change): string => (change.type === 'thread' ? change.thread.id : change.threadId);

/** The threads of a scripted runtime, and the news of them. */
export class KeptThreads {
  readonly #byId = new Map<string, KeptThread>();
  readonly #changes$ = new Subject<Change>();
  #lastTime = 0;

  /** @param given The latest first. */
  constructor(given: readonly ScriptedThread[]) {
    for (const { messages, ...summary } of [...given].reverse()) {
      if (this.#byId.has(summary.id!))
        throw new HeddleError('invalid', `Two threads have the id "${summary.id}".`);
      const thread = this.#create(summary);
      if (messages?.length) thread.seed(messages);
      this.#byId.set(thread.summary.id, thread);
    }
  }

  get all(): Iterable<KeptThread> {
    return this.#byId.values();
  }

  get(id: string): KeptThread {
    const thread = this.#byId.get(id);
    if (!thread) throw new HeddleError('not-found', `There is no thread "${id}".`);
    return thread;
  }

  /** Starts a run. A thread's first makes it. */
  start(agentId: string, agent: ScriptedAgent, request: RunAgentInput): Thread {
    const { threadId: id } = request;
    const thread =
      this.#byId.get(id) ?? this.#create({ id, agentId, metadata: extensionsOf(request).threadMetadata });
    thread.start(agent, request);
    this.#byId.set(id, thread);
    return this.update(id, { updatedAt: this.#now() });
  }

  update(id: string, changes: Partial<Thread>): Thread {
    const thread = this.get(id);
    thread.summary = { ...thread.summary, ...changes, revision: thread.summary.revision + 1 };
    this.#changes$.next({ type: 'thread', thread: thread.summary });
    return thread.summary;
  }

  delete(threadId: string): void {
    this.get(threadId).stop();
    this.#byId.delete(threadId);
    this.#changes$.next({ type: 'deleted', threadId });
  }

  /** All that one subscription is told, from now on. */
  watch(topic: Topic): Observable<TopicFrame> {
    const { threadId, createdAt } = topic;
    if (!threadId) return this.#changes$.pipe(startWith(READY));
    const deleted = { type: 'deleted', threadId } as const;
    const thread = this.#byId.get(threadId);
    const isGone = !!createdAt && createdAt !== thread?.summary.createdAt;
    const missed = [
      ...(isGone ? [deleted] : []),
      ...(thread?.framesSince(isGone ? { after: 0 } : topic) ?? []),
    ];
    const later$ = this.#changes$.pipe(
      filter((change) => idOf(change) === threadId),
      map(() => this.#byId.get(threadId)),
      startWith(thread),
      distinctUntilChanged(),
      // The first is the thread as it stands. After it, the thread is either made or deleted.
      switchMap((now, index): Observable<TopicFrame> => {
        if (!now) return from(index ? [deleted] : []);
        return concat(index ? now.framesSince({ after: 0 }) : [], now.frames$);
      }),
    );
    return concat(missed, [READY], later$);
  }

  #create(given: Omit<ScriptedThread, 'messages'>): KeptThread {
    const { id = createThreadId(), agentId = DEFAULT_AGENT_ID, name = null, archived = false } = given;
    const { updatedAt = given.createdAt ?? this.#now(), createdAt = updatedAt, metadata } = given;
    const times = { createdAt: toIso(createdAt), updatedAt: toIso(updatedAt) };
    return new KeptThread({
      id,
      agentId,
      name,
      archived,
      ...times,
      ...(metadata && { metadata }),
      revision: 0,
    });
  }

  /** Never the same time twice, even under a stopped clock, so that threads sort in the order of their runs. */
  #now(): string {
    this.#lastTime = Math.max(Date.now(), this.#lastTime + 1);
    return new Date(this.#lastTime).toISOString();
  }
}

function toIso(time: string): string {
  const iso = new Date(time).toJSON() as string | null;
  if (!iso) throw new HeddleError('invalid', `A thread’s times must be in ISO 8601, and "${time}" is not.`);
  return iso;
}
