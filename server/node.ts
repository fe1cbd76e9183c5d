import { EventEmitter, once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { getRequestListener } from '@hono/node-server';
import { HeddleError } from 'heddle';
import { WebSocketServer } from 'ws';
import { messageOf } from '#basics';
import { originCheck } from './http/origins.js';
import { acceptSocket } from './live/websocket.js';
import type { Runtime, RuntimeInternals } from './runtime.js';

/** A runtime as listeners for a Node HTTP server. Each calls `next`, if given, for a path that is not the runtime's. */
export interface NodeHandlers {
  readonly request: (...args: [...Parameters<RequestListener>, next?: () => void]) => void;
  readonly upgrade: (request: IncomingMessage, socket: Duplex, head: Buffer, next?: () => void) => void;
}

/** Where `serve` listens, and what answers outside the base path. */
export interface ServeOptions {
  /** Default 3000. With 0, any free port. */
  readonly port?: number;
  /** Default `127.0.0.1`, which only this machine can reach. */
  readonly host?: string;
  /** Answers the requests outside `basePath`, such as those for the app's pages. */
  readonly fallback?: (request: Request) => Response | Promise<Response>;
}

/** A runtime that is listening on a port. */
export interface Server {
  /** The `url` for `createClient`, with the base path. */
  readonly url: string;
  /** Closes the runtime, which lets its runs end, and then the server. */
  close(): Promise<void>;
}

const MAX_FRAME_SIZE = 4096;
/** How long connections get to take their last bytes at shutdown. */
const LINGER_MS = 250;
/** A load balancer that reuses a connection as we close it answers 502. Google's keeps one for ten minutes. */
const KEEP_ALIVE_MS = 620_000;

const listenerOf = (fetch: NonNullable<ServeOptions['fallback']>): RequestListener =>
  getRequestListener(fetch, { overrideGlobalObjects: false });

/** What Express and its like add to a request. */
interface MountedRequest extends IncomingMessage {
  /** The URL before the prefix of a mount was taken off. */
  readonly originalUrl?: string;
  readonly body?: unknown;
  /** Where the adapter looks for a body that has been read. */
  rawBody?: Buffer;
}

/** Gives back the body that a parser has taken. */
function withBody(request: MountedRequest): MountedRequest {
  const { body, readableEnded } = request;
  if (!readableEnded || body === undefined) return request;
  request.rawBody ??= Buffer.isBuffer(body)
    ? body
    : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
  return request;
}

function refuse(socket: Duplex, status: string): void {
  socket.on('error', () => {});
  socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
}

/**
 * Mounts a runtime, with its WebSocket, in a server of your own. Sockets on other paths are left to your own listeners.
 *
 * @example
 * const heddle = nodeHandlers(runtime);
 * express().use(heddle.request).listen(3000).on('upgrade', heddle.upgrade);
 */
export function nodeHandlers(runtime: Runtime): NodeHandlers {
  const { operations, fetchBesideWebSocket, track } = runtime as RuntimeInternals;
  const { basePath } = operations.config;
  const admits = originCheck(operations);
  const listener = listenerOf(fetchBesideWebSocket);
  const sockets = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: MAX_FRAME_SIZE });
  // A runtime at the root leaves the home page to the app.
  const isOurs = (url = ''): boolean => url.startsWith(`${basePath}/`) && !/^\/(\?|$)/.test(url);
  return {
    request(request: MountedRequest, response, next) {
      const url = isOurs(request.url) ? request.url : request.originalUrl;
      if (!isOurs(url)) return next ? next() : listener(request, response);
      listener(withBody(Object.assign(request, { url })), response);
    },
    upgrade(this: unknown, request, socket, head, next) {
      if (request.url !== `${basePath}/live`) {
        // With no other listener, nobody would ever close the socket.
        const isAlone = this instanceof EventEmitter && this.listenerCount('upgrade') === 1;
        return next ? next() : isAlone ? refuse(socket, '404 Not Found') : undefined;
      }
      const header = (name: string): string | undefined => request.headers[name]?.toString();
      if (!admits(header)) return refuse(socket, '403 Forbidden');
      sockets.handleUpgrade(request, socket, head, (accepted) => track(acceptSocket(operations, accepted)));
    },
  };
}

/**
 * Serves a runtime on Node, with WebSocket.
 *
 * @example
 * const { url, close } = await serve(runtime, { port: 3000 });
 */
export async function serve(
  runtime: Runtime,
  { port = 3000, host = '127.0.0.1', fallback }: ServeOptions = {},
): Promise<Server> {
  const handlers = nodeHandlers(runtime);
  const other = fallback && listenerOf(fallback);
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) =>
    handlers.request(request, response, other && (() => other(request, response))),
  );
  const connections = new Set<Duplex>();
  server.on('upgrade', handlers.upgrade);
  server.on('connection', (socket) => connections.add(socket.on('close', () => connections.delete(socket))));
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    throw new HeddleError(
      'invalid',
      `Could not listen on ${host}, port ${port}. Choose another. ${messageOf(cause)}`,
      { cause },
    );
  }

  async function close(): Promise<void> {
    await runtime.close();
    const timer = setTimeout(() => connections.forEach((socket) => socket.destroy()), LINGER_MS);
    await new Promise((resolve) => server.close(resolve));
    clearTimeout(timer);
  }

  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  const { basePath } = (runtime as RuntimeInternals).operations.config;
  return { url: `http://${name}:${(server.address() as AddressInfo).port}${basePath}`, close };
}
