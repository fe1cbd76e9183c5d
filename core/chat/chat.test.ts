import { defineComponent, streaming, type ChatSnapshot } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { backends } from '../../test/backends.js';
import { forever, gate, lines, until } from '../../test/runtime.js';

const echo = () => scriptedAgent(({ messages }) => `Re ${messages.at(-1)!.content}`);
const lastText = ({ messages }: ChatSnapshot) => messages.at(-1)?.content;

describe.each(backends)('a chat with $name', ({ connect }) => {
  test('shows the message at once, streams the reply, and gives the agent the whole history', async () => {
    const agent = scriptedAgent(['Hello there', 'Bye'], { paused: true });
    const chat = (await connect(agent)).chat();
    const sending = chat.send('Hi');
    expect([chat.snapshot.status, lines(chat.snapshot)]).toEqual(['running', ['user: Hi']]);
    agent.step();
    const first = await until(chat, (snapshot) => lastText(snapshot) === 'Hell');
    agent.step();
    const second = await until(chat, (snapshot) => lastText(snapshot) === 'Hello th');
    expect(first.messages[1]).toMatchObject({ content: 'Hell', status: 'streaming' });
    for (const key of ['state', 'interrupts', 'run', 'branches'] as const)
      expect(second[key]).toBe(first[key]);
    expect(second.messages[0]).toBe(first.messages[0]);
    agent.resume();
    await sending;
    expect(chat.snapshot.messages[1]).toEqual({
      id: expect.any(String),
      role: 'assistant',
      content: 'Hello there',
    });
    await chat.send('Thanks');
    expect(lines(agent.requests[1] as any)).toEqual(['user: Hi', 'assistant: Hello there', 'user: Thanks']);
  });

  test('queues messages while it is busy, and answers each in turn', async () => {
    const chat = (await connect(echo())).chat();
    const all = ['1', '2', '3'].map((text) => chat.send(text));
    expect(chat.snapshot.messages.map(({ status }) => status)).toEqual([undefined, 'queued', 'queued']);
    await Promise.all(all);
    expect(lines(chat.snapshot).join()).toBe(
      'user: 1,assistant: Re 1,user: 2,assistant: Re 2,user: 3,assistant: Re 3',
    );
  });

  test('holds the queue after a failure, until a retry', async () => {
    const chat = (await connect(scriptedAgent([['Hal', { error: 'Boom' }], 'One', 'Two']))).chat();
    await Promise.all([chat.send('1'), chat.send('2')]);
    expect([chat.snapshot.error?.message, lines(chat.snapshot)]).toEqual([
      'Boom',
      ['user: 1', 'assistant: Hal', 'user: 2'],
    ]);
    await chat.retry();
    expect(lines(chat.snapshot)).toEqual(['user: 1', 'assistant: One', 'user: 2', 'assistant: Two']);
    expect(chat.snapshot.branches.size).toBe(0);
  });

  test('continues a failed run whose server tools have run, rather than repeating them', async () => {
    const agent = scriptedAgent([[{ tool: 'pay', result: 'paid' }, { error: 'Boom' }], 'Paid.']);
    const chat = (await connect(agent)).chat();
    await chat.send('Pay');
    await chat.retry();
    expect(lines(agent.requests[1] as any)).toEqual(['user: Pay', 'assistant: ', 'tool: paid']);
    expect(chat.snapshot.status).toBe('idle');
  });

  test('stops a run, keeps its partial text marked cancelled, and goes on', async () => {
    const chat = (await connect(scriptedAgent([['Part', forever], 'Next']))).chat();
    const sending = chat.send('Hi');
    await until(chat, (snapshot) => lastText(snapshot) === 'Part');
    chat.stop();
    await sending;
    expect(chat.snapshot).toMatchObject({
      status: 'idle',
      run: { status: 'cancelled' },
      messages: [{}, { content: 'Part', status: 'cancelled' }],
    });
    await chat.send('More');
    expect(lastText(chat.snapshot)).toBe('Next');
  });

  test.each([0, 1, 3, 10])('stops %i microtasks after sending, and loses nothing', async (ticks) => {
    const agent = scriptedAgent(({ messages }) => (messages.length === 1 ? forever : 'Done'));
    const chat = (await connect(agent)).chat();
    const sending = chat.send('Hi');
    for (let i = 0; i < ticks; i++) await Promise.resolve();
    chat.stop();
    await sending;
    expect(chat.snapshot.status).toBe('idle');
    await chat.send('More');
    expect(lines(chat.snapshot)).toEqual(['user: Hi', 'user: More', 'assistant: Done']);
  });

  test('sends no blank message, and nothing once disposed', async () => {
    const agent = echo();
    const chat = (await connect(agent)).chat();
    await chat.send('  ');
    chat.dispose();
    await chat.send('Hi');
    expect([agent.requests, chat.snapshot.messages]).toEqual([[], []]);
  });

  test('begins with initial messages, and sends them once', async () => {
    const agent = echo();
    const chat = (await connect(agent)).chat({
      initialMessages: [{ id: 'hello', role: 'assistant', content: 'Hello' }],
    });
    expect(lines(chat.snapshot)).toEqual(['assistant: Hello']);
    await chat.send('1');
    await chat.send('2');
    expect(lines(agent.requests[1] as any)).toEqual([
      'assistant: Hello',
      'user: 1',
      'assistant: Re 1',
      'user: 2',
    ]);
  });

  test('shows nothing of a streaming thread in the next one, and has it again on return', async () => {
    const hold = gate();
    const chat = (await connect(scriptedAgent([[{ state: { a: 1 } }, 'Part', hold, 'Late']]))).chat();
    const first = chat.snapshot.threadId;
    const sending = chat.send('Hi');
    await until(chat, (snapshot) => lastText(snapshot) === 'Part');
    chat.switchThread();
    const seen: ChatSnapshot[] = [];
    const watching = chat.snapshot$.subscribe((snapshot) => seen.push(snapshot));
    hold.open();
    await sending;
    watching.unsubscribe();
    expect(seen).toMatchObject([{ status: 'idle', messages: [] }]);
    expect(seen[0]!.state).toEqual({});
    chat.switchThread(first);
    const back = await until(chat, ({ status }) => status === 'idle');
    expect([lines(back).slice(0, 2), back.state]).toEqual([['user: Hi', 'assistant: Part'], { a: 1 }]);
  });

  test('branches on edit and regenerate, and state follows the branch', async () => {
    let runs = 0;
    const agent = scriptedAgent(({ messages }) => [
      { state: { run: ++runs } },
      `${messages.at(-1)!.content}${runs}`,
    ]);
    const chat = (await connect(agent)).chat();
    const view = () => [chat.snapshot.messages.map(({ content }) => content).join(' '), chat.snapshot.state];
    const idAt = (index: number) => chat.snapshot.messages[index]!.id;
    await chat.send('a');
    await chat.send('b');
    await chat.regenerate();
    expect(view()).toEqual(['a a1 b b3', { run: 3 }]);
    expect(agent.requests[2]!.state).toEqual({ run: 1 });
    expect([...chat.snapshot.branches]).toEqual([[idAt(3), { index: 1, count: 2 }]]);

    await chat.edit(idAt(0), 'c');
    expect(view()).toEqual(['c c4', { run: 4 }]);
    expect(agent.requests[3]).toMatchObject({ messages: [{ content: 'c' }], state: {} });
    chat.selectBranch(idAt(0), 0);
    expect(view()).toEqual(['a a1 b b3', { run: 3 }]);
    chat.selectBranch(idAt(3), 0);
    expect(view()).toEqual(['a a1 b b2', { run: 2 }]);
    await chat.send('d');
    expect(view()).toEqual(['a a1 b b2 d d5', { run: 5 }]);
  });

  test('offers its components as a schema and as context, and reads replies as trees', async () => {
    const card = defineComponent({
      name: 'Card',
      description: 'A card',
      props: { title: streaming(z.string()) },
      component: 'div',
    });
    const agent = scriptedAgent([
      { ui: [{ Card: { props: { title: 'Hall' } } }, { Script: {} }] },
      { ui: Array(3).fill({ Card: { props: { title: '' } } }) },
    ]);
    const client = await connect(agent, { limits: { maxUiNodes: 2 } });
    const chat = client.chat({ components: [card], system: 'Like <ui><Card title="Den" /><ui>' });
    await chat.send('Show');
    expect(chat.snapshot.messages[1]).toMatchObject({
      ui: [{ name: 'Card', ready: true, props: { title: 'Hall' } }],
    });
    expect(client.warnings).toMatchObject([
      { code: 'component', message: expect.stringContaining('Script') },
    ]);
    const { context, forwardedProps } = agent.requests[0] as any;
    expect(JSON.parse(context[0].value)).toEqual(forwardedProps.heddle.responseSchema);
    expect(forwardedProps.heddle.system).toContain('{"ui":[{"Card":{"props":{"title":"Den"}');
    await chat.send('More');
    expect(chat.snapshot.error).toMatchObject({
      code: 'limit',
      message: expect.stringContaining('maxUiNodes'),
    });
  });
});

