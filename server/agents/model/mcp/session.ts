import type { Client, Tool } from '@modelcontextprotocol/client';
import { ignore } from '../../../support/errors.js';
import { within } from '../../../support/time-limit.js';
import type { Server, Variables } from './options.js';
import type { McpSdk } from './sdk/index.js';
import { connect, CUT_OFF, statusOf } from './transports.js';

/** A program may have to be fetched before it starts. No run waits this long. */
const HANDSHAKE_MS = 60_000;
const FAREWELL_MS = 1000;
/** Not every server can say that its tools have changed. */
const LIST_AGE_MS = 30_000;

/** One handshake with a server, and all that follows it. Once it has ended, another takes its place. */
export class Session {
  readonly client: Promise<Client>;
  readonly #closing = new AbortController();
  #closed?: Promise<void>;
  #requests = 0;
  #isRetired = false;
  #listed?: { readonly tools: readonly Tool[]; readonly at: number };

  constructor(
    private readonly sdk: McpSdk,
    server: Server,
    variables: () => Variables,
    private readonly onClosed: () => void,
  ) {
    const limit = setTimeout(() => void this.close(), Math.max(HANDSHAKE_MS, server.connectTimeoutMs));
    this.client = connect(sdk, server.options, variables, this.#closing.signal)
      .then((client) => this.#watch(client))
      .finally(() => clearTimeout(limit));
    this.client.catch(() => this.close());
  }

  get isUsable(): boolean {
    return !this.#isRetired;
  }

  /** The last list of tools, while it can be relied on. */
  get tools(): readonly Tool[] | undefined {
    const listed = this.#listed;
    return listed && this.isUsable && performance.now() - listed.at < LIST_AGE_MS ? listed.tools : undefined;
  }

  async list(timeout: number): Promise<readonly Tool[]> {
    try {
      const { tools } = await this.request((client) =>
        client.listTools(undefined, { timeout, cacheMode: 'refresh' }),
      );
      this.#listed = { tools, at: performance.now() };
      return tools;
    } catch (error) {
      this.retire();
      throw error;
    }
  }

  async request<Result>(send: (client: Client) => Promise<Result>): Promise<Result> {
    this.#requests++;
    try {
      return await send(await this.client);
    } finally {
      if (!--this.#requests && this.#isRetired) void this.close();
    }
  }

  /** Whether an error says that the server has forgotten this session, and so did not act on the request. */
  async isForgottenBy(error: unknown): Promise<boolean> {
    const status = statusOf(this.sdk, error);
    // The protocol says 404, and many servers say 400.
    return (status === 404 || status === 400) && !!(await this.client).transport?.sessionId;
  }

  /** Whether an error is the server's own answer, and no failure to reach it. */
  isAnswer(error: unknown): error is Error {
    return error instanceof this.sdk.ProtocolError && error.code !== CUT_OFF;
  }

  /** Takes no more requests, and closes once those under way have ended. */
  retire(): void {
    this.#isRetired = true;
    if (!this.#requests) void this.close();
  }

  close(): Promise<void> {
    this.#isRetired = true;
    this.#closing.abort(new Error('The server did not finish its handshake.'));
    return (this.#closed ??= this.client
      .then((client) => this.#leave(client))
      .catch(ignore)
      .finally(this.onClosed));
  }

  #watch(client: Client): Client {
    client.onclose = () => void this.close();
    // The older transport would open a new stream by itself, for a session that has had no handshake.
    client.onerror = (error) => void (error instanceof this.sdk.SseError && this.close());
    client.setNotificationHandler('notifications/tools/list_changed', () => (this.#listed = undefined));
    return client;
  }

  async #leave(client: Client): Promise<void> {
    const { transport } = client;
    if (transport instanceof this.sdk.StreamableHTTPClientTransport)
      await within(FAREWELL_MS, transport.terminateSession()).catch(ignore);
    await client.close();
  }
}
