import fc from 'fast-check';
import type { ThreadList } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { forever, gate, startProxy, startRuntime, testClient, until } from '../../test/runtime.js';

const ids = ({ snapshot }: ThreadList) => snapshot.threads.map(({ id }) => id).join(' ');
const loaded = async (list: ThreadList) => (await until(list, ({ isLoading }) => !isLoading), list);

async function withThreads(...threadIds: string[]) {
  const agent = scriptedAgent(({ messages }) =>
    messages.at(-1)!.content === 'Hold' ? ['Part', forever] : 'Hello',
  );
  const server = await startRuntime(agent, { agents: { default: agent, other: agent } });
  const writer = server.client();
  async function write(threadId: string, agentId?: string) {
    const chat = writer.chat({ threadId, agentId });
    await chat.send('Hi');
    chat.dispose();
  }
  for (const threadId of threadIds) await write(threadId);
  return { ...server, write };
}

describe('the thread list', () => {
  test('is newest first, in pages, and by agent', async () => {
    const { client, write } = await withThreads('a', 'b/ü ?', 'c', 'd');
    await write('e', 'other');
    const list = await loaded(client().threads({ agentId: 'default', limit: 2 }));
    expect([ids(list), list.snapshot.hasMoreThreads]).toEqual(['d c', true]);
    await list.renameThread('a', 'Not loaded yet');
    expect(ids(list)).toBe('d c');
    await Promise.all([list.fetchMoreThreads(), list.fetchMoreThreads()]);
    expect([ids(list), list.snapshot.hasMoreThreads, list.snapshot.isFetchingMore]).toEqual([
      'd c b/ü ? a',
      false,
      false,
    ]);
    await write('e', 'other');
    await write('a');
    await list.deleteThread('b/ü ?');
    await expect.poll(() => ids(list)).toBe('a d c');
  });

  test('shows every change in every tab', async () => {
    const { client, write } = await withThreads('a');
    const [mine, other, all] = await Promise.all(
      [{}, {}, { includeArchived: true }].map((options) => loaded(client().threads(options))),
    );
    await write('b');
    await mine!.renameThread('a', ' <b>Plans</b> ');
    await mine!.archiveThread('b');
    expect(mine!.snapshot.threads).toMatchObject([{ id: 'a', name: '<b>Plans</b>' }]);
    await expect.poll(() => other!.snapshot.threads).toEqual(mine!.snapshot.threads);
    await expect.poll(() => all!.snapshot.threads).toMatchObject([{ id: 'b', archived: true }, { id: 'a' }]);
    const unchanged = other!.snapshot.threads[0];
    await mine!.unarchiveThread('b');
    await expect.poll(() => ids(other!)).toBe('b a');
    expect(other!.snapshot.threads[1]).toBe(unchanged);
    await mine!.deleteThread('a');
    await expect.poll(() => ids(other!)).toBe('b');
  });

  test('catches up after a reconnect, on all of its pages', async () => {
    const { url, client, write } = await withThreads('a', 'b', 'c');
    const proxy = await startProxy(url);
    const list = await loaded(testClient({ url: proxy.url }).threads({ limit: 2 }));
    await list.fetchMoreThreads();
    proxy.isDown = true;
    proxy.cut();
    await expect(list.renameThread('a', 'Lost')).rejects.toMatchObject({ code: 'network' });
    await client().threads().deleteThread('b');
    await write('d');
    proxy.isDown = false;
    await expect.poll(() => [ids(list), list.snapshot.error]).toEqual(['d c a', undefined]);
  });

  test('changes only on the server’s word, and keeps the latest failure until a success', async () => {
    const { client } = await withThreads('a');
    let reply: Promise<unknown> = Promise.resolve();
    const list = await loaded(client({ fetch: (url, init) => reply.then(() => fetch(url, init)) }).threads());
    await expect(list.archiveThread('none')).rejects.toMatchObject({ code: 'not-found' });
    await expect(list.renameThread('a', ' ')).rejects.toMatchObject({ code: 'invalid' });
    expect(list.snapshot.error?.code).toBe('invalid');

    reply = forever.wait;
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const deleting = list.deleteThread('a').catch(({ code }) => code);
    await vi.advanceTimersByTimeAsync(14_999);
    expect(list.snapshot.error?.code).toBe('invalid');
    await vi.advanceTimersByTimeAsync(1);
    vi.useRealTimers();
    expect([await deleting, ids(list)]).toEqual(['timeout', 'a']);

    reply = Promise.resolve();
    await list.archiveThread('a');
    expect([ids(list), list.snapshot.error]).toEqual(['', undefined]);
  });

  test('deleting stops a live run, and tells the tabs that have the thread open', async () => {
    const ended: string[] = [];
    const { client, request } = await startRuntime(scriptedAgent([['Part', forever], 'Fresh']), {
      onRunEnd: ({ status }) => ended.push(status),
    });
    const chat = client().chat({ threadId: 't' });
    const sending = chat.send('Hi');
    await until(chat, ({ messages }) => messages[1]);
    await client().threads().deleteThread('t');
    await sending;
    expect(chat.snapshot).toMatchObject({ status: 'error', error: { code: 'not-found' }, messages: [] });
    expect([ended, (await request('GET', '/threads/t')).status]).toEqual([['cancelled'], 404]);
    await chat.send('Again');
    expect([chat.snapshot.status, chat.snapshot.messages.length]).toEqual(['idle', 2]);
  });

  test('needs a runtime', async () => {
    const list = scriptedAgent([]).client().threads();
    expect(list.snapshot).toMatchObject({ isLoading: false, error: { code: 'invalid' } });
    await expect(list.deleteThread('a')).rejects.toThrow(/need a Heddle runtime/);
  });
});

