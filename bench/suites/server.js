import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { AbstractAgent } from '@ag-ui/client';
import { from } from 'rxjs';
import { cpuTime } from '../harness/cpu.js';
import { startRuntime } from '../harness/runtime.js';
import { runOf, SSE_HEADERS, textEvents, toSse } from '../workloads/events.js';
import { prose, split } from '../workloads/text.js';

export const title = '100 concurrent runs of 500 deltas, over HTTP on loopback';
export const unit = 'deltas come';
const PACES = { 'all at once': undefined, '10 ms apart': () => delay(10) };
export const sizes = Object.keys(PACES);
export const isSlow = (_name, pace) => pace === 'all at once';
export const warmUps = 1;
export const warmUpSize = 'all at once';

const RUNS = 100;
const REPLY = prose(2000);
const DELTAS = split(REPLY);
const EVENTS = DELTAS.length + 4;

let pause;
let running = 0;
let runCount = 0;
let server;
let callers;

async function* reply(input) {
  running++;
  try {
    for (const event of runOf(input, textEvents(DELTAS, crypto.randomUUID()))) {
      if (pause) await pause();
      yield event;
    }
  } finally {
    running--;
  }
}

class Agent extends AbstractAgent {
  run(input) {
    return from(reply(input));
  }
}

async function listen(listener) {
  const http = createServer(listener).listen(0, '127.0.0.1');
  await once(http, 'listening');
  return {
    url: `http://127.0.0.1:${http.address().port}/api`,
    close: () => http.close().closeAllConnections(),
  };
}

const contender = (start) => async (pace) => {
  pause = PACES[pace];
  server ??= await start();
  callers ??= fork(new URL('../harness/callers.js', import.meta.url), { execArgv: [] });
  const threadIds = Array.from({ length: RUNS }, () => crypto.randomUUID());
  let runs;
  const ms = await cpuTime(async () => {
    callers.send({ url: server.url, threadIds });
    [runs] = await once(callers, 'message');
    while (running) await delay(10);
  });
  assert.deepEqual(runs, Array(RUNS).fill({ count: EVENTS, text: REPLY, last: 'RUN_FINISHED' }));
  runCount += RUNS;
  return { 'CPU ms': ms, 'events a CPU second': (RUNS * EVENTS) / (ms / 1000) };
};

export const contenders = {
  Heddle: contender(() => startRuntime(new Agent())),

  'CopilotKit, in memory': contender(async () => {
    const { CopilotRuntime } = await import('@copilotkit/runtime/v2');
    const { createCopilotNodeListener } = await import('@copilotkit/runtime/v2/node');
    const runtime = new CopilotRuntime({ agents: { default: new Agent() } });
    return listen(createCopilotNodeListener({ runtime, basePath: '/api' }));
  }),

  'Floor (nothing kept)': contender(() =>
    listen(async (request, response) => {
      const input = await json(request);
      response.writeHead(200, SSE_HEADERS);
      for await (const event of reply(input)) response.write(toSse(event));
      response.end();
    }),
  ),
};

export async function close() {
  callers?.kill();
  if (server?.runtime) {
    const stored = await Array.fromAsync(server.runtime.exportThreads('user'), ({ events }) => events.length);
    assert.deepEqual(stored, Array(runCount).fill(EVENTS));
  }
  await server?.close();
}

export const targets = (of, pace) => [
  {
    name: 'CopilotKit ÷ Heddle',
    value: of('CopilotKit, in memory') / of('Heddle'),
    atLeast: PACES[pace] ? 3 : 2,
  },
];
