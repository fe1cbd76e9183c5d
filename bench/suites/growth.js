import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient } from 'heddle';
import { createRuntime, serve, singleUser, sqliteStore } from 'heddle/server';
import { runOf, textEvents } from '../workloads/events.js';

export const title = 'a thread of more and more turns: its SQLite file, and what its client is sent';
export const unit = 'times the turns';
export const sizes = [1, 10];
/** It counts bytes, which do not vary. */
export const rounds = 1;

const words = (bytes) => randomBytes(bytes).toString('hex').replace(/.{6}/g, '$& ');

/** Sends the whole thread before and after its step, as state and as messages, as LangGraph's adapter does. */
async function* graph(input) {
  const reply = { id: crypto.randomUUID(), role: 'assistant', content: words(400) };
  const messages = [...input.messages, reply];
  yield* runOf(input, [
    { type: 'STATE_SNAPSHOT', snapshot: { messages: input.messages } },
    ...textEvents([reply.content], reply.id),
    { type: 'STATE_SNAPSHOT', snapshot: { messages } },
    { type: 'MESSAGES_SNAPSHOT', messages },
  ]);
}

const photo = () => [
  {
    type: 'image',
    source: { type: 'data', mimeType: 'image/jpeg', value: randomBytes(1_000_000).toString('base64') },
  },
];

const contender = (turnsAtFirst, contentOf) => async (times) => {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-bench-'));
  const path = join(folder, 'threads.db');
  await sqliteStore(path).close();
  const empty = statSync(path).size;
  const runtime = createRuntime({
    agents: { default: graph },
    identify: singleUser(),
    store: sqliteStore(path),
  });
  const server = await serve(runtime, { port: 0 });

  let received = 0;
  const count = (chunk, controller) => ((received += Buffer.byteLength(chunk)), controller.enqueue(chunk));
  const counting = async (...args) => {
    const response = await fetch(...args);
    return new Response(response.body.pipeThrough(new TransformStream({ transform: count })), response);
  };
  const client = createClient({ url: server.url, transport: 'sse', fetch: counting });
  const chat = client.chat();
  const turns = turnsAtFirst * times;
  for (let turn = 0; turn < turns; turn++) await chat.send(contentOf());
  assert.deepEqual([chat.snapshot.error, chat.snapshot.messages.length], [undefined, 2 * turns]);
  client.dispose();
  await server.close();
  const stored = statSync(path).size - empty;
  rmSync(folder, { recursive: true });
  return { 'stored kB': stored / 1000, 'sent kB': received / 1000 };
};

export const contenders = {
  'snapshots, from 20 turns': contender(20, () => words(50)),
  'photos of 1 MB, from 2 turns': contender(2, photo),
};
