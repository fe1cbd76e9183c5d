import assert from 'node:assert/strict';
import { createClient } from 'heddle';
import { cpuTime } from '../harness/cpu.js';
import { postRun, startRuntime, until } from '../harness/runtime.js';
import { runOf, textEvents } from '../workloads/events.js';
import { prose, split } from '../workloads/text.js';

export const title = 'opening a stored thread, until the last message shows; client and server together';
export const unit = 'events';
export const sizes = [10_000, 100_000];
/** It has no target, and its set-up takes far longer than its samples. */
export const rounds = 1;
export const warmUps = 5;
export const samples = 9;

/** The events of a run that are not deltas. */
const FRAMING = 4;
let server;

async function open(threadId, isShown) {
  const client = createClient({ url: server.url });
  const ms = await cpuTime(() => until(client.chat({ threadId }), isShown));
  client.dispose();
  return { 'CPU ms': ms };
}

const finishedRuns = (perRun) => async (size) => {
  const reply = prose(4 * (perRun - FRAMING));
  if (!server) {
    server = await startRuntime(async function* (input) {
      yield* runOf(input, textEvents(split(reply), crypto.randomUUID()));
    });
    for (let stored = 0; stored < size; stored += perRun)
      assert.equal((await postRun(server.url, 'thread')).length, perRun);
  }
  return open(
    'thread',
    ({ messages }) => messages.length === (2 * size) / perRun && messages.at(-1).content === reply,
  );
};

async function runInProgress(size) {
  const reply = prose(4 * size);
  const isShown = ({ messages }) => messages.at(-1)?.content === reply;
  if (!server) {
    server = await startRuntime(async function* (input, { signal }) {
      yield* textEvents(split(reply)).slice(0, -1);
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
    });
    const client = createClient({ url: server.url });
    const chat = client.chat({ threadId: 'thread' });
    void chat.send('Go');
    await until(chat, isShown);
    client.dispose();
  }
  return open('thread', isShown);
}

export const contenders = {
  'runs of 500 events': finishedRuns(500),
  'runs of 100 events': finishedRuns(100),
  'one run, still going': runInProgress,
};
