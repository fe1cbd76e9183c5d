import type { Tool } from '@modelcontextprotocol/client';
import { HeddleError } from 'heddle';
import { sparing, type Logger } from '../../../support/logging.js';
import { within } from '../../../support/time-limit.js';
import type { AgentRunOptions } from '../../agent.js';
import { Connection, unreachable, type Send } from './connection.js';
import type { Server, Variables } from './options.js';
import type { McpSdk } from './sdk/index.js';

interface Place {
  readonly connection: Connection;
  borrowers: number;
  idleTimer?: NodeJS.Timeout;
}

/** The connections to one server: one for each user if its headers or its environment depend on the user. */
export class Pool {
  /** By user, from the one that was used longest ago. */
  readonly #places = new Map<string, Place>();
  readonly #closing = new Set<Promise<void>>();
  readonly #logger: Logger;
  #isClosed = false;

  constructor(
    private readonly sdk: McpSdk,
    readonly server: Server,
    logger: Logger,
  ) {
    this.#logger = sparing(logger);
  }

  /** The server's tools as they are now. */
  listTools(run: AgentRunOptions): Promise<readonly Tool[]> {
    return this.#borrow(run, (connection) => connection.listTools());
  }

  /** The same, from a recent list if there is one. */
  knownTools(run: AgentRunOptions): Promise<readonly Tool[]> {
    return this.#borrow(run, async (connection) => connection.knownTools ?? connection.listTools());
  }

  request<Result>(run: AgentRunOptions, send: Send<Result>): Promise<Result> {
    return this.#borrow(run, (connection) => connection.request(send, run.signal));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const key of this.#places.keys()) this.#drop(key);
    await Promise.all(this.#closing);
  }

  /** Logs why the work failed, and throws only what the model and the browser may read. */
  async #borrow<Result>(
    run: AgentRunOptions,
    work: (connection: Connection) => Promise<Result>,
  ): Promise<Result> {
    const { id, variables, idleTimeoutMs } = this.server;
    const key = typeof variables === 'function' ? run.user : '';
    let place: Place | undefined;
    try {
      const current = await this.#variablesFor(run);
      place = this.#take(key);
      place.connection.variables = current;
      return await work(place.connection);
    } catch (cause) {
      const error = cause instanceof HeddleError ? cause : unreachable(id, cause);
      if (!run.signal.aborted && error.code !== 'run-failed')
        this.#logger.warn(error.message, { serverId: id, user: run.user, error: error.cause });
      throw error;
    } finally {
      if (place && !--place.borrowers && !this.#isClosed)
        place.idleTimer = setTimeout(() => this.#drop(key), idleTimeoutMs).unref();
    }
  }

  async #variablesFor({ user, signal }: AgentRunOptions): Promise<Variables> {
    const { variables, connectTimeoutMs } = this.server;
    return typeof variables === 'function'
      ? within(connectTimeoutMs, variables({ user, signal }))
      : variables;
  }

  #take(key: string): Place {
    if (this.#isClosed) throw new Error('The runtime has closed.');
    const place = this.#places.get(key) ?? this.#newPlace();
    this.#places.delete(key);
    this.#places.set(key, place);
    clearTimeout(place.idleTimer);
    place.borrowers++;
    return place;
  }

  #newPlace(): Place {
    const { id, maxConnections } = this.server;
    if (this.#places.size >= maxConnections) {
      const idle = [...this.#places].find(([, { borrowers }]) => !borrowers);
      if (!idle)
        throw new HeddleError(
          'rate-limited',
          `All ${maxConnections} connections to the MCP server "${id}" are in use (maxConnections).`,
        );
      this.#drop(idle[0]);
    }
    return { connection: new Connection(this.sdk, this.server), borrowers: 0 };
  }

  #drop(key: string): void {
    const { connection, idleTimer } = this.#places.get(key)!;
    this.#places.delete(key);
    clearTimeout(idleTimer);
    const closing = connection.close().finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
  }
}