describe('publishing', () => {
  test('holds streamed changes for a frame, and falls back to a timer when none comes', async ({
    onTestFinished,
  }) => {
    const frames: (() => void)[] = [];
    vi.stubGlobal('requestAnimationFrame', (callback: () => void) => frames.push(callback));
    vi.stubGlobal('cancelAnimationFrame', () => {});
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
    const agent = scriptedAgent(['x'.repeat(100)], { tokenLength: 1, paused: true });
    const chat = agent.client().chat();
    let tokens = 0;
    let arrived = gate();
    chat.events$.subscribe(
      ({ type }) => type === 'TEXT_MESSAGE_CONTENT' && ++tokens % 40 === 0 && arrived.open(),
    );
    void chat.send('Hi');

    agent.step(40);
    await arrived.wait;
    expect([frames.length, chat.snapshot.messages.length]).toEqual([1, 1]);
    frames[0]!();
    expect(lastText(chat.snapshot)).toHaveLength(40);
    arrived = gate();
    agent.step(40);
    await arrived.wait;
    vi.runAllTimers();
    expect(lastText(chat.snapshot)).toHaveLength(80);
  });

  test('keeps snapshots in order when a subscriber acts on one', () => {
    const chat = echo().client().chat({ initialState: 0 });
    chat.state$.subscribe((state) => state === 1 && chat.setState(2));
    const seen: number[] = [];
    chat.state$.subscribe((state) => seen.push(state));
    chat.setState(1);
    expect(seen).toEqual([0, 1, 2]);
  });
});
