import type { Chat, ClientOptions, ContentPart, DraftStorage } from 'heddle';
import { scriptedAgent, type Script } from 'heddle/testing';
import { describe, expect, test } from 'vitest';
import { serveAgent } from '../../../test/backends.js';
import { forever, gate, lines, startRuntime, testClient, until } from '../../../test/runtime.js';

const fileOf = (value: string): ContentPart => ({
  type: 'document',
  source: { type: 'data', mimeType: 'text/plain', value },
  metadata: { filename: 'payslip.txt' },
});
const PAYSLIP = fileOf('MTAw');
const EMPTY = { text: '', files: [] };

const storageOf = (items: Map<string, string>, room = Infinity): DraftStorage => ({
  getItem: (key) => items.get(key) ?? null,
  setItem(key, value) {
    if (value.length > room) throw new Error('The quota has been exceeded.');
    items.set(key, value);
  },
  removeItem: (key) => void items.delete(key),
});

/** A tab on a runtime. Each `load` is a page that finds only what the last one had stored, which gets no goodbye. */
async function openTab(script: Script, room?: number) {
  const agent = scriptedAgent(script);
  const runtime = await startRuntime(agent);
  let items = new Map<string, string>();
  let dispose = () => {};
  async function load(threadId?: string, options: ClientOptions = {}) {
    items = new Map(items);
    dispose();
    const client = runtime.client({ draftStorage: storageOf(items, room), ...options });
    dispose = client.dispose;
    const chat = client.chat({ threadId });
    await expect
      .poll(() => [client.connection, chat.snapshot.status])
      .toEqual(['connected', expect.not.stringMatching('loading')]);
    return { client, chat };
  }
  const prompts = () => agent.requests.map(({ messages }) => messages.at(-1)!.content);
  return { load, prompts, runtime, stored: () => [...items.values()].join() };
}

async function queueBehindRun(chat: Chat, ...queued: Parameters<Chat['send']>[0][]) {
  void chat.send('First');
  await until(chat, ({ messages }) => messages.at(-1)?.role === 'assistant');
  for (const content of queued) void chat.send(content);
}

const as = (user: string) => ({ headers: { 'x-user': user } });

describe('a draft', () => {
  test('stays with its thread, is sent whole, and changes no snapshot', async () => {
    const { load, prompts } = await openTab(['Noted']);
    const { chat } = await load('a');
    const { snapshot } = chat;
    const texts: string[] = [];
    chat.draft$.subscribe(({ text }) => texts.push(text));
    chat.setDraft({ text: ' My salary is ' });
    chat.setDraft(({ files }) => ({ files: [...files, PAYSLIP] }));
    expect(chat.snapshot).toBe(snapshot);
    chat.switchThread('b');
    await chat.sendDraft();
    expect(chat.draft).toEqual(EMPTY);
    chat.setDraft(({ text }) => ({ text: `${text}100` }), 'a');
    chat.switchThread('a');
    await chat.sendDraft();
    expect(prompts()).toEqual([[{ type: 'text', text: 'My salary is 100' }, PAYSLIP]]);
    expect(texts).toEqual(['', ' My salary is ', ' My salary is ', '', ' My salary is 100', '']);
  });

  test('of a new thread comes back with the next, unless the user asked for a clean one', async () => {
    const { chat } = await (await openTab([])).load();
    chat.setDraft({ text: 'Half a thought' });
    chat.switchThread('b');
    chat.switchThread();
    expect(chat.draft.text).toBe('Half a thought');
    const { threadId } = chat.snapshot;
    chat.switchThread();
    expect(chat.draft).toEqual(EMPTY);
    chat.switchThread(threadId);
    expect(chat.draft.text).toBe('Half a thought');
  });

  test('is not taken by another chat, or by another agent on its thread', async () => {
    const { client, chat } = await (await openTab([])).load();
    chat.setDraft({ text: 'Mine' });
    const others = [client.chat(), client.chat({ agentId: 'other', threadId: chat.snapshot.threadId })];
    expect([chat, ...others].map(({ draft }) => draft.text)).toEqual(['Mine', '', '']);
  });

  test.each(['Hello', { text: 3 }, { files: [new Blob(['a'])] }, undefined])('refuses %j', async (change) => {
    const { chat } = await (await openTab([])).load();
    expect(() => chat.setDraft(change as never)).toThrow('setDraft takes { text, files }');
  });

  test('goes with its thread when that is deleted', async () => {
    const { load, stored } = await openTab([['One', forever]]);
    const { client, chat } = await load('a');
    await queueBehindRun(chat, 'Queued');
    chat.setDraft({ text: 'Secret', files: [PAYSLIP] });
    chat.switchThread('b');
    await client.threads().deleteThread('a');
    expect(stored()).toBe('');
    chat.switchThread('a');
    expect([chat.draft, chat.snapshot.messages]).toEqual([EMPTY, []]);
  });
});

