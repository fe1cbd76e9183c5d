import { setImmediate as nextTurn } from 'node:timers/promises';
import { sqliteStore, type ThreadStore } from 'heddle/server';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { gate, startRuntime } from '../../test/runtime.js';

const BOB = { headers: { 'x-user': 'bob' } };
const hello = () => scriptedAgent(() => 'Hello');

async function storeWithOldThreads(count: number) {
  const store = sqliteStore(':memory:');
  for (let i = 0; i < count; i++)
    await store.create({ id: `${i}`, user: 'ann', agentId: 'default', createdAt: new Date(i).toISOString() });
  return store;
}

const idsIn = async (store: ThreadStore) =>
  (await store.list({ user: 'ann', limit: 99 })).map(({ id }) => id);

describe('a thread that is deleted, and whose id another user takes', () => {
  test('is left out of an export that was under way', async () => {
    const { client, request, runtime } = await startRuntime(hello());
    for (const threadId of ['last', 'taken', 'gone', 'first']) await client().chat({ threadId }).send('Hi');
    const exported: string[] = [];
    for await (const { id } of runtime.exportThreads('ann')) {
      if (exported.push(id) > 1) continue;
      for (const each of ['taken', 'gone']) await request('DELETE', `/threads/${each}`);
      await client(BOB).chat({ threadId: 'taken' }).send('A secret');
    }
    expect(exported).toEqual(['first', 'last']);
  });

  test.each(['/threads/t', '/threads/t/events'])('is not found by a slow GET %s', async (path) => {
    const store = sqliteStore(':memory:');
    const [reached, disk] = [gate(), gate()];
    let isSlow = false;
    const slowOnce =
      <Page>(read: (id: string, after: number) => Promise<Page>) =>
      async (id: string, after: number) => {
        if (isSlow) {
          isSlow = false;
          reached.open();
          await disk.wait;
        }
        return read(id, after);
      };
    const { client, request } = await startRuntime(hello(), {
      store: { ...store, events: slowOnce(store.events), checkpoints: slowOnce(store.checkpoints) },
    });
    const chat = client().chat({ threadId: 't' });
    await chat.send('Hi');
    chat.dispose();
    isSlow = true;
    const asking = request('GET', path);
    await reached.wait;
    await request('DELETE', '/threads/t');
    await client(BOB).chat({ threadId: 't' }).send('A secret');
    disk.open();
    expect((await asking).status).toBe(404);
  });
});

test('deleting many threads lets other work in between', async () => {
  const store = await storeWithOldThreads(20);
  const { runtime } = await startRuntime(hello(), { store });
  const deleting = runtime.deleteThreads('ann');
  await nextTurn();
  expect((await idsIn(store)).length).toBeGreaterThan(10);
  expect([await deleting, await idsIn(store)]).toEqual([20, []]);
});

test('retention spares a thread that gets a run after it was found to be old', async () => {
  const store = await storeWithOldThreads(3);
  const revived = gate();
  const updatedBefore: ThreadStore['updatedBefore'] = async (time, limit) => {
    const found = await store.updatedBefore(time, limit);
    await revived.wait;
    return found;
  };
  const { client } = await startRuntime(hello(), { store: { ...store, updatedBefore }, retentionDays: 1 });
  await client().chat({ threadId: '1' }).send('Hi');
  revived.open();
  await expect.poll(() => idsIn(store)).toEqual(['1']);
});
