// Holds many connected clients and concurrent runs against real servers on loopback, and reports delivery
// latency and memory. It ends by itself. `npm run load -- sqlite` or `-- postgres` runs one set-up.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { createClient, type Chat } from 'heddle';
import { SignJWT } from 'jose';
import { filter, firstValueFrom, timeout } from 'rxjs';
import { WebSocket } from 'ws';
import { startPostgres, startRedis } from '../test/databases.js';
import { kill, launch } from '../test/processes.js';

const CLIENTS = 2000;
const RUNS = 200;
const TOKENS = 400;
const TOKEN_INTERVAL_MS = 50;
const TIME_LIMIT_MS = 120_000;
const SECRET = crypto.randomUUID();

globalThis.WebSocket ??= WebSocket as never;

/** Each token is the time at which the agent wrote it. The agent and the clients share this process's clock. */
const agent = createServer(async (request, response) => {
  await request.toArray();
  const send = (event: object): unknown => response.write(`data: ${JSON.stringify(event)}\n\n`);
  for (let i = 0; i < TOKENS && !response.closed; i++) {
    await delay(TOKEN_INTERVAL_MS);
    send({ type: 'TEXT_MESSAGE_CHUNK', delta: `${performance.now().toFixed(1)} ` });
  }
  send({ type: 'RUN_FINISHED' });
  response.end();
}).listen(0, '127.0.0.1');
await once(agent, 'listening');

const reaches = (chat: Chat, wanted: string): Promise<unknown> =>
  firstValueFrom(
    chat.status$.pipe(
      filter((status) => status === wanted),
      timeout(TIME_LIMIT_MS),
    ),
  );

function usage(pids: number[]): { megabytes: number; cpuSeconds: number } {
  const rows = execFileSync('ps', ['-o', 'rss=,cputimes=', '-p', pids.join()], { encoding: 'utf8' })
    .trim()
    .split('\n');
  const mean = (column: number): number =>
    rows.reduce((sum, row) => sum + Number(row.trim().split(/\s+/)[column]), 0) / rows.length;
  return { megabytes: Math.round(mean(0) / 1024), cpuSeconds: mean(1) };
}

async function measure(nodeCount: number, storage: string[]): Promise<object> {
  const agentUrl = `http://127.0.0.1:${(agent.address() as AddressInfo).port}`;
  const args = [
    'dist/server/cli/main.js',
    'serve',
    '--port',
    '0',
    '--agent',
    agentUrl,
    '--jwt-secret',
    SECRET,
    '--no-thread-names',
    ...storage,
  ];
  const nodes = await Promise.all(
    Array.from({ length: nodeCount }, () => launch(process.execPath, args, /Runtime +(\S+)\n/)),
  );
  const urls = nodes.map(({ match }) => match[1]!);
  const pids = nodes.map(({ child }) => child.pid!);
  const clients: { dispose(): void }[] = [];

  /** A user with a thread and the list open on one node, whose requests go to the next node. */
  async function connect(i: number): Promise<Chat> {
    const token = await new SignJWT({ sub: `user-${i}` })
      .setProtectedHeader({ alg: 'HS256' })
      .sign(Buffer.from(SECRET));
    const [url, next] = [urls[i % nodeCount]!, urls[(i + 1) % nodeCount]!];
    const client = createClient({
      url,
      headers: { authorization: `Bearer ${token}` },
      fetch: (to, init) => fetch(to.replace(url, next), init),
    });
    clients.push(client);
    client.threads();
    const chat = client.chat({ threadId: `thread-${i}` });
    await reaches(chat, 'idle');
    return chat;
  }

  try {
    const empty = usage(pids);
    const chats: Chat[] = [];
    while (chats.length < CLIENTS)
      chats.push(...(await Promise.all(Array.from({ length: 50 }, (_, i) => connect(chats.length + i)))));
    const connected = usage(pids);

    const latencies: number[] = [];
    const began = performance.now();
    const runs = chats.slice(0, RUNS).map(async (chat, i) => {
      chat.events$.subscribe(
        (event) =>
          event.type === 'TEXT_MESSAGE_CONTENT' && latencies.push(performance.now() - Number(event.delta)),
      );
      await delay(i * 10);
      void chat.send('Go');
      await reaches(chat, 'idle');
    });
    await Promise.all(runs);
    const seconds = (performance.now() - began) / 1000;
    const loaded = usage(pids);
    assert.equal(latencies.length, RUNS * TOKENS, 'Each token must arrive exactly once.');

    latencies.sort((a, b) => a - b);
    const percentile = (share: number): number =>
      Number(latencies[Math.ceil(share * latencies.length) - 1]!.toFixed(1));
    return {
      'tokens/s': Math.round(latencies.length / seconds),
      'p50 ms': percentile(0.5),
      'p99 ms': percentile(0.99),
      'max ms': percentile(1),
      'MB a node: empty, connected, after runs': [empty, connected, loaded]
        .map(({ megabytes }) => megabytes)
        .join(', '),
      'cores a node': Number(((loaded.cpuSeconds - connected.cpuSeconds) / seconds).toFixed(2)),
    };
  } finally {
    for (const client of clients) client.dispose();
    await Promise.all(nodes.map(({ child }) => kill(child, 'SIGKILL')));
  }
}

const wants = (name: string): boolean => (process.argv[2] ?? name) === name;
const results: Record<string, object> = {};
if (wants('sqlite')) {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-load-'));
  results['1 node, SQLite'] = await measure(1, ['--sqlite', join(folder, 'threads.db')]).finally(() =>
    rmSync(folder, { recursive: true }),
  );
}
if (wants('postgres')) {
  const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
  const storage = ['--postgres', await postgres.createDatabase(), '--redis', redis.url];
  results['2 nodes, PostgreSQL and Redis'] = await measure(2, storage).finally(() =>
    Promise.all([postgres.remove(), redis.remove()]),
  );
}
console.log(
  `${CLIENTS} clients, ${RUNS} concurrent runs of ${TOKENS} tokens, ${TOKEN_INTERVAL_MS} ms apart. Node ${process.version}.`,
);
console.table(results);
agent.close().closeAllConnections();