describe('queued messages', () => {
  test.each(['a switch of threads', 'a reload'])('wait through %s, and go once, in order', async (away) => {
    const { wait, open } = gate();
    const { load, prompts, stored } = await openTab([['One', { wait }], 'Two', 'Three']);
    let { chat } = await load('a');
    await queueBehindRun(chat, 'Second', 'Third');
    if (away === 'a reload') ({ chat } = await load('a'));
    else {
      chat.switchThread('b');
      expect(chat.snapshot.messages).toEqual([]);
      chat.switchThread('a');
    }
    expect(lines({ messages: chat.snapshot.messages.filter(({ status }) => status === 'queued') })).toEqual([
      'user: Second',
      'user: Third',
    ]);
    open();
    await until(chat, ({ status, messages }) => status === 'idle' && messages.length === 6);
    expect([prompts(), stored()]).toEqual([['First', 'Second', 'Third'], '']);
  });

  test.each([
    ['arrived', true],
    ['was lost', false],
  ])('one that was on its way at a reload, and %s, is sent once', async (_, arrives) => {
    const { load, prompts } = await openTab(['One']);
    const left = gate();
    async function unanswered(url: string, init: RequestInit) {
      if (!url.endsWith('/start')) return fetch(url, init);
      if (arrives) await fetch(url, init);
      left.open();
      return forever.wait as Promise<Response>;
    }
    const before = await load('a', { fetch: unanswered });
    void before.chat.send('First');
    const { chat } = await left.wait.then(() => load('a'));
    await until(chat, ({ status, messages }) => status === 'idle' && messages.length > 1);
    expect([prompts(), lines(chat.snapshot)]).toEqual([['First'], ['user: First', 'assistant: One']]);
  });

  test('a copy of the tab does not send what the first has sent, even on another branch', async () => {
    const { wait, open } = gate();
    const agent = scriptedAgent([['One', { wait }], 'Two', 'Again']);
    const runtime = await startRuntime(agent);
    const items = new Map<string, string>();
    const chat = runtime.client({ draftStorage: storageOf(items) }).chat({ threadId: 'a' });
    await queueBehindRun(chat, 'Second');
    const copied = new Map(items);
    open();
    await until(chat, ({ status }) => status === 'idle');
    await chat.edit(chat.snapshot.messages[0]!.id, 'Edited');
    const copy = runtime.client({ draftStorage: storageOf(copied) }).chat({ threadId: 'a' });
    await until(copy, ({ status }) => status === 'idle');
    expect([lines(copy.snapshot), copied.size]).toEqual([['user: Edited', 'assistant: Again'], 0]);
  });
});

