import type { ChildProcess } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, vi } from 'vitest';
import { bearer, JWT_SECRET, startCli } from './cli.js';
import { kill } from './processes.js';
import { listen, runInput, startProxy, testClient, until } from './runtime.js';

interface Node {
  child: ChildProcess;
  restart(): Promise<void>;
}

export interface Fault {
  /** Where `heddle serve` keeps things. */
  readonly args: string[];
  /** Gives the function that ends the fault. */
  begin(node: Node): Promise<() => unknown>;
  /** Threads still open meanwhile. */
  readonly canRead?: boolean;
  /** A chat whose run it breaks hears so while it lasts. */
  readonly tellsUser?: boolean;
}

const eventually = <T>(check: () => Promise<T> | T) => vi.waitFor(check, { timeout: 90_000, interval: 100 });

/** An agent that counts until it is stopped, or told "once". */
export const startCounter = () =>
  listen(async (request, response) => {
    const { messages, runId } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    const send = (event: object) => response.write(`data: ${JSON.stringify(event)}\n\n`);
    for (let n = 0; n < (messages.at(-1).content === 'once' ? 1 : 10_000) && !response.closed; n++) {
      send({ type: 'TEXT_MESSAGE_CHUNK', messageId: `${runId}-reply`, delta: `${n} ` });
      await delay(10);
    }
    send({ type: 'RUN_FINISHED' });
    response.end();
  });

/** A server in a process of its own, at an address that outlasts it. */
async function startNode(storage: string[]) {
  const locks = ['--lock-ttl-seconds', '6', '--lock-heartbeat-seconds', '1'];
  const args = [
    '--agent',
    (await startCounter()).url,
    '--jwt-secret',
    JWT_SECRET,
    '--no-thread-names',
    ...locks,
    ...storage,
  ];
  const { child, url } = await startCli(args);
  const front = await startProxy(url);
  const headers = { ...(await bearer({ sub: 'ann' })), 'content-type': 'application/json' };
  const node = {
    child,
    client: testClient({ url: front.url, headers }),
    async restart() {
      await kill(node.child, 'SIGKILL');
      ({ child: node.child, url: front.target } = await startCli(args));
    },
    /** A server that is not there counts as 503. */
    ask: (method: string, path: string, body?: object): Promise<{ status: number; body?: any }> =>
      fetch(front.url + path, { method, headers, body: JSON.stringify(body) })
        .then(async (response) => ({ status: response.status, body: await response.json() }))
        .catch(() => ({ status: 503 })),
  };
  return node;
}

/** Does each operation during a fault, in a seeded order, and checks what holds during it and after it. */
export async function playFault(fault: Fault, seed: number): Promise<void> {
  const node = await startNode(fault.args);
  const { ask } = node;
  const start = (threadId: string, text: string, runId = threadId) =>
    ask('POST', '/agent/default/start', runInput(threadId, text, runId));
  const read = async (threadId: string) => (await ask('GET', `/threads/${threadId}`)).body;
  const texts = async (threadId: string) =>
    (await read(threadId)).messages.map(({ content }: any) => content);
  const isOver = async (threadId: string) => expect((await read(threadId)).run.status).not.toBe('running');

  for (const id of ['rename', 'delete', 'open']) await start(id, 'once');
  for (const id of ['rename', 'delete', 'open']) await eventually(() => isOver(id));
  const chat = node.client.chat({ threadId: 'stream' });
  const seen: unknown[] = [];
  await until(chat, ({ status }) => status === 'idle');
  chat.events$.subscribe((event) => seen.push(event));
  for (const id of ['stream', 'stop']) await start(id, 'count');
  await until(chat, ({ messages }) => messages.length > 1);

  const end = await fault.begin(node);
  const operations = {
    start: () => start('start', 'once'),
    stop: () => ask('POST', '/threads/stop/stop', { runId: 'stop' }),
    rename: () => ask('PATCH', '/threads/rename', { name: 'Renamed' }),
    delete: () => ask('DELETE', '/threads/delete'),
    open: () => ask('GET', '/threads/open'),
    health: () => ask('GET', '/health'),
  };
  const [order] = fc.sample(fc.shuffledSubarray(Object.entries(operations), { minLength: 6 }), {
    seed,
    numRuns: 1,
  });
  const answers = Object.fromEntries(
    await Promise.all(order!.map(async ([name, act]) => [name, await act()])),
  );
  expect([answers.health.status, answers.start.status]).toEqual([503, 503]);
  for (const name of ['stop', 'rename', 'delete', 'open'])
    expect([200, 503], name).toContain(answers[name].status);
  if (fault.canRead) expect(answers.open.body.messages).toHaveLength(2);
  if (fault.tellsUser)
    await eventually(() =>
      expect([chat.snapshot.status, chat.snapshot.error?.code]).toEqual(['error', 'unavailable']),
    );

  await end();
  await eventually(async () => expect((await operations.health()).status).toBe(200));
  // A client sends again what was refused.
  await eventually(async () => expect((await operations.start()).status).toBe(202));
  await eventually(async () => expect((await start('open', 'once', 'again')).status).toBe(202));
  await eventually(async () =>
    expect((await ask('PATCH', '/threads/open', { name: 'After' })).status).toBe(200),
  );
  await eventually(async () => {
    for (const id of ['stream', 'stop']) {
      if (id === 'stream' || !answers.stop.body?.stopped)
        await ask('POST', `/threads/${id}/stop`, { runId: id });
      await isOver(id);
    }
  });
  for (const id of ['start', 'open']) await eventually(() => isOver(id));
  await eventually(() => expect(chat.snapshot.run!.status).not.toBe('running'));

  // What was confirmed must not only be in the process's memory.
  if (fault.args.includes('--sqlite')) await node.restart();
  await eventually(async () =>
    expect([(await read('open')).name, await texts('open')]).toEqual(['After', ['once', '0 ', 'once', '0 ']]),
  );
  expect((await texts('start')).filter((text: string) => text === 'once')).toHaveLength(1);
  expect(answers.rename.status === 200 ? ['Renamed'] : ['Renamed', null]).toContain(
    (await read('rename')).name,
  );
  const deleted = await read('delete');
  expect(answers.delete.status === 200 ? ['not-found'] : ['not-found', 2]).toContain(
    deleted.error?.code ?? deleted.messages.length,
  );
  expect((await ask('GET', '/threads/stream/events')).body.events).toEqual(
    seen.slice(0, (await ask('GET', '/threads/stream/events')).body.seq),
  );
  const counted = (await texts('stream'))[1].trim().split(' ').map(Number);
  expect([counted, chat.snapshot.messages[1]!.content]).toEqual([
    [...counted.keys()],
    `${counted.join(' ')} `,
  ]);
}
