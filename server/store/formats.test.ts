import { sqliteStore } from 'heddle/server';
import { postgresStore } from 'heddle/server/postgres';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { hasDatabases } from '../../test/databases.js';
import { formatInSqlite, formatOneInPostgres, formatOneInSqlite } from '../../test/format-one.js';
import { callsOf, lines, startRuntime, until } from '../../test/runtime.js';

// Each database was written by the release that had its format, and never changes.
describe.each([
  { name: 'format 1 in SQLite', store: async () => sqliteStore(formatOneInSqlite()) },
  ...(hasDatabases
    ? [{ name: 'format 1 in PostgreSQL', store: async () => postgresStore(await formatOneInPostgres()) }]
    : []),
])('a database of $name', ({ store }) => {
  async function open(threadId: string) {
    const agent = scriptedAgent(['Still here']);
    const server = await startRuntime(agent, { store: await store() });
    const chat = server.client().chat({ threadId });
    await until(chat, ({ status }) => status !== 'loading' && status !== 'running');
    return { ...server, agent, chat };
  }

  test('has its threads, with their messages, state and branches', async () => {
    const { chat, get } = await open('weather');
    expect((await get('/threads?includeArchived=true')).threads).toMatchObject([
      { id: 'crashed', name: null },
      { id: 'approval', archived: true },
      { id: 'weather', name: 'Weather in Norway', archived: false },
    ]);
    expect(chat.snapshot.state).toEqual({ units: 'metric', city: 'Bergen' });
    expect(chat.snapshot.messages).toMatchObject([
      { role: 'user', content: [{ text: 'Weather?' }, { type: 'image', source: { value: 'iVBORw==' } }] },
      { role: 'reasoning', content: 'Look first.' },
      { role: 'assistant', toolCalls: [{ args: { city: 'Oslo' }, result: { degrees: 4 } }] },
      { role: 'tool' },
      { role: 'assistant', toolCalls: [{ result: 'Home' }] },
      { role: 'tool' },
      { role: 'activity', content: { done: true } },
      { role: 'assistant', content: 'It is 4 °C ☔' },
      { role: 'user', content: 'And Bergen?' },
      { role: 'assistant', content: 'Wetter in Bergen.' },
    ]);
    chat.selectBranch(chat.snapshot.messages[8]!.id, 0);
    expect([lines(chat.snapshot).slice(8), chat.snapshot.error?.message, chat.snapshot.state]).toEqual([
      ['user: And Bregen?', 'assistant: Hal'],
      'Boom',
      { units: 'metric', city: 'Oslo' },
    ]);
    const { events } = await get('/threads/weather/events');
    expect(events.filter(({ type }: any) => type === 'RUN_STARTED')).toHaveLength(4);
  });

  test('can be searched and erased, and its agent knows each thread by its id', async () => {
    const { chat, get, agent } = await open('weather');
    const found = async () => (await get('/threads?query=bregen+norway')).threads.map(({ id }: any) => id);
    expect(await found()).toEqual(['weather']);
    const { messages, state } = chat.snapshot;
    chat.selectBranch(messages[8]!.id, 0);
    await chat.erase(chat.snapshot.messages[8]!.id);
    expect([await found(), chat.snapshot.messages, chat.snapshot.state]).toEqual([[], messages, state]);
    await chat.send('More');
    expect([agent.requests[0]!.threadId, chat.snapshot.times.size]).toEqual(['weather', 2]);
  });

  test('has its open question, which can be answered', async () => {
    const { chat, agent } = await open('approval');
    expect([chat.snapshot.status, callsOf(chat)[0]!.id]).toEqual(['waiting', 'call-3']);
    await chat.resume('question', true);
    expect([agent.requests[0]!.resume, lines(chat.snapshot).at(-1)]).toMatchObject([
      [{ payload: true }],
      'assistant: Still here',
    ]);
  });

  test('has the output of a run that never ended', async () => {
    const { chat } = await open('crashed');
    expect([chat.snapshot.error?.code, lines(chat.snapshot)]).toEqual([
      'incomplete',
      ['user: Go', 'assistant: Cut sho'],
    ]);
  });
});

describe('a database of format 2', () => {
  async function open(user: string) {
    const agent = scriptedAgent(['Still here']);
    const server = await startRuntime(agent, { store: sqliteStore(formatInSqlite(2)) });
    const chat = server.client({ headers: { 'x-user': user } }).chat({ threadId: 'loom' });
    await until(chat, ({ status }) => status !== 'loading');
    return { ...server, agent, chat };
  }

  test('has its files, packed snapshots, branches, thumbs, metadata and open question', async () => {
    const { chat, get, agent } = await open('ann');
    const rows = (count: number) => ({
      rows: Array.from({ length: count }, (_, row) => `Row ${row} of the loom`),
    });
    const { messages, state, feedback } = chat.snapshot;
    expect(messages).toMatchObject([
      {
        content: [{ text: 'Which weave?' }, { source: { value: 'QUJD'.repeat(1000) } }],
        metadata: { from: 'camera' },
      },
      { role: 'reasoning', content: 'Look first.' },
      { toolCalls: [{ args: { of: 'rows' }, result: { rows: 100 } }] },
      { role: 'tool' },
      { role: 'activity', content: rows(80) },
      ...[
        'A twill ☔',
        'Add two rows',
        'Two more rows.',
        'The warp is set.',
        '[Erased]',
        'Noted.',
        'Finish',
      ].map((content) => ({ content })),
    ]);
    expect([state, feedback.get(messages[5]!.id)]).toEqual([rows(102), { rating: 'up', comment: 'Right' }]);
    expect((await get('/threads?query=weave')).threads).toMatchObject([{ metadata: { project: 'scarf' } }]);
    const { events } = await get('/threads/loom/events');
    const snapshots = events.filter(({ type }: any) => type === 'STATE_SNAPSHOT');
    expect(snapshots.map(({ snapshot }: any) => snapshot)).toEqual([100, 101, 102].map(rows));

    await chat.resume('question', true);
    expect(agent.requests[0]).toMatchObject({ resume: [{ payload: true }], state: rows(102) });
    chat.selectBranch(messages[6]!.id, 0);
    expect([lines(chat.snapshot).at(-1), chat.snapshot.state]).toEqual([
      'assistant: One more row.',
      rows(101),
    ]);
  });

  test('keeps apart two users’ threads of one id', async () => {
    expect(lines((await open('bob')).chat.snapshot)).toEqual(['user: Hi', 'assistant: Hello, Bob.']);
  });
});
