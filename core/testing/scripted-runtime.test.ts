import type { Client, ThreadListOptions } from 'heddle';
import { scriptedAgent, scriptedRuntime, type ScriptedAgent } from 'heddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { forever, lines, startRuntime, testClient, until } from '../../test/runtime.js';

function disposed(client: Client) {
  onTestFinished(() => client.dispose());
  return client;
}

async function idsOf(client: Client, options?: ThreadListOptions) {
  const { threads } = await until(client.threads(options), ({ isLoading }) => !isLoading);
  return threads.map(({ id }) => id);
}

/** Each gives a function that opens a tab. The real one shows that the scripted one does as it does. */
const runtimes = {
  async scripted(agent: ScriptedAgent) {
    const runtime = scriptedRuntime({ agents: { default: agent, other: agent } });
    return () => disposed(runtime.client());
  },
  async real(agent: ScriptedAgent) {
    const runtime = await startRuntime(agent, { agents: { default: agent, other: agent } });
    return (): Client => runtime.client();
  },
};

describe.each(Object.entries(runtimes))('a %s runtime', (_, start) => {
  test('tells another tab of a new, renamed, archived and deleted thread', async () => {
    const tab = await start(scriptedAgent(() => 'Hello'));
    const [mine, theirs] = [tab().threads(), tab().threads()];
    const shown = () => theirs.snapshot.threads.map(({ id, name }) => `${id} ${name}`);
    await until(theirs, ({ isLoading }) => !isLoading);
    const chat = tab().chat({ threadId: 'a/b' });
    await chat.send('Hi');
    await tab().chat({ threadId: 'c' }).send('Hi');
    await expect.poll(shown).toEqual(['c null', 'a/b null']);
    await chat.send('More');
    await mine.renameThread('a/b', ' Trip ');
    await expect.poll(shown).toEqual(['a/b Trip', 'c null']);
    await mine.archiveThread('c');
    await expect.poll(shown).toEqual(['a/b Trip']);
    expect(await idsOf(tab(), { includeArchived: true })).toEqual(['a/b', 'c']);
    await mine.unarchiveThread('c');
    await mine.deleteThread('a/b');
    await expect.poll(shown).toEqual(['c null']);
    await expect.poll(() => chat.snapshot.messages).toEqual([]);
  });

  test('filters, searches and pages', async () => {
    const tab = await start(scriptedAgent(() => 'Noted'));
    const client = tab();
    await client.chat({ threadId: 'a', threadMetadata: { project: 1 } }).send('A grey Heron, at the café');
    await client.chat({ threadId: 'b', agentId: 'other' }).send('東京の天気');
    await client.chat({ threadId: 'c' }).send('A gull');
    const list = client.threads({ limit: 2 });
    await list.renameThread('c', 'Harbour');
    const found = {
      'her CAFE': 'a',
      eron: '',
      'heron gull': '',
      harb: 'c',
      noted: 'cba',
      天気: 'b',
      '?': '',
    };
    for (const [query, ids] of Object.entries(found))
      expect((await idsOf(client, { query })).join(''), query).toBe(ids);
    expect(await idsOf(client, { agentId: 'other' })).toEqual(['b']);
    expect(await idsOf(client, { metadata: { project: 1 } })).toEqual(['a']);

    expect(list.snapshot).toMatchObject({ threads: [{ id: 'c' }, { id: 'b' }], hasMoreThreads: true });
    await list.fetchMoreThreads();
    expect(list.snapshot).toMatchObject({ threads: { length: 3 }, hasMoreThreads: false });
  });

  test('refuses what is wrong', async () => {
    const client = (await start(scriptedAgent(() => 'Hello')))();
    await client.chat({ threadId: 't' }).send('Hi');
    const list = client.threads();
    await expect(list.renameThread('t', ' ')).rejects.toMatchObject({ code: 'invalid' });
    await expect(list.deleteThread('missing')).rejects.toMatchObject({ code: 'not-found' });
    for (const options of [{ limit: 500 }, { metadata: { tags: [] } }])
      expect((await until(client.threads(options), ({ error }) => !!error)).error?.code).toBe('invalid');
    const chat = client.chat({ agentId: 'nobody' });
    await chat.send('Hi');
    expect(chat.snapshot.error?.code).toBe('not-found');
  });

  test('gives a later tab the history, the thumbs and the run in progress, which it can stop', async () => {
    const tab = await start(scriptedAgent([{ tool: 'find' }, 'Found', ['Half', forever]]));
    const tools = [{ name: 'find', description: '', handler: () => 'it' }];
    const first = tab().chat({ threadId: 't', tools });
    await first.send('Find');
    const { id } = first.snapshot.messages.at(-1)!;
    await first.rate(id, 'up');
    const sending = first.send('Again');
    await expect.poll(() => lines(first.snapshot)).toContain('assistant: Half');

    const later = tab().chat({ threadId: 't' });
    await until(later, ({ status }) => status === 'running');
    expect(lines(later.snapshot)).toEqual(lines(first.snapshot));
    expect(later.snapshot.feedback.get(id)).toEqual({ rating: 'up' });
    later.stop();
    await sending;
    expect(first.snapshot.run?.status).toBe('cancelled');
  });
});

test('the given threads are listed in order, searched, opened and continued', async () => {
  const agent = scriptedAgent(['Rain']);
  const runtime = scriptedRuntime({
    agents: { default: agent },
    threads: [
      { id: 'new', name: 'Budget' },
      { id: 'trip', messages: [{ id: 'm', role: 'user', content: 'To Oslo' }] },
      { id: 'old', archived: true, updatedAt: '2020-01-01' },
    ],
  });
  const client = testClient({ url: '/any/where', fetch: runtime.fetch });
  expect(await idsOf(client)).toEqual(['new', 'trip']);
  expect(await idsOf(client, { query: 'oslo' })).toEqual(['trip']);
  const chat = client.chat({ threadId: 'trip' });
  await chat.send('The weather?');
  expect(lines(chat.snapshot)).toEqual(['user: To Oslo', 'user: The weather?', 'assistant: Rain']);
  expect(agent.requests[0]!.messages).toHaveLength(2);
  expect(runtime.threads.map(({ id }) => id)).toEqual(['trip', 'new', 'old']);
  await expect(chat.erase('m').then(() => Promise.reject(chat.snapshot.error))).rejects.toThrow(
    'createRuntime',
  );
});

test('says what is wrong with its options', () => {
  expect(() => scriptedRuntime({ threads: [{ id: 'a' }, { id: 'a' }] })).toThrow(
    'Two threads have the id "a"',
  );
  expect(() => scriptedRuntime({ threads: [{ updatedAt: 'noon' }] })).toThrow('"noon"');
  expect(() => scriptedRuntime({ agents: scriptedAgent([]) as never })).toThrow('by id');
});
