import { expect, test } from 'vitest';
import { forever, gate } from '../runtime.js';
import { part, type Driver, type Start } from './driver.js';

export function stateBehaviour({ cell }: Driver, start: Start) {
  test('begins with the initial state, and merges a write made during a run', async () => {
    const held = gate();
    const view = part((use) => use.agent(() => ({ initialState: { a: 1, b: 1 } })));
    const { agent } = await start(
      [[{ patch: [{ op: 'replace', path: '/a', value: 0 }] }, held, { state: { a: 2, b: 1 } }], 'Ok'],
      [view],
      { strict: true },
    );
    expect(view.seen[0].state).toEqual({ a: 1, b: 1 });
    const sent = view.now.send('Go');
    await expect.poll(() => view.now.state).toEqual({ a: 0, b: 1 });
    view.now.setState((state: object) => ({ ...state, b: 2 }));
    await expect.poll(() => view.now.state).toEqual({ a: 0, b: 2 });
    held.open();
    await sent;
    await view.now.send('Again');
    expect(agent.requests.map(({ state }) => state)).toEqual([
      { a: 1, b: 1 },
      { a: 2, b: 2 },
    ]);
    expect(view.seen.every(({ state }) => 'a' in state)).toBe(true);
  });

  test('an initial state that differs in each render settles', async () => {
    const view = part((use) => use.agent(() => ({ initialState: { since: new Date(), id: Math.random() } })));
    await start(['Ok'], [view]);
    await view.now.send('Go');
    await expect.poll(() => view.now.messages.length).toBe(2);
    expect(new Set(view.seen.map(({ state }) => state.id)).size).toBe(1);
  });

  test('renders only for the updates or the slice that were asked for', async () => {
    const only = (options: object) =>
      part((use) => {
        const read = use.agent(() => ({ initialState: { a: [1], b: 1 }, ...options }));
        return () => read().state;
      });
    const [whole, slice] = [only({ updates: ['state'] }), only({ select: ({ a }: any) => ({ a }) })];
    const chat = part((use) => use.chat());
    await start(
      ['Warm', 'Many tokens and no state', { state: { a: [1], b: 2 } }, { state: { a: [2], b: 2 } }],
      [whole, slice, chat],
    );
    const turn = async (text: string) => {
      await chat.now.send(text);
      await expect
        .poll(() => chat.now.status === 'idle' && JSON.stringify(chat.now.messages).includes(text))
        .toBe(true);
    };
    await turn('zero');
    whole.seen.length = slice.seen.length = 0;
    await turn('first');
    await turn('second');
    await turn('third');
    await expect.poll(() => slice.seen).toEqual([{ a: [2] }]);
    expect(whole.seen).toEqual([
      { a: [1], b: 2 },
      { a: [2], b: 2 },
    ]);
  });

  test('state belongs to its thread', async () => {
    const view = part((use) => use.agent(() => ({ initialState: { notes: '' } })));
    await start([{ state: { notes: 'Milk' } }], [view]);
    await view.now.send('Note');
    await expect.poll(() => view.now.state).toEqual({ notes: 'Milk' });
    const { threadId } = view.now;
    view.now.switchThread();
    await expect.poll(() => view.now.state).toEqual({ notes: '' });
    view.now.switchThread(threadId);
    await expect.poll(() => view.now.state).toEqual({ notes: 'Milk' });
  });

  const predict = {
    event: {
      type: 'CUSTOM',
      name: 'PredictState',
      value: [{ tool: 'write', tool_argument: 'text', state_key: 'draft' }],
    },
  } as const;
  test.each([
    ['streamState', { streamState: [{ tool: 'write', argument: 'text', stateKey: 'draft' }] }, []],
    ['PredictState', {}, [predict]],
  ])('%s streams an argument into the state, and a stop rolls it back', async (_, options, first) => {
    const view = part((use) => use.agent(() => ({ initialState: { draft: '' }, ...options })));
    const { agent } = await start(
      [[...first, { tool: 'write', args: { text: 'Once upon a time' } }, forever] as any],
      [view],
      { paused: true },
    );
    void view.now.send('Write');
    agent.step(4);
    await expect.poll(() => view.now.state).toEqual({ draft: 'Once up' });
    view.now.stop();
    await expect.poll(() => view.now.state).toEqual({ draft: '' });
  });

  test('context is current in every run, and goes with its component', async () => {
    const [room, isShown] = [cell({ name: 'hall' }), cell(true)];
    const context = part((use) => use.context(() => ({ description: 'Room', value: room() })), {
      when: isShown,
    });
    const elsewhere = part((use) =>
      use.context(() => ({ description: 'Secret', value: 1, agentId: 'other' })),
    );
    const chat = part((use) => use.chat());
    const { agent } = await start(() => 'Ok', [chat, context, elsewhere]);
    await chat.now.send('1');
    room.set({ name: 'den' });
    await chat.now.send('2');
    isShown.set(false);
    await chat.now.send('3');
    expect(agent.requests.map((input) => input.context?.map(({ value }) => value))).toEqual([
      ['{"name":"hall"}'],
      ['{"name":"den"}'],
      [],
    ]);
  });
}
