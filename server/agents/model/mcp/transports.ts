import type { Client, ClientOptions, FetchLike, Transport } from '@modelcontextprotocol/client';
import { WITHOUT_TIMEOUTS } from '#protocol';
import { unlessAborted } from '../deadlines.js';
import type { McpServerOptions, Variables } from './options.js';
import type { McpSdk } from './sdk/index.js';

/** The code of the error that stands in for an answer whose stream broke off. No server sends it. */
export const CUT_OFF = -1_000_001;

const CAPABILITIES = {
  extensions: { 'io.modelcontextprotocol/ui': { mimeTypes: ['text/html;profile=mcp-app'] } },
};

/** How an endpoint says that it speaks another transport, or another edition of the protocol. */
const MISMATCHES = [400, 404, 405];

export const statusOf = (sdk: McpSdk, error: unknown): number =>
  error instanceof sdk.SdkHttpError ? error.status : 0;

/**
 * Connects to a server in whichever way it speaks. If that fails, nothing is left open.
 *
 * @param variables The latest headers, or the environment.
 */
export async function connect(
  sdk: McpSdk,
  options: McpServerOptions,
  variables: () => Variables,
  signal: AbortSignal,
): Promise<Client> {
  async function over(transport: Transport, more?: ClientOptions): Promise<Client> {
    signal.throwIfAborted();
    const client = new sdk.Client({ name: 'heddle', version: '1' }, { capabilities: CAPABILITIES, ...more });
    try {
      await unlessAborted(client.connect(transport), signal);
      return client;
    } catch (error) {
      await transport.close();
      throw error;
    }
  }

  if (options.url === undefined) {
    const { command, args = [], cwd } = options;
    return over(new sdk.StdioClientTransport({ command, args: [...args], cwd, env: variables() }));
  }
  const url = new URL(options.url);
  const settings = { fetch: fetchWith(variables) };
  const streamable = (): Transport => reportingCuts(new sdk.StreamableHTTPClientTransport(url, settings));
  try {
    return await over(streamable());
  } catch (error) {
    if (!MISMATCHES.includes(statusOf(sdk, error))) throw error;
    return over(streamable(), { versionNegotiation: { mode: 'auto' } })
      .catch(() => over(new sdk.SSEClientTransport(url, settings)))
      .catch(() => Promise.reject(error));
  }
}

/** Tokens expire while a connection lasts, so each request takes the headers anew. */
const fetchWith =
  (variables: () => Variables): FetchLike =>
  (url, init) => {
    const headers = new Headers(variables());
    new Headers(init?.headers).forEach((value, name) => headers.set(name, value));
    return fetch(url, { ...WITHOUT_TIMEOUTS, ...init, headers });
  };

/** Left alone, the SDK waits out the time limit of a request whose stream has ended without an answer. */
function reportingCuts(transport: Transport): Transport {
  const send = transport.send.bind(transport);
  transport.send = (message, options) => {
    if (!('method' in message && 'id' in message)) return send(message, options);
    const error = { code: CUT_OFF, message: 'The stream ended before its answer.' };
    // The client ignores this if it has had the real answer.
    const onRequestStreamEnd = (): void => transport.onmessage?.({ jsonrpc: '2.0', id: message.id, error });
    return send(message, { onRequestStreamEnd, ...options });
  };
  return transport;
}
