import { defineTool, type ChatOptions } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { describe, expect, test, vi } from 'vitest';
import { backends } from '../../test/backends.js';
import { callsOf, gate, lines, until } from '../../test/runtime.js';

const notice = { role: 'assistant', content: 'Shipped' } as const;
const tool = (name: string, followUp: boolean, handler: () => unknown = () => 'ok') =>
  defineTool({ name, description: name, followUp, handler });

describe.each(backends)('with $name', ({ connect }) => {
  async function start(script: Parameters<typeof scriptedAgent>[0], options: ChatOptions = {}) {
    const agent = scriptedAgent(script);
    const network = { isDown: false };
    const client = await connect(agent, {
      fetch: async (url, init) =>
        network.isDown && String(init.body).includes('"runId"')
          ? new Response('Later', { status: 503 })
          : fetch(url, init),
    });
    const chat = client.chat(options);
    async function reopen() {
      const again = client.chat({ ...options, threadId: chat.snapshot.threadId });
      await until(again, ({ status }) => status !== 'loading');
      return again;
    }
    return { agent, client, chat, network, reopen };
  }

  test('a result that ends the turn is stored, and goes with the next turn', async () => {
    const handler = vi.fn(() => 'drawn');
    const { agent, chat, reopen } = await start([{ tool: 'draw' }, 'Welcome'], {
      tools: [tool('draw', false, handler)],
    });
    await chat.send('Draw');
    expect([agent.requests.length, chat.snapshot.run?.id]).toEqual([1, agent.requests[0]!.runId]);
    const again = await reopen();
    expect(callsOf(again)).toMatchObject([{ status: 'complete', result: 'drawn' }]);
    await again.send('Thanks');
    expect(lines(agent.requests[1] as never)).toEqual([
      'user: Draw',
      'assistant: ',
      'tool: drawn',
      'user: Thanks',
    ]);
    expect(handler).toHaveBeenCalledOnce();
  });

  test.each([
    ['it fails', [{ tool: 'broken' }]],
    ['another call wants a reply', [{ tool: 'find' }, { tool: 'draw' }]],
  ])('such a result is followed up if %s', async (_, calls) => {
    const tools = [
      tool('draw', false),
      tool('find', true),
      tool('broken', false, () => Promise.reject('No')),
    ];
    const { agent, chat } = await start([calls, 'Done'], { tools });
    await chat.send('Go');
    expect(lines(chat.snapshot).at(-1)).toBe('assistant: Done');
    expect(JSON.stringify(agent.requests)).not.toContain('appendOnly');
  });

  test('a person’s answer may end the turn too', async () => {
    const tools = [defineTool({ name: 'pick', description: 'Pick', human: true, followUp: false })];
    const { agent, chat, reopen } = await start([{ tool: 'pick', id: 'c' }], { tools });
    await chat.send('Go');
    await chat.respond('c', new Set(['red']));
    expect([agent.requests.length, callsOf(await reopen())[0]!.result]).toEqual([1, ['red']]);
  });

  test('a run with no message waits for the run before it, and is retried after a refusal', async () => {
    const held = gate();
    const { agent, chat, network } = await start([[{ wait: held.wait }, 'One'], 'Two', 'Three']);
    void chat.send('Hi');
    await expect.poll(() => agent.requests.length).toBe(1);
    chat.setState({ step: 2 });
    const ran = chat.runAgent({ forwardedProps: { why: 'step' } });
    held.open();
    await ran;
    expect(agent.requests[1]).toMatchObject({ state: { step: 2 }, forwardedProps: { why: 'step' } });
    network.isDown = true;
    await chat.runAgent();
    expect(chat.snapshot.status).toBe('error');
    network.isDown = false;
    await chat.retry();
    expect(lines(chat.snapshot)).toEqual([
      'user: Hi',
      'assistant: One',
      'assistant: Two',
      'assistant: Three',
    ]);
  });

  test('added messages of any role are stored in their order, with no run of the agent', async () => {
    const { agent, chat, reopen } = await start([], {
      initialMessages: [{ id: 'i', role: 'assistant', content: 'Hi' }],
    });
    void chat.addMessage({ role: 'user', content: 'Noted' });
    await chat.addMessage(notice);
    const { snapshot } = await reopen();
    expect(lines(snapshot)).toEqual(['assistant: Hi', 'user: Noted', 'assistant: Shipped']);
    expect([snapshot.status, agent.requests]).toEqual(['idle', []]);
  });

  test('an added message waits behind a question, and declines nothing', async () => {
    const { agent, chat } = await start([{ interrupt: { id: 'q', reason: 'confirm' } }, 'Cancelled']);
    await chat.send('Go');
    await chat.addMessage(notice);
    expect([chat.snapshot.status, chat.snapshot.messages.at(-1)!.status]).toEqual(['waiting', 'queued']);
    await chat.decline('q');
    expect([agent.requests.length, ...lines(chat.snapshot)]).toEqual([
      2,
      'user: Go',
      'assistant: Cancelled',
      'assistant: Shipped',
    ]);
  });

  test('an added message neither hides a refusal nor takes the refused message unanswered', async () => {
    const { chat, network } = await start(['Hello']);
    network.isDown = true;
    await chat.send('Hi');
    network.isDown = false;
    await chat.addMessage(notice);
    expect(chat.snapshot.status).toBe('error');
    await chat.retry();
    expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: Hello', 'assistant: Shipped']);
  });

  test('a message that onError adds leaves the failure to be retried', async () => {
    const onError = vi.fn(() => void chat.addMessage({ role: 'assistant', content: 'Sorry' }));
    const { chat } = await start([{ error: 'No credit' }, 'Hello'], { onError });
    await chat.send('Hi');
    await until(chat, ({ status, times }) => status === 'error' && times.size === 2);
    await chat.retry();
    expect([onError.mock.calls.length, ...lines(chat.snapshot)]).toEqual([1, 'user: Hi', 'assistant: Hello']);
  });

  test('an erased message is gone from every branch, the state and later requests', async () => {
    const secret = 'sk-0123456789abcdef';
    const { agent, chat, reopen } = await start([[{ state: { key: secret } }, 'One'], 'Two', 'Three']);
    await chat.send(secret);
    await chat.regenerate();
    await chat.erase(chat.snapshot.messages[0]!.id);
    expect(lines(chat.snapshot)).toEqual(['user: [Erased]', 'assistant: Two']);
    chat.selectBranch(chat.snapshot.messages[1]!.id, 0);
    await chat.send('Next');
    expect(JSON.stringify([agent.requests[2], (await reopen()).snapshot])).not.toContain(secret);
  });

  test('an erased message that was queued is never sent', async () => {
    const held = gate();
    const { agent, chat } = await start([[{ wait: held.wait }, 'Hello']]);
    const sent = chat.send('Hi');
    void chat.send('Secret');
    await chat.erase(chat.snapshot.messages[1]!.id);
    held.open();
    await sent;
    expect([agent.requests.length, ...lines(chat.snapshot)]).toEqual([1, 'user: Hi', 'assistant: Hello']);
  });

  test('a message’s forwardedProps go with its follow-up and its retry, and with no other turn', async () => {
    const script = [{ tool: 'find' }, { error: 'Busy' }, 'Found', 'Bye'];
    const { agent, chat } = await start(script, { tools: [tool('find', true)] });
    await chat.send('Find', { forwardedProps: { order: 7 } });
    await chat.retry();
    await chat.send('Thanks');
    expect(agent.requests.map(({ forwardedProps }) => forwardedProps.order)).toEqual([7, 7, 7, undefined]);
    expect(agent.requests[3]!.messages[0]).not.toHaveProperty('forwardedProps');
  });

  test('callbacks hear of a turn once, and nothing of history or of added messages', async () => {
    const callbacks = { onFinish: vi.fn(), onError: vi.fn(), onThreadChange: vi.fn() };
    const { chat } = await start([{ tool: 'find' }, 'Found'], { ...callbacks, tools: [tool('find', true)] });
    const { threadId } = chat.snapshot;
    await chat.send('Find');
    await chat.addMessage(notice);
    chat.switchThread('other');
    chat.switchThread(threadId);
    await chat.addMessage(notice);
    expect(callbacks.onFinish.mock.calls.map(([snapshot]) => lines(snapshot).at(-1))).toEqual([
      'assistant: Found',
    ]);
    expect(callbacks.onThreadChange.mock.calls.flat()).toEqual([threadId, 'other', threadId]);
    expect(callbacks.onError).not.toHaveBeenCalled();
  });

  test('an id that names nothing gets a warning', async () => {
    const { client, chat } = await start([]);
    await Promise.all([
      chat.edit('a', 'Hi'),
      chat.respond('b', 1),
      chat.resume('c', 1),
      chat.rate('d', 'up'),
    ]);
    expect(client.warnings.map(({ code }) => code)).toEqual(Array(4).fill('usage'));
  });
});
