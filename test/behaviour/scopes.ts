import { expect, test } from 'vitest';
import { lines } from '../runtime.js';
import { part, type Driver, type Part, type Start } from './driver.js';

const echo = ({ threadId }: { threadId: string }) => `In ${threadId}`;
const MADE_UP = /^[\da-f-]{36}$/;
const chatOn = (threadId: () => string | undefined, rest: Partial<Part> = {}) =>
  part((use) => use.chat(() => ({ threadId: threadId() })), rest);
const unnamed = (rest: Partial<Part> = {}) => chatOn(() => undefined, rest);

export function scopeBehaviour({ cell }: Driver, start: Start) {
  test('a configuration that stops naming a thread starts a new one, each time', async () => {
    const route = cell<string | undefined>(undefined);
    const chat = unnamed();
    await start(echo, [part(undefined, { configuration: () => ({ threadId: route() }), children: [chat] })]);
    const visited = new Set<string>();
    for (const round of [1, 2]) {
      await chat.now.send('Hi');
      await expect.poll(() => chat.now.messages.length).toBe(2);
      route.set(chat.now.threadId);
      expect([visited.add(chat.now.threadId).size, chat.now.messages.length]).toEqual([round, 2]);
      route.set(undefined);
      await expect.poll(() => chat.now).toMatchObject({ status: 'idle', messages: [] });
      expect(visited).not.toContain(chat.now.threadId);
    }
  });

  test('a configuration names the thread on screen', async () => {
    const [configuration, chat] = [part((use) => use.configuration()), unnamed()];
    await start(
      [],
      [part(undefined, { configuration: () => ({ threadId: 'a' }), children: [configuration, chat] })],
    );
    chat.now.switchThread();
    await expect.poll(() => configuration.now.threadId).toMatch(MADE_UP);
    expect(configuration.now.threadId).toBe(chat.now.threadId);
    chat.now.switchThread('b');
    await expect.poll(() => configuration.now.threadId).toBe('b');
  });

  test('each hook gets the thread that it names, from its first action on', async () => {
    const [a, b] = ['a', 'b'].map((id) => chatOn(() => id, { onMount: ({ send }) => void send(`To ${id}`) }));
    const [panel, twin] = [unnamed(), chatOn(() => 'b')];
    await start(echo, [panel, a!, b!, twin], { strict: true });
    await expect
      .poll(() => [panel, a, b, twin].map((each) => lines(each!.now).join()))
      .toEqual(['a', 'a', 'b', 'b'].map((id) => `user: To ${id},assistant: In ${id}`));
    expect(new Set(b!.seen.map(({ threadId }) => threadId))).toEqual(new Set(['b']));
  });

  test('hooks part and meet as the threads that they name do', async () => {
    const ids = cell('aa');
    const parts = [chatOn(() => ids()[0]), chatOn(() => ids()[1]), unnamed()];
    await start(echo, parts);
    for (const next of ['bb', 'cb', 'bc', 'bd', 'dd']) {
      ids.set(next);
      await expect.poll(() => parts.map(({ now }) => now.threadId).join('')).toBe(next + next[0]);
    }
    await parts[1]!.now.send('Hi');
    await expect.poll(() => lines(parts[0]!.now)).toEqual(['user: Hi', 'assistant: In d']);
    expect(parts[0]!.now.messages).toBe(parts[1]!.now.messages);
  });

  test('each page gets its own thread, and one that names none starts anew', async () => {
    const page = cell('a');
    const sidebar = unnamed();
    const named = ['a', 'b'].map((id) => chatOn(() => id, { when: () => page() === id }));
    const home = unnamed({ when: () => page() === 'home', onMount: ({ send }) => void send('From home') });
    await start(echo, [sidebar, ...named, home], { strict: true });
    page.set('b');
    await expect.poll(() => sidebar.now.threadId).toBe('b');
    await sidebar.now.send('Hi');
    page.set('home');
    await expect
      .poll(() => lines(home.now))
      .toEqual(['user: From home', expect.stringMatching(/In [\da-f-]{36}$/)]);
    page.set('b');
    await expect.poll(() => lines(sidebar.now)).toEqual(['user: Hi', 'assistant: In b']);
  });

  test('onThreadChange keeps a route in step, and does not echo it', async () => {
    const route = cell<string | undefined>(undefined);
    const told: string[] = [];
    const onThreadChange = (id: string) => told.push(id);
    const chat = part((use) => use.chat(() => ({ threadId: route(), onThreadChange })));
    await start(echo, [chat], { strict: true });
    expect(told).toEqual([]);
    await chat.now.send('Hi');
    expect(told).toEqual([chat.now.threadId]);
    route.set(told[0]);
    chat.now.switchThread();
    await expect.poll(() => [told.length, told[1]]).toEqual([2, expect.stringMatching(MADE_UP)]);
    for (const id of [told[1], told[0], undefined]) route.set(id);
    await expect.poll(() => chat.now.messages).toEqual([]);
    expect(told).toHaveLength(2);
  });
}
