import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { graphAgent, photoOf } from '../../test/graph-agent.js';
import { forever, lines, runInput, startRuntime, until } from '../../test/runtime.js';
import { databases } from '../../test/stores.js';

const BOB = { 'x-user': 'bob' };
const isIdle = ({ status }: any) => status === 'idle';

describe.each(databases)('in $name', ({ create }) => {
  async function start(agent: any = scriptedAgent(() => 'Noted'), options = {}) {
    const database = await create();
    const server = await startRuntime(agent, { store: database.open(), ...options });
    const ids = async (search: Record<string, string>) =>
      (await server.get(`/threads?${new URLSearchParams(search)}`)).threads.map(({ id }: any) => id).sort();
    return { ...server, database, agent, ids };
  }

  test('threads are found by their name and their text, in any script', async () => {
    const { client, request, ids } = await start();
    const texts = {
      latin: 'Crème brûlée for the Straße café',
      japanese: '東京タワーへの行き方を教えて',
      chinese: '我想买iPhone手机',
      korean: '서울에서 만나요',
      thai: 'สวัสดีครับยินดีต้อนรับ',
      russian: 'Ёлка в Москве',
      arabic: 'مَرْحَبًا بالعالم',
      hindi: 'नमस्ते दुनिया',
    };
    for (const [threadId, text] of Object.entries(texts)) await client().chat({ threadId }).send(text);
    await client({ headers: BOB }).chat({ threadId: 'his' }).send('Crème 東京');
    await request('PATCH', '/threads/thai', { name: 'Holiday plans' });
    const expected = {
      latin: ['creme BRULEE', 'strasse', 'caf', 'noted cafe', '"café" ) * -'],
      japanese: ['東京', 'タワー', 'ﾀﾜｰ', '京', '教えて'],
      chinese: ['手机', '机', 'iphone', '买iPhone'],
      korean: ['서울'],
      thai: ['ยินดี', 'holi'],
      russian: ['елка москв'],
      arabic: ['مرحبا'],
      hindi: ['दुनिया'],
    };
    for (const [id, queries] of Object.entries(expected))
      for (const query of queries) expect([query, await ids({ query })]).toEqual([query, [id]]);
    for (const query of ['京都', 'creme москва', "' OR 1=1 --", '%', 'NEAR(a b)'])
      expect([query, await ids({ query })]).toEqual([query, []]);
  });

  test('a search follows new messages, new names and deletions, and has pages', async () => {
    const { client } = await start();
    const list = client().threads({ query: 'heron', limit: 1 });
    const shown = () => list.snapshot.threads.map(({ id }) => id);
    await until(list, ({ isLoading }) => !isLoading);
    for (const threadId of ['a', 'b', 'c'])
      await client()
        .chat({ threadId })
        .send(threadId === 'a' ? 'A heron' : 'A gull');
    await expect.poll(shown).toEqual(['a']);
    await list.renameThread('b', 'Herons');
    await until(list, ({ hasMoreThreads }) => hasMoreThreads);
    await list.fetchMoreThreads();
    await expect.poll(shown).toEqual(['b', 'a']);
    await list.deleteThread('b');
    expect(shown()).toEqual(['a']);
  });

  test('a thread carries the app’s JSON, and a list filters by it', async () => {
    const { client, request, ids } = await start();
    const first = { project: 'a', rank: 1, open: true, tags: ['x'] };
    await client().chat({ threadId: 'one', threadMetadata: first }).send('Hi');
    await client()
      .chat({ threadId: 'two', threadMetadata: { project: 'b', rank: '1' } })
      .send('Hi');
    await client().chat({ threadId: 'none' }).send('Hi');
    for (const filter of [{ rank: 1 }, { project: 'a', open: true }])
      expect(await ids({ metadata: JSON.stringify(filter) })).toEqual(['one']);
    expect(await ids({ metadata: '{"open":1}' })).toEqual([]);

    const list = client().threads({ metadata: { project: 'a' } });
    expect((await until(list, ({ isLoading }) => !isLoading)).threads).toMatchObject([
      { id: 'one', metadata: first },
    ]);
    await list.setThreadMetadata('two', { project: 'a' });
    await list.setThreadMetadata('one', {});
    expect(list.snapshot.threads).toMatchObject([{ id: 'two' }]);
    for (const metadata of [{ text: 'x'.repeat(5000) }, { text: '\0' }, ['list']])
      expect((await request('PATCH', '/threads/one', { metadata })).status).toBe(400);
    expect((await request('GET', '/threads?metadata={"tags":["x"]}')).status).toBe(400);
  });

  test('thumbs reach other tabs and the operator, and messages have a time', async () => {
    const { client, runtime, request } = await start();
    const began = new Date().toISOString();
    const [chat, other] = [client().chat({ threadId: 't' }), client().chat({ threadId: 't' })];
    for (const text of ['One', 'Two']) await chat.send(text);
    const [, first, , second] = chat.snapshot.messages.map(({ id }) => id);
    void chat.rate(first!, 'up');
    expect(chat.snapshot.feedback.get(first!)).toEqual({ rating: 'up' });
    await chat.rate(second!, 'down', 'Too short');
    await chat.rate(first!, null);

    const feedback = new Map([[second, { rating: 'down', comment: 'Too short' }]]);
    await expect.poll(() => other.snapshot.feedback).toEqual(feedback);
    const reloaded = await until(client().chat({ threadId: 't' }), isIdle);
    expect([reloaded.feedback, reloaded.times]).toEqual([feedback, chat.snapshot.times]);
    const times = [
      began,
      ...reloaded.messages.map(({ id }) => reloaded.times.get(id)!),
      new Date().toISOString(),
    ];
    expect(times).toEqual(times.toSorted());

    const read = async (since?: Date) => {
      const all = [];
      for await (const each of runtime.exportFeedback({ since })) all.push(each);
      return all;
    };
    expect(await read()).toMatchObject([
      { user: 'ann', threadId: 't', messageId: second, ...feedback.get(second) },
    ]);
    expect(await read(new Date(Date.now() + 60_000))).toEqual([]);
    expect((await request('POST', '/threads/t/messages/none/feedback', { rating: 'up' })).status).toBe(404);

    await chat.rate(first!, 'up', 'x'.repeat(3000));
    expect([chat.snapshot.error?.code, chat.snapshot.feedback]).toEqual(['invalid', feedback]);
    await runtime.deleteThreads('ann');
    expect(await read()).toEqual([]);
  });

  test('an erased message is gone from the store, the name, the search, other tabs and later requests', async () => {
    const requests: any[] = [];
    const agent: typeof graphAgent = (input, run) => (requests.push(input), graphAgent(input, run));
    const { client, database, ids, get } = await start(agent, { generateThreadNames: undefined });
    const [chat, other] = [client().chat({ threadId: 't' }), client().chat({ threadId: 't' })];
    await chat.send([{ type: 'text', text: 'Key hunter2secret' }, photoOf(500_000, 1)]);
    for (const text of ['Two', 'Three']) await chat.send(text);
    await chat.regenerate();
    expect([await ids({ query: 'hunter2secret' }), await database.holds('hunter2secret')]).toEqual([
      ['t'],
      true,
    ]);
    const before = chat.snapshot;

    await chat.erase(before.messages[0]!.id);
    const expected = ['user: [Erased]', ...lines(before).slice(1)];
    expect([lines(chat.snapshot), chat.snapshot.branches]).toEqual([expected, before.branches]);
    await expect.poll(() => lines(other.snapshot)).toEqual(expected);
    expect([await ids({ query: 'hunter2secret' }), await database.holds('hunter2secret')]).toEqual([
      [],
      false,
    ]);
    expect([(await get('/threads/t')).name, (await database.size()) < 400_000]).toEqual([null, true]);

    await chat.send('Four');
    await expect.poll(() => lines(other.snapshot)).toEqual(lines(chat.snapshot));
    expect([chat.snapshot.messages.length, JSON.stringify(requests.at(-1)).includes('hunter2')]).toEqual([
      8,
      false,
    ]);
  });

  test('a reply and a result can be erased too, and stay so when a backend repeats them', async () => {
    let isFirst = true;
    const agent = async function* ({ messages }: any) {
      const call = { id: 'c', type: 'function', function: { name: 'look', arguments: '{"key":"hunter2"}' } };
      const remembered = [
        { id: 'a', role: 'assistant', content: 'It is hunter2', toolCalls: [call] },
        { id: 'r', role: 'tool', toolCallId: 'c', content: 'hunter2' },
      ];
      if (isFirst) {
        for (const delta of ['It is ', 'hunter2'])
          yield { type: 'TEXT_MESSAGE_CHUNK', messageId: 'a', delta };
        yield {
          type: 'TOOL_CALL_CHUNK',
          toolCallId: 'c',
          toolCallName: 'look',
          parentMessageId: 'a',
          delta: call.function.arguments,
        };
        yield { type: 'TOOL_CALL_RESULT', messageId: 'r', toolCallId: 'c', content: 'hunter2' };
      } else {
        yield { type: 'MESSAGES_SNAPSHOT', messages: [messages[0], ...remembered, messages.at(-1)] };
        yield { type: 'TEXT_MESSAGE_CHUNK', messageId: 'b', delta: 'Fine' };
      }
      isFirst = false;
      yield { type: 'RUN_FINISHED' };
    };
    const { client, database } = await start(agent);
    const chat = client().chat();
    await chat.send('Go');
    for (const id of ['a', 'r']) await chat.erase(id);
    await chat.send('Again');
    expect(lines(chat.snapshot)).toEqual([
      'user: Go',
      'assistant: [Erased]',
      'tool: [Erased]',
      'user: Again',
      'assistant: Fine',
    ]);
    expect(await database.holds('hunter2')).toBe(false);
  });

  test('nothing is erased during a run', async () => {
    const { request } = await start(scriptedAgent([['Hm', forever]]));
    await request('POST', '/agent/default/start', runInput('t', 'Hi', 'run'));
    expect((await request('DELETE', '/threads/t/messages/run-prompt')).status).toBe(409);
  });

  test('each user has a thread of an id, and the agent never gets one id for two of them', async () => {
    const { client, agent, request, runtime } = await start();
    const say = async (user: string, threadId: string) => {
      const chat = client({ headers: { 'x-user': user } }).chat({ threadId });
      await chat.send(user);
      expect([chat.snapshot.error, new Set(lines(chat.snapshot))]).toEqual([
        undefined,
        new Set([`user: ${user}`, 'assistant: Noted']),
      ]);
      return agent.requests.findLast(({ messages }: any) => messages[0].content === user).threadId;
    };
    const [ann, bob] = [await say('ann', 'order-42'), await say('bob', 'order-42')];
    expect([ann, await say('bob', 'order-42')]).toEqual(['order-42', bob]);
    expect((await (await request('GET', '/threads', undefined, BOB)).json()).threads).toMatchObject([
      { id: 'order-42' },
    ]);
    await runtime.deleteThreads('ann');
    const others = [
      await say('cy', 'order-42'),
      await say('di', bob),
      ...(await Promise.all(['e', 'f', 'g'].map((user) => say(user, 'raced')))),
    ];
    expect(new Set([ann, bob, ...others]).size).toBe(7);
    expect(await say('ann', 'order-42')).toBe('order-42');
  });
});
