import type { Thread } from 'heddle';
import type { TopicFrame } from '#core';
import type { ChannelListener, Coordinator } from '../coordinator/coordinator.js';
import { ignore } from '../errors.js';
import type { StoredThread } from '../store/store.js';

/** Events that have just been stored. */
export interface Batch {
  /** Tells the thread from an earlier or later one with its id. */
  readonly createdAt: string;
  readonly user: string;
  /** The sequence number of the last of them. */
  readonly seq: number;
  readonly endsRun: boolean;
  readonly events: readonly string[];
}

/** What a client may know of a thread. */
export const summaryOf = ({
  id,
  agentId,
  name,
  archived,
  createdAt,
  updatedAt,
  revision,
}: StoredThread): Thread => ({
  id,
  agentId,
  name,
  archived,
  createdAt,
  updatedAt,
  revision,
});

/** The news that runtimes tell each other. Any of it may be lost, and the store is then the truth. */
export class Channels {
  constructor(
    private readonly coordinator: Coordinator,
    private readonly prefix: string,
  ) {}

  stored(threadId: string, { events, ...header }: Batch): void {
    this.#tell(`thread:${threadId}`, `${JSON.stringify(header)}\n${events.join('\n')}`);
  }

  changed(thread: StoredThread): void {
    this.#tellUser(thread.user, { type: 'thread', thread: summaryOf(thread) });
  }

  deleted({ id, user }: StoredThread): void {
    this.#tell(`stop:${id}`, '');
    this.#tell(`thread:${id}`, '');
    this.#tellUser(user, { type: 'deleted', threadId: id });
  }

  stop(threadId: string, runId: string): Promise<void> {
    return this.coordinator.publish(`${this.prefix}stop:${threadId}`, runId);
  }

  /** The listener gets no batch when the thread may have changed in some other way. */
  onThread(threadId: string, listener: (batch?: Batch) => void): Promise<() => void> {
    return this.#listen(`thread:${threadId}`, (message) => {
      if (!message) return listener();
      const [header, ...events] = message.split('\n');
      listener({ ...(JSON.parse(header!) as Batch), events });
    });
  }

  /** The listener gets the JSON of each `TopicFrame` for a user's list. */
  onList(user: string, listener: ChannelListener): Promise<() => void> {
    return this.#listen(`user:${user}`, listener);
  }

  /** Calls the listener when a run is told to stop, or its thread is deleted. */
  onStop(threadId: string, runId: string, listener: () => void): Promise<() => void> {
    return this.#listen(`stop:${threadId}`, (message) => (message === '' || message === runId) && listener());
  }

  #tellUser(user: string, frame: TopicFrame): void {
    this.#tell(`user:${user}`, JSON.stringify(frame));
  }

  #tell(channel: string, message: string): void {
    this.coordinator.publish(this.prefix + channel, message).catch(ignore);
  }

  #listen(channel: string, listener: ChannelListener): Promise<() => void> {
    return this.coordinator.subscribe(this.prefix + channel, listener);
  }
}
