// JSON-RPC 2.0 with a peer that is not trusted.
import { messageOf } from '../errors.js';
import { isDeeperThan } from '../json/depth.js';
import { isRecord, tryParse } from '../json/values.js';
import { DEFAULT_LIMITS } from '../limits.js';

const MAX_MESSAGE_LENGTH = 4 << 20;

export const RPC_CODES = {
  badRequest: -32600,
  noMethod: -32601,
  badParams: -32602,
  refused: -32000,
} as const;

export class RpcError extends Error {
  constructor(
    message: string,
    readonly code: number = RPC_CODES.refused,
  ) {
    super(message);
  }
}

type Id = string | number;
type Params = Record<string, unknown>;

/** What a request or a notification does. `signal` aborts if it is cancelled, or the channel closes. */
export type Handler = (params: Params, signal: AbortSignal) => unknown;

const isId = (id: unknown): id is Id => typeof id === 'string' || typeof id === 'number';

export class RpcChannel {
  /** The peer's requests that are being answered. A notification is filed under its controller. */
  readonly #serving = new Map<unknown, AbortController>();
  readonly #asked = new Map<Id, () => void>();
  #lastId = 0;

  constructor(
    private readonly post: (message: object) => void,
    private readonly handlers: ReadonlyMap<string, Handler>,
  ) {}

  /** @param id The message's own, given apart so that one which is too long to be read still gets an answer. */
  receive(json: string, id: unknown): void {
    const message = json.length <= MAX_MESSAGE_LENGTH ? tryParse(json) : undefined;
    if (!isRecord(message) || isDeeperThan(message, DEFAULT_LIMITS.maxJsonDepth)) {
      const rule = `A message must be JSON of at most ${MAX_MESSAGE_LENGTH} characters and ${DEFAULT_LIMITS.maxJsonDepth} levels.`;
      return this.#answer(id, { error: { code: RPC_CODES.badRequest, message: rule } });
    }
    const { method } = message;
    const params = isRecord(message.params) ? message.params : {};
    if (method === 'notifications/cancelled') this.#serving.get(params.requestId)?.abort();
    else if (typeof method === 'string') void this.#serve(method, params, id);
    else if (isId(id)) this.#asked.get(id)?.();
  }

  notify(method: string, params: object): void {
    this.post({ jsonrpc: '2.0', method, params });
  }

  /** Resolves at any answer, even an error. */
  request(method: string, params: object): Promise<void> {
    const id = ++this.#lastId;
    this.post({ jsonrpc: '2.0', id, method, params });
    return new Promise((resolve) => this.#asked.set(id, resolve));
  }

  close(): void {
    for (const controller of this.#serving.values()) controller.abort();
  }

  async #serve(method: string, params: Params, id: unknown): Promise<void> {
    const controller = new AbortController();
    const key = isId(id) && !this.#serving.has(id) ? id : controller;
    this.#serving.set(key, controller);
    try {
      const handler = this.handlers.get(method);
      if (!handler)
        throw new RpcError(`This host has no method ${method.slice(0, 100)}.`, RPC_CODES.noMethod);
      this.#answer(id, { result: (await handler(params, controller.signal)) ?? {} });
    } catch (error) {
      const code = error instanceof RpcError ? error.code : RPC_CODES.refused;
      if (!controller.signal.aborted) this.#answer(id, { error: { code, message: messageOf(error) } });
    } finally {
      this.#serving.delete(key);
    }
  }

  #answer(id: unknown, outcome: object): void {
    if (isId(id)) this.post({ jsonrpc: '2.0', id, ...outcome });
  }
}
