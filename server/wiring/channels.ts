import type { Thread } from 'heddle';
import type { TopicFrame } from '#protocol';
import type { ChannelListener, Coordinator } from '../coordinator/coordinator.js';
import { ignore } from '../support/errors.js';
import type { StoredThread } from '../store/store.js';
import { idOfKey, ownKeyOf } from '../store/keys.js';

/** A thread by its user, and its id or its key. */
type Named = Pick<StoredThread, 'id' | 'user'>;

const nameOf = ({ id, user }: Named): string => ownKeyOf(user, idOfKey(id));

/** Events that have just been stored. */
export interface Batch {
  /** Tells the thread from an earlier or later one with its id. */
  readonly createdAt: string;
  readonly edition?: number;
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
  metadata,
}: StoredThread): Thread => ({
  id: idOfKey(id),
  agentId,
  name,
  archived,
  createdAt,
  updatedAt,
  revision,
  ...(metadata && { metadata }),
});

/** The news that runtimes tell each other. Any of it may be lost, and the store is then the truth. */
export class Channels {
  readonly #sending = new Set<Promise<void>>();

  constructor(
    private readonly coordinator: Coordinator,
    private readonly prefix: string,
  ) {}

  /** Resolves when the news so far has gone out, or failed to. */
  async sent(): Promise<void> {
    await Promise.all(this.#sending);
  }

  /** Gives the function that announces a thread's new events. It hashes the channel's name only once. */
  announcer(thread: Named): (batch: Batch) => void {
    const channel = `thread:${nameOf(thread)}`;
    return ({ events, ...header }) => this.#tell(channel, `${JSON.stringify(header)}\n${events.join('\n')}`);
  }

  changed(thread: StoredThread): void {
    this.#tellUser(thread.user, { type: 'thread', thread: summaryOf(thread) });
  }

  /** Something in a thread has changed, other than by new events. */
  amended(thread: Named): void {
    this.#tell(`thread:${nameOf(thread)}`, '');
  }

  deleted(thread: Named): void {
    this.#tell(`stop:${nameOf(thread)}`, '');
    this.amended(thread);
    this.#tellUser(thread.user, { type: 'deleted', threadId: idOfKey(thread.id) });
  }

  stop(thread: Named, runId: string): Promise<void> {
    return this.coordinator.publish(`${this.prefix}stop:${nameOf(thread)}`, runId);
  }

  /** The listener gets no batch when the thread may have changed in some other way. */
  onThread(thread: Named, listener: (batch?: Batch) => void): Promise<() => void> {
    return this.#listen(`thread:${nameOf(thread)}`, (message) => {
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
  onStop(thread: Named, runId: string, listener: () => void): Promise<() => void> {
    return this.#listen(
      `stop:${nameOf(thread)}`,
      (message) => (message === '' || message === runId) && listener(),
    );
  }

  #tellUser(user: string, frame: TopicFrame): void {
    this.#tell(`user:${user}`, JSON.stringify(frame));
  }

  #tell(channel: string, message: string): void {
    const sending = this.coordinator
      .publish(this.prefix + channel, message)
      .catch(ignore)
      .then(() => void this.#sending.delete(sending));
    this.#sending.add(sending);
  }

  #listen(channel: string, listener: ChannelListener): Promise<() => void> {
    return this.coordinator.subscribe(this.prefix + channel, listener);
  }
}