describe('a reload', () => {
  test.each(['a', undefined])('keeps the draft of thread %s until it is sent', async (threadId) => {
    const { load } = await openTab(['Noted']);
    (await load(threadId)).chat.setDraft({ text: 'Dear', files: [PAYSLIP] });
    await load(threadId);
    const { chat } = await load(threadId);
    expect(chat.draft).toEqual({ text: 'Dear', files: [PAYSLIP] });
    await chat.sendDraft();
    expect((await load(threadId)).chat.draft).toEqual(EMPTY);
  });

  test('leaves the draft of a thread that has begun in that thread', async () => {
    const { load } = await openTab(['Noted']);
    const { chat } = await load();
    await chat.send('Hi');
    chat.setDraft({ text: 'More' });
    expect((await load()).chat.draft).toEqual(EMPTY);
    expect((await load(chat.snapshot.threadId)).chat.draft.text).toBe('More');
  });

  test('puts a new thread’s refused first message back in the draft', async () => {
    const { load, prompts } = await openTab([]);
    const refusing = async (url: string, init: RequestInit) =>
      url.endsWith('/start') ? new Response('', { status: 503 }) : fetch(url, init);
    await (await load(undefined, { fetch: refusing })).chat.send('Hello');
    const { chat } = await load();
    expect([chat.draft.text, chat.snapshot.messages, prompts()]).toEqual(['Hello', [], []]);
  });

  test.each([
    ['Typed early', 'Stored\nTyped early'],
    ['Stored', 'Stored'],
  ])('keeps %j, written before the user was known', async (early, both) => {
    const runtime = await startRuntime(scriptedAgent([]));
    const draftStorage = storageOf(new Map());
    const first = runtime.client({ draftStorage });
    first.chat().setDraft({ text: 'Stored' });
    await expect.poll(() => first.connection).toBe('connected');
    first.dispose();
    const second = runtime.client({ draftStorage });
    const chat = second.chat();
    chat.setDraft({ text: early });
    await expect.poll(() => second.connection).toBe('connected');
    expect(chat.draft.text).toBe(both);
  });

  test('with a full storage keeps the words, and sends no message without its file', async () => {
    const { load, prompts } = await openTab([['One', forever]], 500);
    const heavy = fileOf('A'.repeat(1000));
    const before = await load('a');
    await queueBehindRun(before.chat, [{ type: 'text', text: 'See this' }, heavy]);
    before.chat.setDraft({ text: 'And this', files: [heavy] });
    await load('a');
    const { chat } = await load('a');
    expect(chat.draft).toEqual({ text: 'See this\nAnd this', files: [] });
    expect([lines(chat.snapshot), prompts()]).toEqual([['user: First', 'assistant: One'], ['First']]);
  });

  const refuse = () => {
    throw new Error('Access is denied.');
  };
  test.each([
    ['throws', { getItem: refuse, setItem: refuse, removeItem: refuse }],
    [
      'holds something else',
      {
        getItem: (key: string) => (/ text /.test(key) ? null : '[null, 3, {}]'),
        setItem() {},
        removeItem() {},
      },
    ],
    ['is turned off', false as const],
  ])('is all that is missed with a storage that %s', async (_, draftStorage) => {
    const { load, prompts } = await openTab(['Noted']);
    const { chat } = await load('a', { draftStorage });
    chat.setDraft({ text: 'Hello' });
    chat.switchThread('b');
    chat.switchThread('a');
    await chat.sendDraft();
    expect(prompts()).toEqual(['Hello']);
  });

  test('keeps a plain endpoint’s draft in the storage that the app gives', async () => {
    const agentUrl = await serveAgent(scriptedAgent([]));
    const items = new Map<string, string>();
    const first = testClient({ agentUrl, draftStorage: storageOf(items) });
    first.chat().setDraft({ text: 'Dear' });
    first.dispose();
    expect(testClient({ agentUrl, draftStorage: storageOf(new Map(items)) }).chat().draft.text).toBe('Dear');
  });
});

describe('another user in the tab', () => {
  test.each(['shared', undefined])(
    'sees nothing of thread %s after a reload, and the first gets it back',
    async (threadId) => {
      const { load, prompts } = await openTab([['One', forever]]);
      const ann = await load(threadId, as('ann'));
      if (threadId) await queueBehindRun(ann.chat, 'Queued');
      ann.chat.setDraft({ text: 'Secret', files: [PAYSLIP] });
      const bob = await load(threadId, as('bob'));
      expect([bob.chat.draft, bob.chat.snapshot.messages]).toEqual([EMPTY, []]);
      bob.chat.setDraft({ text: 'Bob’s' });
      const { chat } = await load(threadId, as('ann'));
      expect(chat.draft).toEqual({ text: 'Secret', files: [PAYSLIP] });
      expect([lines(chat.snapshot).at(-1), prompts()]).toEqual(
        threadId ? ['user: Queued', ['First']] : [undefined, []],
      );
    },
  );

  test('with no reload, has the draft and the queue put away at the next answer of the runtime', async () => {
    const { load, prompts } = await openTab([['One', forever]]);
    let user = 'ann';
    const { client, chat } = await load('shared', { headers: () => ({ 'x-user': user }) });
    await queueBehindRun(chat, 'Queued');
    chat.setDraft({ text: 'Secret' });
    user = 'bob';
    client.threads();
    await expect.poll(() => chat.draft).toEqual(EMPTY);
    expect(lines(chat.snapshot)).not.toContain('user: Queued');
    expect((await load('shared', as('bob'))).chat.snapshot.messages).toEqual([]);
    const back = await load('shared', as('ann'));
    expect([back.chat.draft.text, lines(back.chat.snapshot).at(-1), prompts()]).toEqual([
      'Secret',
      'user: Queued',
      ['First'],
    ]);
  });

  test('who signs in unannounced does not send the first one’s queue', async () => {
    const { wait, open } = gate();
    const { load, prompts } = await openTab([['One', { wait }], 'Two']);
    let user = 'ann';
    const { chat } = await load('shared', { headers: () => ({ 'x-user': user }) });
    await queueBehindRun(chat, 'Queued');
    user = 'bob';
    open();
    await until(chat, ({ status }) => status === 'idle');
    expect([prompts(), lines(chat.snapshot)]).toEqual([['First'], ['user: First', 'assistant: One']]);
    await until((await load('shared', as('ann'))).chat, ({ messages }) => messages.at(-1)?.content === 'Two');
  });
});