test('no order of switching, sending, stopping and finishing tools shows one thread’s data in another', async () => {
  const agent = scriptedAgent(({ threadId, messages }) => [
    { state: { of: threadId } },
    `<${threadId}>`,
    ...(messages.at(-1)!.role === 'user' ? [{ tool: 'slow', args: { of: threadId } }] : []),
  ]);
  const { client: connect, get } = await startRuntime(agent);
  const client = connect();
  const action = fc.constantFrom(
    'A',
    'B',
    'C',
    'send',
    'send',
    'stop',
    'finish',
    'write',
    'wait',
    'wait',
    'wait',
  );
  let round = 0;
  let results = 0;

  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 20, maxLength: 40 }), async (actions) => {
      const idOf = (name: string) => `thread-${round}-${name}`;
      round++;
      const handlers: (() => void)[] = [];
      const handler = ({ of }: any) => {
        const done = gate();
        handlers.push(done.open);
        return done.wait.then(() => `result of ${of}`);
      };
      // The model is the id of the thread that was chosen last.
      let chosen = idOf('A');
      const chat = client.chat<any>({
        threadId: chosen,
        tools: [{ name: 'slow', description: '', handler }],
      });
      const strays: string[] = [];
      const check = (id: string, data: unknown) =>
        strays.push(...(JSON.stringify(data).match(/thread-\d+-\w/g) ?? []).filter((each) => each !== id));
      chat.snapshot$.subscribe((snapshot) => check(chosen, snapshot));
      chat.events$.subscribe((event) => check(chosen, event));

      for (const each of actions) {
        if (each === 'send') void chat.send(`to ${chosen}`);
        else if (each === 'stop') chat.stop();
        else if (each === 'finish') handlers.shift()?.();
        else if (each === 'write') chat.setState({ wrote: chosen });
        else if (each === 'wait') await get('/health');
        else chat.switchThread((chosen = idOf(each)));
      }
      chat.dispose();
      for (const id of ['A', 'B', 'C'].map(idOf)) {
        const thread = await get(`/threads/${id}`);
        check(id, thread);
        results += JSON.stringify(thread).split('result of').length - 1;
      }
      expect(strays).toEqual([]);
    }),
    { seed: 3, numRuns: 80 },
  );
  expect(results).toBeGreaterThan(0);
}, 60_000);

test('a list whose fetch fails tries again, though its connection stays up', async () => {
  const server = await startRuntime(scriptedAgent(['Hello']));
  await server.client().chat({ threadId: 't' }).send('Hi');
  let failures = 1;
  const fetch = async (url: string, init: RequestInit) =>
    url.includes('/threads?') && failures-- > 0
      ? new Response('', { status: 503 })
      : globalThis.fetch(url, init);
  const list = server.client({ fetch }).threads();
  await until(list, ({ error }) => error?.code === 'unavailable');
  expect(await until(list, ({ error }) => !error)).toMatchObject({ threads: [{ id: 't' }] });
});
