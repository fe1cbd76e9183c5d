import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { backends } from '../../test/backends.js';
import { forever, gate, until } from '../../test/runtime.js';

describe.each(backends)('shared state with $name', ({ connect }) => {
  async function writeMidRun(initialState: any, write: (state: any) => any, snapshot: any) {
    const hold = gate();
    const agent = scriptedAgent([['Wait', hold, { state: snapshot }], 'Done']);
    const chat = (await connect(agent)).chat({ initialState });
    const sending = chat.send('One');
    await until(chat, ({ messages }) => messages[1]);
    chat.setState(write);
    expect(chat.snapshot.state).toEqual(write(initialState));
    hold.open();
    await sending;
    const { state } = chat.snapshot;
    await chat.send('Two');
    expect(agent.requests.map((request) => request.state)).toEqual([initialState, state]);
    return state;
  }

  test('keeps a write made mid-run beside the agent’s, and the next run carries both', async () => {
    expect(await writeMidRun({ a: 1, b: 1 }, (state) => ({ ...state, b: 2 }), { a: 2, b: 1 })).toEqual({
      a: 2,
      b: 2,
    });
  });

  test('keeps the state’s reference through a run that does not change it', async () => {
    const chat = (await connect(scriptedAgent(['Done']))).chat({ initialState: { list: ['a'] } });
    const states: unknown[] = [];
    chat.state$.subscribe((state) => states.push(state));
    await chat.send('Go');
    expect(states).toEqual([{ list: ['a'] }]);
  });

  test('joins an edit of a list with the agent’s append to it', async () => {
    expect(
      await writeMidRun({ list: ['a'], gone: 1 }, () => ({ list: ['A'] }), { list: ['a', 'b'], gone: 1 }),
    ).toEqual({ list: ['A', 'b'] });
  });

  test('lets the agent change a value once the user’s write has reached it', async () => {
    const chat = (await connect(scriptedAgent([{ state: { a: 3 } }]))).chat({ initialState: { a: 1 } });
    chat.setState({ a: 2 });
    await chat.send('Go');
    expect(chat.snapshot.state).toEqual({ a: 3 });
  });

  test('skips the whole of a patch that fails halfway, and takes replace for add', async () => {
    const bad = [
      { op: 'add', path: '/half', value: 1 },
      { op: 'remove', path: '/none' },
    ] as const;
    const client = await connect(
      scriptedAgent([[{ patch: bad }, { patch: [{ op: 'replace', path: '/fresh', value: 1 }] }]]),
    );
    const chat = client.chat();
    await chat.send('Go');
    expect([chat.snapshot.state, client.warnings.map(({ code }) => code)]).toEqual([{ fresh: 1 }, ['patch']]);
    const again = await until(
      client.chat({ threadId: chat.snapshot.threadId }),
      ({ status }) => status === 'idle',
    );
    expect(again.state).toEqual({ fresh: 1 });
  });

  test('shares what a snapshot leaves unchanged', async () => {
    const chat = (
      await connect(scriptedAgent([1, 2].map((n) => ({ state: { n, list: [{ a: 1 }] } }))))
    ).chat<any>();
    await chat.send('One');
    const { list } = chat.snapshot.state;
    await chat.send('Two');
    expect([chat.snapshot.state.n, chat.snapshot.state.list === list]).toEqual([2, true]);
  });

  test('is per thread, and returns with it, unsent writes included', async () => {
    const chat = (await connect(scriptedAgent([{ state: { a: 2, b: 1 } }]))).chat({
      threadId: 'one',
      initialState: { a: 1, b: 1 },
    });
    await chat.send('Go');
    chat.setState((state) => ({ ...state, b: 2 }));
    chat.switchThread('two');
    expect(chat.snapshot.state).toEqual({ a: 1, b: 1 });
    chat.switchThread('one');
    expect((await until(chat, ({ status }) => status === 'idle')).state).toEqual({ a: 2, b: 2 });
  });

  const write = { tool: 'write', args: { text: 'Once upon a time' }, result: 'ok' };
  const streamState = [{ tool: 'write', argument: 'text', stateKey: 'document' }];

  test('streams a tool’s argument into a key, and keeps it', async () => {
    const agent = scriptedAgent([[write, { state: { document: 'Old', other: 1 } }], 'Done'], {
      paused: true,
    });
    const chat = (await connect(agent)).chat({ initialState: { document: 'Old' }, streamState });
    const sending = chat.send('Write');
    agent.step(4);
    await until(chat, ({ state }) => state.document === 'Once up');
    agent.resume();
    await sending;
    await chat.send('More');
    expect(agent.requests[1]!.state).toEqual({ document: 'Once upon a time', other: 1 });
  });

  test('honours PredictState, and lets the agent’s own word replace the prediction', async () => {
    const value = [
      { tool: 'write', state_key: 'all' },
      { tool: 'write', state_key: 'document', tool_argument: 'text' },
    ];
    const agent = scriptedAgent([
      [{ event: { type: 'CUSTOM', name: 'PredictState', value } }, write, { state: { document: 'Final' } }],
    ]);
    const chat = (await connect(agent)).chat();
    await chat.send('Write');
    expect(chat.snapshot.state).toEqual({ document: 'Final', all: write.args });
  });

  test.each(['fails', 'is stopped'])('rolls a prediction back when the run %s', async (how) => {
    const hold = gate();
    const agent = scriptedAgent([[write, how === 'fails' ? hold : forever, { error: 'Boom' }]]);
    const chat = (await connect(agent)).chat({ initialState: { document: 'Old' }, streamState });
    const sending = chat.send('Write');
    await until(chat, ({ state }) => state.document === write.args.text);
    if (how === 'fails') hold.open();
    else chat.stop();
    await sending;
    expect(chat.snapshot.state).toEqual({ document: 'Old' });
  });
});
