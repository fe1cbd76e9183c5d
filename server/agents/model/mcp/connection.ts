import type { Client, RequestOptions, Tool } from '@modelcontextprotocol/client';
import { HeddleError } from 'heddle';
import { within } from '../../../support/time-limit.js';
import { deadline, unlessAborted } from '../deadlines.js';
import type { Server, Variables } from './options.js';
import type { McpSdk } from './sdk/index.js';
import { Session } from './session.js';

export type Send<Result> = (client: Client, options: RequestOptions) => Promise<Result>;

/** The SDK has a limit of its own, which must not come before ours. */
const LONGEST_MS = 2 ** 31 - 1;

/** One user's way to a server, or everyone's. It outlasts its sessions, and opens the next when one is needed. */
export class Connection {
  /** The latest headers, or the environment. */
  variables: Variables = {};

  readonly #sessions = new Set<Session>();
  #current?: Session;
  #listing?: Promise<readonly Tool[]>;
  /** The server kept a run waiting, and has not answered since. No other run waits for it. */
  #hangs = false;
  #isClosed = false;

  constructor(
    private readonly sdk: McpSdk,
    private readonly server: Server,
  ) {}

  /** The tools as they were listed a moment ago, if the server has announced no change. */
  get knownTools(): readonly Tool[] | undefined {
    return this.#current?.tools;
  }

  /** Asks for the tools. If they are late this rejects, and the asking goes on for the sake of later runs. */
  async listTools(): Promise<readonly Tool[]> {
    const listing = (this.#listing ??= this.#list().finally(() => (this.#listing = undefined)));
    const answered = listing.then(
      () => void (this.#hangs = false),
      () => {},
    );
    if (this.#hangs) throw new Error('It has not answered since it last kept a run waiting.');
    await within(this.server.connectTimeoutMs, answered).catch((error: unknown) => {
      this.#hangs = true;
      throw error;
    });
    return listing;
  }

  /**
   * Sends one request, and repeats it only if the server cannot have acted on it.
   *
   * @throws A `HeddleError` that is fit for the model and the browser, or the reason of `stop`.
   */
  async request<Result>(send: Send<Result>, stop: AbortSignal): Promise<Result> {
    const { id, timeoutMs } = this.server;
    const done = new AbortController();
    const signal = deadline(AbortSignal.any([stop, done.signal]), timeoutMs, `The MCP server "${id}"`);
    try {
      return await unlessAborted(this.#send(send, signal), signal);
    } finally {
      done.abort();
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#sessions].map((session) => session.close()));
  }

  async #send<Result>(send: Send<Result>, signal: AbortSignal, isRepeat = false): Promise<Result> {
    const { id } = this.server;
    const session = this.#session();
    await session.client.catch((cause: unknown) => Promise.reject(unreachable(id, cause)));
    try {
      return await session.request((client) => send(client, { signal, timeout: LONGEST_MS }));
    } catch (cause) {
      signal.throwIfAborted();
      if (session.isAnswer(cause)) throw new HeddleError('run-failed', cause.message);
      if (!isRepeat && (await session.isForgottenBy(cause))) {
        session.retire();
        return this.#send(send, signal, true);
      }
      const message = `The MCP server "${id}" gave no usable answer. The request may have run, and was not repeated.`;
      throw new HeddleError('unavailable', message, { cause });
    }
  }

  #list(): Promise<readonly Tool[]> {
    const limit = Math.max(this.server.timeoutMs, this.server.connectTimeoutMs);
    const list = async (): Promise<readonly Tool[]> => this.#session().list(limit);
    // An old session may have died unnoticed, and a list can do no harm twice.
    return this.#current?.isUsable ? list().catch(list) : list();
  }

  #session(): Session {
    if (this.#isClosed) throw unreachable(this.server.id, new Error('The connection is closed.'));
    if (this.#current?.isUsable) return this.#current;
    const session: Session = new Session(
      this.sdk,
      this.server,
      () => this.variables,
      () => this.#sessions.delete(session),
    );
    this.#sessions.add(session);
    return (this.#current = session);
  }
}

/** The cause is for the log alone: it may hold the address. */
export const unreachable = (id: string, cause: unknown): HeddleError =>
  new HeddleError('unavailable', `The MCP server "${id}" could not be reached.`, { cause });
