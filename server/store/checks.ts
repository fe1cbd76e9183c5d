import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { PAGE_SIZE, type Append, type NewThread, type StoredThread, type ThreadStore } from './store.js';

/** One rule of the `ThreadStore` contract. `run` rejects if the store breaks it. */
export interface ThreadStoreCheck {
  readonly name: string;
  run(store: ThreadStore): Promise<void>;
}

const at = (second: number): string => new Date(Date.UTC(2001, 0, 1, 0, 0, second)).toISOString();
const ids = (threads: readonly StoredThread[]): string[] => threads.map(({ id }) => id);

const create = (store: ThreadStore, given: Partial<NewThread> = {}): Promise<StoredThread> =>
  store.create({ id: randomUUID(), user: randomUUID(), agentId: 'default', createdAt: at(0), ...given });

const append = (threadId: string, after: number, given: Partial<Append> = {}): Append => ({
  threadId,
  runId: 'run',
  after,
  opens: after === 0,
  events: [`{"n":${after + 1}}`],
  ...given,
});

const CHECKS: Record<string, ThreadStoreCheck['run']> = {
  async 'creates a thread once, and keeps its first owner'(store) {
    const given = { id: randomUUID(), user: `a'";--😀`, agentId: 'default', createdAt: at(1) };
    const expected = {
      ...given,
      name: null,
      archived: false,
      updatedAt: at(1),
      revision: 1,
      seq: 0,
      activeRunId: null,
    };
    assert.equal(await store.get(given.id), undefined);
    assert.deepEqual(await store.create(given), expected);
    assert.deepEqual(await store.create({ ...given, user: 'other' }), expected);
    assert.deepEqual(await store.get(given.id), expected);
  },

  async 'tells apart ids and users that differ only in case, accents or spaces'(store) {
    const stem = randomUUID();
    const names = ['a', 'A', 'á', 'a '].map((end) => stem + end);
    for (const name of names) await create(store, { id: name, user: name });
    for (const name of names) {
      assert.equal((await store.get(name))?.user, name);
      assert.deepEqual(ids(await store.list({ user: name, limit: 2 ** 31 - 1 })), [name]);
    }
  },

  async 'updates only what is given, and spares a name when asked to'(store) {
    const thread = await create(store);
    await store.update(thread.id, { name: '123', ifUnnamed: true });
    assert.equal(await store.update(thread.id, { name: 'Second', ifUnnamed: true }), undefined);
    await store.update(thread.id, { archived: true });
    const expected = { ...thread, name: '123', archived: true, updatedAt: at(5), revision: 4 };
    assert.deepEqual(await store.update(thread.id, { updatedAt: at(5) }), expected);
    assert.equal((await store.update(thread.id, { archived: false }))?.archived, false);
    assert.equal(await store.update(randomUUID(), { name: 'Nobody' }), undefined);
  },

  async 'lists one user’s threads, newest first, in pages'(store) {
    const user = randomUUID();
    const make = async (id: string, second: number, agentId = 'default'): Promise<string> =>
      (await create(store, { id: user + id, user, agentId, createdAt: at(second) })).id;
    const [old, upper, lower, other] = [
      await make('z', 1),
      await make('B', 2),
      await make('a', 2),
      await make('c', 3, 'other'),
    ];
    await create(store);
    await store.update(old, { archived: true });
    assert.deepEqual(ids(await store.list({ user, limit: 9 })), [other, lower, upper]);
    assert.deepEqual(ids(await store.list({ user, agentId: 'other', limit: 9 })), [other]);
    const first = await store.list({ user, includeArchived: true, limit: 2 });
    assert.deepEqual(ids(first), [other, lower]);
    assert.deepEqual(ids(await store.list({ user, includeArchived: true, limit: 2, after: first[1] })), [
      upper,
      old,
    ]);
  },

  async 'reads events from any place, exactly as they were written'(store) {
    const { id } = await create(store);
    const events = ['{"b":1,"a":"\\u0000\\n"}', '"😀\u2028"', '1.0', '{}'];
    await store.append([append(id, 0, { events: events.slice(0, 3) })]);
    await store.append([append(id, 3, { events: events.slice(3) })]);
    for (let after = 0; after <= 5; after++)
      assert.deepEqual(await store.events(id, after), events.slice(after));
  },

  async 'tracks the active run, and keeps a checkpoint when it ends'(store) {
    const { id } = await create(store);
    await store.append([append(id, 0)]);
    assert.equal((await store.get(id))?.activeRunId, 'run');
    assert.ok(ids(await store.unfinished()).includes(id));
    await store.append([append(id, 1, { checkpoint: '"one"' })]);
    await store.append([append(id, 2, { runId: 'next', opens: true, checkpoint: '"two"' })]);
    const { seq, activeRunId } = (await store.get(id))!;
    assert.deepEqual([seq, activeRunId], [3, null]);
    assert.ok(!ids(await store.unfinished()).includes(id));
    const second = { seq: 3, data: '"two"' };
    assert.deepEqual(await store.checkpoints(id, 0), [{ seq: 2, data: '"one"' }, second]);
    assert.deepEqual(await store.checkpoints(id, 2), [second]);
  },

  async 'fences off a writer that is behind, or whose run is not the active one'(store) {
    const { id } = await create(store);
    const sound = await create(store);
    await store.append([append(id, 0)]);
    const stale = [
      append(id, 0),
      append(id, 2),
      append(id, 1, { runId: 'other' }),
      append(id, 1, { runId: 'other', opens: true }),
      append(randomUUID(), 0),
    ];
    for (const [i, each] of stale.entries()) {
      assert.deepEqual(await store.append([{ ...each, checkpoint: '0' }, append(sound.id, i)]), [
        false,
        true,
      ]);
    }
    assert.deepEqual(await store.checkpoints(id, 0), []);
    await store.append([append(id, 1, { checkpoint: '0' })]);
    assert.deepEqual(await store.append([append(id, 2)]), [false]);
    assert.equal((await store.events(id, 0)).length, 2);
  },

  async 'lets one of many racing appends through'(store) {
    const { id } = await create(store);
    const results = await Promise.all(
      Array.from({ length: 8 }, (_, i) => store.append([append(id, 0, { runId: `run-${i}` })])),
    );
    assert.equal(results.flat().filter(Boolean).length, 1);
    assert.equal((await store.events(id, 0)).length, 1);
  },

  async 'lets one of two appends for the same place in one commit through'(store) {
    const { id } = await create(store);
    const runIds = ['one', 'two'];
    const held = await store.append(runIds.map((runId) => append(id, 0, { runId, events: [`"${runId}"`] })));
    const winners = runIds.filter((_, i) => held[i]);
    assert.deepEqual([(await store.get(id))?.activeRunId], winners);
    assert.deepEqual(await store.events(id, 0), [`"${winners[0]}"`]);
  },

  async 'gives a large log in bounded pages'(store) {
    const { id } = await create(store);
    const large = JSON.stringify('x'.repeat(PAGE_SIZE));
    for (let i = 0; i < 3; i++)
      await store.append([append(id, i, { opens: true, events: [large], checkpoint: large })]);
    for (let after = 0; after < 3; after++) {
      assert.equal((await store.events(id, after)).length, 1);
      assert.equal((await store.checkpoints(id, after)).length, 1);
    }
  },

  async 'deletes all of a thread, and nothing else'(store) {
    const [gone, kept] = [await create(store), await create(store)];
    await store.append([gone, kept].map(({ id }) => append(id, 0, { checkpoint: '0' })));
    assert.deepEqual([await store.delete(gone.id), await store.delete(gone.id)], [true, false]);
    assert.equal((await store.create(gone)).seq, 0);
    assert.deepEqual([await store.events(gone.id, 0), await store.checkpoints(gone.id, 0)], [[], []]);
    assert.equal((await store.events(kept.id, 0)).length, 1);
  },

  async 'finds threads by age'(store) {
    const old = await create(store, { createdAt: at(-10) });
    await create(store, { createdAt: at(-5) });
    const found = await store.updatedBefore(at(-5), 1000);
    assert.ok(ids(found).includes(old.id) && found.every(({ updatedAt }) => updatedAt < at(-5)));
    assert.equal((await store.updatedBefore(at(0), 1)).length, 1);
  },
};

/**
 * The conformance suite for a `ThreadStore`, for any test runner. The checks may share one store.
 *
 * @example
 * for (const { name, run } of threadStoreChecks()) test(name, () => run(myStore));
 */
export const threadStoreChecks = (): ThreadStoreCheck[] =>
  Object.entries(CHECKS).map(([name, run]) => ({ name, run }));
