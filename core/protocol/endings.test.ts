import { HttpAgent } from '@ag-ui/client';
import type { ServerResponse } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sse } from '../../test/backends.js';
import { gate, lines, listen, startRuntime, until } from '../../test/runtime.js';
import { asks, FINISHED, routes, says, serveEvents, snapshot } from '../../test/wire.js';

const FAILED = { type: 'RUN_ERROR', message: 'Overloaded' };
const started = (runId: string) => ({ type: 'RUN_STARTED', runId });
const state = (value: object) => ({ type: 'STATE_SNAPSHOT', snapshot: value });

/** An endpoint that sends some events, and then keeps its response open. */
async function serveOpenly(events: object[]) {
  const opened = gate<ServerResponse>();
  const { url } = await listen((_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(sse(events));
    opened.open(response);
  });
  return { url, response: opened.wait };
}

describe.each(routes)('a response through $name', ({ open, reach }) => {
  test.each([
    ['the same id', FINISHED, undefined],
    ['another id', FINISHED, 'other'],
    ['a failure before it', FAILED, undefined],
  ])('may hold a second run, with %s', async (_, ending, id) => {
    const usage = (inputTokens: number) => ({ usage: [{ inputTokens }] });
    const { chat, warned } = await open(({ runId }) => [
      [...says('a', 'One.').slice(0, 2), { ...ending, ...usage(1) }],
      [started(id ?? runId), ...says('b', 'Two.'), { ...FINISHED, runId: id ?? runId, ...usage(2) }],
    ]);
    await chat.send('Hi');
    expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: One.', 'assistant: Two.']);
    expect(chat.snapshot).toMatchObject({
      status: 'idle',
      run: { usage: [{ inputTokens: 1 }, { inputTokens: 2 }] },
    });
    expect(warned()).toEqual([]);
  });

  test('ends as its last run does', async () => {
    const { chat } = await open(({ runId }) => [says('a', 'One.'), FINISHED, started(runId), FAILED]);
    await chat.send('Hi');
    expect(chat.snapshot.error?.message).toBe('Overloaded');
  });

  test('that stays open does not keep the chat busy, and is closed', async () => {
    const { url, response } = await serveOpenly([...says('a', 'Done.'), FINISHED]);
    const chat = (await reach(url)).client.chat();
    const closed = response.then((each) => new Promise((resolve) => each.on('close', resolve)));
    await chat.send('Hi');
    expect(chat.snapshot.status).toBe('idle');
    await closed;
  });

  test('that breaks after its run has ended is no failure', async () => {
    const { url, response } = await serveOpenly([...says('a', 'Done.'), FINISHED]);
    const chat = (await reach(url)).client.chat();
    const sending = chat.send('Hi');
    await until(chat, ({ messages }) => messages[1]?.content);
    (await response).destroy();
    await sending;
    expect(chat.snapshot.status).toBe('idle');
  });

  test('may be silent for longer than Node’s fetch allows', async () => {
    const key = Symbol.for('undici.globalDispatcher.1');
    const { url, response } = await serveOpenly(says('a', 'Working.'));
    const { client } = await reach(url);
    await new Response('').text();
    const usual = Reflect.get(globalThis, key);
    Reflect.set(globalThis, key, new usual.constructor({ bodyTimeout: 100 }));
    onTestFinished(() => void Reflect.set(globalThis, key, usual));

    const chat = client.chat();
    const sending = chat.send('Hi');
    await until(chat, ({ messages }) => messages[1]?.content);
    // An ordinary request that fell silent later has been given up by now.
    const ordinary = await fetch((await serveOpenly([{}])).url);
    await expect(ordinary.text()).rejects.toMatchObject({ cause: { code: 'UND_ERR_BODY_TIMEOUT' } });
    (await response).end(sse([...says('b', 'Done.'), FINISHED]));
    await sending;
    expect([chat.snapshot.error, chat.snapshot.messages.at(-1)!.content]).toEqual([undefined, 'Done.']);
  });

  test.each<[string, (input: any) => object[]]>([
    ['nothing', () => []],
    ['an unchanged state', () => [state({ n: 1 })]],
    ['a state that mirrors the request', ({ messages }) => [state({ n: 1, messages, tools: [] })]],
    ['an echo of the thread', ({ messages }) => [snapshot(...messages)]],
    ['blank text', () => says('m', ' \n')],
    ['reasoning alone', () => [{ type: 'REASONING_MESSAGE_CHUNK', delta: 'Hm' }]],
  ])('with %s is no reply, and can be tried again', async (_, events) => {
    const { chat } = await open((input, number) => (number === 1 ? events(input) : says('m', 'Hello.')), {
      initialState: { n: 1 },
    });
    await chat.send('Hi');
    expect(chat.snapshot.error).toMatchObject({
      code: 'incomplete',
      message: expect.stringContaining('without a reply'),
    });
    await chat.retry();
    expect([chat.snapshot.status, lines(chat.snapshot)]).toEqual(['idle', ['user: Hi', 'assistant: Hello.']]);
  });

  test.each([
    ['a change of state', state({ n: 2 })],
    ['an event of the app’s own', { type: 'CUSTOM', name: 'confetti' }],
    ['a result', { ...FINISHED, result: 7 }],
  ])('with only %s is a reply', async (_, event) => {
    const { chat } = await open(() => [event], { initialState: { n: 1 } });
    await chat.send('Hi');
    expect(chat.snapshot.status).toBe('idle');
  });

  test('to a declined question may be empty', async () => {
    const { chat } = await open(({ resume }) => (resume ? [] : [asks({ id: 'i', reason: 'approval' })]));
    await chat.send('Hi');
    await chat.decline('i');
    expect(chat.snapshot.status).toBe('idle');
  });
});

test('an AbstractAgent’s second run counts too', async () => {
  const { url } = await serveEvents(({ threadId, runId }) => {
    const ids = { threadId, runId };
    return [
      says('a', 'One.'),
      { ...FINISHED, ...ids },
      { ...started(runId), ...ids },
      says('b', 'Two.'),
      { ...FINISHED, ...ids },
    ];
  });
  const chat = (await startRuntime(new HttpAgent({ url }))).client().chat();
  await chat.send('Hi');
  expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: One.', 'assistant: Two.']);
});
