import { expect, test } from 'vitest';
import { part, type Driver, type Start } from './driver.js';

export function threadBehaviour({ cell }: Driver, start: Start) {
  test('the list follows new, renamed, archived and deleted threads', async () => {
    const includeArchived = cell(false);
    const list = part((use) => use.threads(() => ({ includeArchived: includeArchived() })));
    const chat = part((use) => use.chat(() => ({ threadId: 't' })));
    await start(['Hello'], [list, chat], { strict: true });
    expect(list.seen[0].isLoading).toBe(true);
    await chat.now.send('Hi');
    await expect.poll(() => list.now).toMatchObject({ isLoading: false, threads: [{ id: 't' }] });
    await list.now.renameThread('t', 'Greeting');
    await list.now.archiveThread('t');
    await expect.poll(() => list.now.threads).toEqual([]);
    includeArchived.set(true);
    await expect.poll(() => list.now.threads).toMatchObject([{ name: 'Greeting', archived: true }]);
    await expect(list.now.renameThread('missing', 'X')).rejects.toMatchObject({ code: 'not-found' });
    await expect.poll(() => list.now).toMatchObject({ error: { code: 'not-found' }, threads: { length: 1 } });
    await list.now.deleteThread('t');
    await expect.poll(() => list.now).toMatchObject({ error: undefined, threads: [] });
  });

  test('the list follows its query and its metadata, and a chat rates and erases', async () => {
    const [query, project] = [cell('heron'), cell('a')];
    const list = part((use) => use.threads(() => ({ query: query(), metadata: { project: project() } })));
    const chat = part((use) => use.chat(() => ({ threadId: 't', threadMetadata: { project: 'a' } })));
    const expectFound = (count: number) =>
      expect.poll(() => [list.now.isLoading, list.now.threads.length]).toEqual([false, count]);
    await start(['Hello'], [list, chat], { strict: true });
    await chat.now.send('A heron');
    await expectFound(1);
    query.set('gull');
    await expectFound(0);
    query.set('hello');
    await expectFound(1);
    await list.now.setThreadMetadata('t', { project: 'b' });
    await expectFound(0);
    project.set('b');
    await expectFound(1);

    const { id } = chat.now.messages[1];
    await chat.now.rate(id, 'up');
    await expect
      .poll(() => [chat.now.feedback.get(id), chat.now.times.has(id)])
      .toEqual([{ rating: 'up' }, true]);
    chat.now.switchThread();
    await expect.poll(() => chat.now.feedback.size).toBe(0);
    chat.now.switchThread('t');
    await expect
      .poll(() => [chat.now.feedback.get(id), chat.now.times.has(id)])
      .toEqual([{ rating: 'up' }, true]);
    await chat.now.erase(id);
    await expectFound(0);
  });

  test('StrictMode and several consumers open one connection', async () => {
    const urls: string[] = [];
    const spy = (url: string, init: RequestInit) => (urls.push(url), fetch(url, init));
    const status = part((use) => use.connection());
    const consumers = [part((use) => use.threads()), part((use) => use.chat()), part((use) => use.agent())];
    await start([], [status, ...consumers], { strict: true, options: () => ({ fetch: spy }) });
    await expect.poll(() => [status.now, consumers[0]!.now.isLoading]).toEqual(['connected', false]);
    expect(urls.filter((url) => url.endsWith('/live/ticket'))).toHaveLength(1);
  });
}
