import { expect, test } from 'vitest';
import { part, type Driver, type Start } from './driver.js';

export function draftBehaviour({ cell }: Driver, start: Start) {
  test('stays with its thread, outlives its component, and is sent', async () => {
    const [threadId, isShown] = [cell('a'), cell(true)];
    const chat = part((use) => use.chat(() => ({ threadId: threadId() })));
    const composer = part((use) => use.draft(), { when: isShown });
    const { agent } = await start(['Noted'], [chat, composer], { strict: true });
    const expectText = (text: string) => expect.poll(() => composer.now.text).toBe(text);
    chat.now.setDraft({ text: 'Prefilled' });
    await expectText('Prefilled');
    threadId.set('b');
    await expectText('');
    isShown.set(false);
    threadId.set('a');
    isShown.set(true);
    await expectText('Prefilled');
    await composer.now.sendDraft();
    await expectText('');
    expect(agent.requests).toMatchObject([{ threadId: 'a', messages: [{ content: 'Prefilled' }] }]);
  });

  test('renders nothing but its own component as it is typed', async () => {
    const readers = [part((use) => use.chat(), { draws: 'messages' }), part((use) => use.agent())];
    const composer = part((use) => use.draft());
    await start(['Hello'], [...readers, composer]);
    await readers[0]!.now.send('Hi');
    await expect
      .poll(() => readers.map(({ now }) => [now.status, now.messages.length]))
      .toEqual([
        ['idle', 2],
        ['idle', 2],
      ]);
    const renders = readers.map(({ seen }) => seen.length);
    for (const text of ['a', 'ab', 'abc']) {
      composer.now.setDraft({ text });
      await expect.poll(() => composer.now.text).toBe(text);
    }
    expect(readers.map(({ seen }) => seen.length)).toEqual(renders);
  });
}

export function userChangeBehaviour({ cell }: Driver, start: Start) {
  test('a draft is put away when new headers name another user, and not for a new token', async () => {
    const headers = cell<Record<string, string>>({ 'x-user': 'ann' });
    const answered: string[] = [];
    const spy = (url: string, init: RequestInit) => fetch(url, init).finally(() => answered.push(url));
    const [connection, composer] = [part((use) => use.connection()), part((use) => use.draft())];
    await start([], [connection, composer], { options: () => ({ headers: headers(), fetch: spy }) });
    await expect.poll(() => connection.now).toBe('connected');
    composer.now.setDraft({ text: 'Secret' });
    headers.set({ 'x-user': 'ann', 'x-token': 'renewed' });
    await expect.poll(() => answered.at(-1)).toMatch(/\/info$/);
    expect(composer.now.text).toBe('Secret');
    headers.set({ 'x-user': 'bob' });
    await expect.poll(() => composer.now.text).toBe('');
    headers.set({ 'x-user': 'ann' });
    await expect.poll(() => composer.now.text).toBe('Secret');
  });
}
