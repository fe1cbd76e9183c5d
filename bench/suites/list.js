import assert from 'node:assert/strict';
import { createClient } from 'heddle';
import { cpuTime } from '../harness/cpu.js';
import { startRuntime, until } from '../harness/runtime.js';

export const title = 'listing one user’s threads, 50 a page; client and server together';
export const unit = 'threads';
export const sizes = [1000, 10_000];
/** It has no target, and its set-up takes far longer than its samples. */
export const rounds = 1;
export const warmUps = 5;
export const samples = 9;

const PAGE = 50;
let server;

const contender = (readsAll) => async (size) => {
  if (!server) {
    server = await startRuntime(async function* () {});
    for (let i = 0; i < size; i++) {
      const createdAt = new Date(i * 1000).toISOString();
      await server.store.create({ id: `thread-${i}`, user: 'user', agentId: 'default', createdAt });
    }
  }
  const client = createClient({ url: server.url });
  let list;
  const ms = await cpuTime(async () => {
    list = client.threads({ limit: PAGE });
    await until(list, ({ isLoading }) => !isLoading);
    while (readsAll && list.snapshot.hasMoreThreads) await list.fetchMoreThreads();
  });
  assert.deepEqual(
    list.snapshot.threads.map(({ id }) => id),
    Array.from({ length: readsAll ? size : PAGE }, (_, i) => `thread-${size - 1 - i}`),
  );
  client.dispose();
  return { 'CPU ms': ms };
};

export const contenders = { 'the first page': contender(false), 'every page': contender(true) };
