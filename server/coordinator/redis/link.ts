import type { Redis, RedisOptions } from 'ioredis';
import type { ChannelListener } from '../coordinator.js';

const TIMEOUT_MS = 3000;
const PING_INTERVAL_MS = 5000;

/** While Redis is away a command fails at once, rather than waiting to run at some later time. */
export const CONNECTION_OPTIONS = {
  lazyConnect: false,
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  autoResubscribe: false,
  maxRetriesPerRequest: 0,
  connectTimeout: TIMEOUT_MS,
  commandTimeout: TIMEOUT_MS,
  disconnectTimeout: 500,
  // After a failover the old primary keeps its connections, and only a new one finds the new primary.
  reconnectOnError: ({ message }: Error): boolean => /\b(READONLY|MASTERDOWN)\b/.test(message),
  retryStrategy: (attempt: number): number => Math.min(attempt * 50, 500),
} satisfies RedisOptions;

interface Channel {
  readonly listeners: Set<ChannelListener>;
  readonly subscribed: Promise<unknown>;
}

/** Two connections, one for commands and one for messages, which are up only together. */
export class RedisLink {
  /** Settles when the first attempt to connect has, either way. */
  readonly tried: Promise<void>;
  readonly #commands: Redis;
  readonly #messages: Redis;
  readonly #channels = new Map<string, Channel>();
  readonly #pinger: NodeJS.Timeout;
  #failure: unknown;

  constructor(connect: () => Redis) {
    this.#commands = connect();
    this.#messages = connect();
    this.#messages.on('message', (name: string, message: string) =>
      this.#tell(this.#channels.get(name), message),
    );
    this.tried = new Promise((resolve) => {
      for (const connection of [this.#commands, this.#messages]) {
        connection.on('error', (error) => (this.#failure = error));
        connection.on('close', resolve);
        connection.on('ready', () => {
          if (!this.#isUp) return;
          resolve();
          this.#resubscribe();
        });
      }
    });
    // Where commands have had to go elsewhere, so must messages.
    this.#commands.on('close', () => this.#messages.status === 'ready' && this.#messages.disconnect(true));
    this.#pinger = setInterval(() => this.#ping(), PING_INTERVAL_MS).unref();
  }

  get commands(): Redis {
    if (!this.#isUp) throw new Error('There is no connection to Redis.', { cause: this.#failure });
    return this.#commands;
  }

  /** While Redis is away this succeeds too. The listener then gets `null` once it is back. */
  async subscribe(name: string, listener: ChannelListener): Promise<() => void> {
    const channel = this.#channels.get(name) ?? { listeners: new Set(), subscribed: this.#listen([name]) };
    this.#channels.set(name, channel);
    channel.listeners.add(listener);
    await channel.subscribed;
    return () => {
      if (!channel.listeners.delete(listener) || channel.listeners.size) return;
      this.#channels.delete(name);
      this.#messages.unsubscribe(name).catch(() => {});
    };
  }

  async close(): Promise<void> {
    clearInterval(this.#pinger);
    // `quit` waits for the commands that have been sent.
    if (this.#isUp) await this.#commands.quit().catch(() => {});
    this.#commands.disconnect();
    this.#messages.disconnect();
  }

  get #isUp(): boolean {
    return this.#commands.status === 'ready' && this.#messages.status === 'ready';
  }

  /** Nothing else would end a connection that has gone silent, before it was ready or after. */
  #ping(): void {
    for (const connection of [this.#commands, this.#messages]) {
      const { status, stream } = connection;
      const drop = (): unknown => stream.destroy();
      if (status === 'ready') connection.ping().catch(drop);
      else if (status === 'connect')
        setTimeout(() => connection.status === status && drop(), TIMEOUT_MS).unref();
    }
  }

  async #listen(names: string[]): Promise<void> {
    if (this.#isUp && names.length) await this.#messages.subscribe(names as never).catch(this.#restart);
  }

  #resubscribe(): void {
    const channels = [...this.#channels.values()];
    // Once for those who must act before any other command, and again when no more can be missed.
    for (const channel of channels) this.#tell(channel, null);
    void this.#listen([...this.#channels.keys()]).then(() =>
      channels.forEach((channel) => this.#tell(channel, null)),
    );
  }

  #tell(channel: Channel | undefined, message: string | null): void {
    for (const listener of channel?.listeners ?? []) listener(message);
  }

  readonly #restart = (): void => void (this.#isUp && this.#messages.disconnect(true));
}
