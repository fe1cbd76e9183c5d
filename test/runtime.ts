import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { connect, createServer as createTcpServer, type AddressInfo, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient, type Chat, type ChatSnapshot, type ClientOptions, type Warning } from 'heddle';
import { createRuntime, serve, sqliteStore, type AgentLike, type RuntimeOptions } from 'heddle/server';
import { filter, firstValueFrom, type Observable } from 'rxjs';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

// Node 20 has no WebSocket of its own.
globalThis.WebSocket ??= WebSocket as never;

/** Resolves with the first snapshot that meets a condition. */
export const until = <T>(source: { snapshot$: Observable<T> }, condition: (snapshot: T) => unknown) =>
  firstValueFrom(source.snapshot$.pipe(filter((snapshot) => !!condition(snapshot))));

export const lines = ({ messages }: Pick<ChatSnapshot, 'messages'>) =>
  messages.map(({ role, content }) => `${role}: ${content ?? ''}`);

export const callsOf = (chat: Chat<any>) =>
  chat.snapshot.messages.flatMap((message) => (message.role === 'assistant' && message.toolCalls) || []);

export function gate<T = void>() {
  let open!: (value: T) => void;
  const wait = new Promise<T>((resolve) => (open = resolve));
  return { wait, open };
}

export const forever = { wait: new Promise(() => {}) };

export function scratchFile(name = 'threads.db') {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

/** A client that is disposed with the test, and that collects its warnings. */
export function testClient(options: ClientOptions) {
  const warnings: Warning[] = [];
  const client = createClient({ onWarning: (warning) => warnings.push(warning), ...options });
  onTestFinished(() => client.dispose());
  return Object.assign(client, { warnings });
}

/** A runtime on a free port. The `x-user` header says who is asking, and is `ann` when absent. */
export async function startRuntime(
  agent: AgentLike,
  options: Partial<RuntimeOptions> & { port?: number } = {},
) {
  const logged: { message: string; error?: unknown }[] = [];
  const log = (message: string, details: object) => void logged.push({ message, ...details });
  const runtime = createRuntime({
    agents: { default: agent },
    identify: (request) => request.headers.get('x-user') ?? 'ann',
    generateThreadNames: false,
    shutdownGraceSeconds: 0,
    logger: { warn: log, error: log },
    ...options,
    store: options.store ?? sqliteStore(':memory:'),
  });
  const server = await serve(runtime, { port: options.port ?? 0 });
  onTestFinished(() => server.close());
  const { url } = server;
  const request = (method: string, path: string, body?: unknown, headers = {}) =>
    fetch(url + path, {
      method,
      body: JSON.stringify(body),
      headers: { 'content-type': 'application/json', ...headers },
    });
  return {
    ...server,
    runtime,
    logged,
    request,
    get: async (path: string): Promise<any> => (await request('GET', path)).json(),
    client: (given: ClientOptions = {}) => testClient({ url, ...given }),
  };
}

export const runInput = (threadId: string, content = 'Hi', runId: string = crypto.randomUUID()) => ({
  threadId,
  runId,
  messages: [{ id: `${runId}-prompt`, role: 'user', content }],
});

export async function listen(listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** A TCP proxy in front of a local URL. `budget` gives the bytes that each connection may receive before it is cut. */
export async function startProxy(target: string, budget = () => Infinity) {
  const sockets = new Set<Socket>();
  const proxy = {
    url: '',
    /** Where new connections go. */
    target,
    cuts: 0,
    /** Refuses new connections. */
    isDown: false,
    /** Takes new connections, and never answers them. */
    isSilent: false,
    cut: () => sockets.forEach((socket) => socket.destroy()),
    /** Leaves the open connections open, and passes nothing more on them. */
    freeze: () => sockets.forEach((socket) => socket.removeAllListeners('data')),
  };
  const server = createTcpServer((near) => {
    if (proxy.isDown) return near.destroy();
    if (proxy.isSilent) return void sockets.add(near.on('error', () => {}).resume());
    const far = connect(Number(new URL(proxy.target).port), '127.0.0.1');
    let left = budget();
    near.on('data', (data) => far.write(data));
    far.on('data', (data) => {
      near.write(data.subarray(0, left));
      if ((left -= data.length) > 0) return;
      proxy.cuts++;
      far.destroy();
    });
    far.on('close', () => near.end());
    near.on('close', () => far.destroy());
    for (const socket of [near, far])
      sockets.add(
        socket
          .setNoDelay()
          .on('error', () => {})
          .on('close', () => sockets.delete(socket)),
      );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    proxy.cut();
  });
  proxy.url = target.replace(/:\d+/, `:${(server.address() as AddressInfo).port}`);
  return proxy;
}
