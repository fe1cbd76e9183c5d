import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { forever, lines } from '../runtime.js';
import { part, type Driver, type Start } from './driver.js';

export function chatBehaviour({ cell }: Driver, start: Start) {
  test('shows the user’s message at once, and the reply as it grows', async () => {
    const chat = part((use) => use.chat(), { draws: 'messages' });
    const { agent, texts } = await start(['One two three'], [chat], { paused: true });
    const sent = chat.now.send('Hi');
    await expect.poll(() => texts('li')).toContain('Hi');
    agent.step(2);
    await expect.poll(() => texts('li')).toEqual(['Hi', 'One two']);
    expect(chat.now.status).toBe('running');
    const [prompt] = chat.now.messages;
    agent.resume();
    await sent;
    await expect.poll(() => [chat.now.status, ...texts('li')]).toEqual(['idle', 'Hi', 'One two three']);
    expect(chat.now.messages[0]).toBe(prompt);
  });

  test('begins with the initial messages, whichever component asks for the chat first', async () => {
    const panel = part((use) => use.agent());
    const initialMessages = [{ id: 'hello', role: 'assistant', content: 'Welcome' }];
    const chat = part((use) => use.chat(() => ({ initialMessages })));
    await start(['Sure'], [panel, chat], { strict: true });
    await chat.now.send('Hi');
    await expect.poll(() => lines(panel.now)).toEqual(['assistant: Welcome', 'user: Hi', 'assistant: Sure']);
  });

  test('keeps the messages after a failure, and retries', async () => {
    const chat = part((use) => use.chat());
    await start([{ error: 'No credit' }, 'Hello'], [chat]);
    await chat.now.send('Hi');
    await expect.poll(() => chat.now.error?.message).toBe('No credit');
    expect(lines(chat.now)).toEqual(['user: Hi']);
    await chat.now.retry();
    await expect.poll(() => lines(chat.now)).toEqual(['user: Hi', 'assistant: Hello']);
  });

  test('a message sent on mount has a later sibling’s tool, and makes one run in StrictMode', async () => {
    const chat = part((use) => use.chat(), { onMount: ({ send }) => void send('Hi') });
    const tool = part((use) => use.tool(() => ({ name: 'dim', description: 'Dim', handler: () => 'ok' })));
    const panel = part((use) => use.chat());
    const { agent } = await start(['Hello', 'Again'], [chat, tool, panel], { strict: true });
    await expect
      .poll(() => [panel.now.status, ...lines(panel.now)])
      .toEqual(['idle', 'user: Hi', 'assistant: Hello']);
    expect(agent.requests.map(({ tools }) => tools?.map(({ name }) => name))).toEqual([['dim']]);
  });

  test('runs the latest handler, and withdraws a tool with its component', async () => {
    const [room, isShown] = [cell('hall'), cell(true)];
    const tool = part(
      (use) => {
        use.tool(() => {
          const where = room();
          return {
            name: 'dim',
            description: 'Dim',
            schema: z.object({ level: z.number() }),
            handler: ({ level }: any) => `${where} ${level}`,
          };
        });
        return room;
      },
      { when: isShown },
    );
    const chat = part((use) => use.chat());
    const { agent } = await start([{ tool: 'dim', args: { level: 20 } }, 'Done', 'Cannot'], [chat, tool], {
      paused: true,
    });
    const sent = chat.now.send('Dim');
    await expect.poll(() => agent.requests.length).toBe(1);
    room.set('kitchen');
    await expect.poll(() => tool.now).toBe('kitchen');
    agent.resume();
    await sent;
    expect(agent.requests[1]!.messages.at(-1)).toMatchObject({ role: 'tool', content: 'kitchen 20' });
    isShown.set(false);
    await chat.now.send('Again');
    expect(agent.requests[2]!.tools).toEqual([]);
  });

  test('uses the latest headers and options in the same chat', async () => {
    const token = cell('old');
    const sentWith: string[] = [];
    const spy = (url: string, init: RequestInit) => (
      sentWith.push(new Headers(init.headers).get('x-token')!),
      fetch(url, init)
    );
    const chat = part((use) => use.chat(() => ({ forwardedProps: { token: token() } })));
    const { agent } = await start(['One', 'Two'], [chat], {
      options: () => ({ headers: { 'x-token': token() }, fetch: spy }),
    });
    await chat.now.send('1');
    expect(sentWith.at(-1)).toBe('old');
    token.set('new');
    await chat.now.send('2');
    expect(sentWith.at(-1)).toBe('new');
    expect(agent.requests[1]).toMatchObject({ forwardedProps: { token: 'new' }, messages: { length: 3 } });
  });

  test('moves to another client, and starts afresh there', async () => {
    const other = scriptedAgent(['From the other']);
    const client = cell<any>(undefined);
    const chat = part(
      (use) => (use.tool(() => ({ name: 'dim', description: 'Dim', handler() {} })), use.chat()),
    );
    await start(['From the first'], [chat], { options: () => ({ client: client() }) });
    await chat.now.send('Hi');
    await expect.poll(() => chat.now.messages.length).toBe(2);
    client.set(other.client());
    await expect.poll(() => chat.now.messages).toEqual([]);
    await chat.now.send('Hi');
    await expect.poll(() => lines(chat.now)).toEqual(['user: Hi', 'assistant: From the other']);
    expect(other.requests[0]!.tools).toHaveLength(1);
  });

  test.each(['the hook', 'the configuration'])(
    'never shows one thread under another’s id, given by %s',
    async (owner) => {
      const id = cell<string | undefined>('a');
      const chat = part((use) => {
        const read = use.chat(() => ({ threadId: owner === 'the hook' ? id() : undefined }));
        return () => ({ ...read(), wanted: id() });
      });
      const app =
        owner === 'the hook'
          ? chat
          : part(undefined, { configuration: () => ({ threadId: id() }), children: [chat] });
      await start(({ threadId }) => `In ${threadId}`, [app]);
      await chat.now.send('Hi');
      await expect.poll(() => lines(chat.now)).toEqual(['user: Hi', 'assistant: In a']);
      id.set('b');
      await chat.now.send('Hey');
      await expect.poll(() => lines(chat.now)).toEqual(['user: Hey', 'assistant: In b']);
      id.set('a');
      await expect.poll(() => lines(chat.now)).toEqual(['user: Hi', 'assistant: In a']);
      id.set(undefined);
      await expect.poll(() => chat.now.threadId).toMatch(/^[\da-f-]{36}$/);
      const allowed: Record<string, string[]> = { a: ['Hi'], b: ['Hey'], undefined: [] };
      for (const { wanted, messages } of chat.seen)
        if (messages.length) expect([messages[0].content]).toEqual(allowed[wanted]);
    },
  );

  test('aborts a tool’s handler when the app goes away', async () => {
    let signal: AbortSignal | undefined;
    const handler = (_: unknown, context: any) => ((signal = context.signal), forever.wait);
    const chat = part((use) => use.chat(() => ({ tools: [{ name: 'slow', description: 'Slow', handler }] })));
    const { unmount } = await start([{ tool: 'slow' }], [chat]);
    void chat.now.send('Go');
    await expect.poll(() => signal?.aborted).toBe(false);
    unmount();
    await expect.poll(() => signal?.aborted).toBe(true);
  });

  test('streams a typed value, and drops it for a new input', async () => {
    const city = cell('');
    const place = part((use) =>
      use.completion(() => ({ input: city(), schema: z.object({ fact: z.string() }) })),
    );
    const script = ({ messages }: any) => JSON.stringify({ fact: `${messages.at(-1).content} is a city` });
    const { agent } = await start(script, [place], { paused: true, strict: true });
    expect(place.now.status).toBe('idle');
    city.set('Oslo');
    agent.step(4);
    await expect.poll(() => place.now).toMatchObject({ status: 'running', value: { fact: 'Oslo is' } });
    city.set('Lima');
    await expect.poll(() => agent.requests.length).toBe(2);
    const from = place.seen.length;
    agent.resume();
    await expect
      .poll(() => place.now)
      .toMatchObject({ status: 'complete', value: { fact: 'Lima is a city' } });
    expect(JSON.stringify(place.seen.slice(from))).not.toContain('Oslo');
    place.now.reload();
    await expect.poll(() => agent.requests.length).toBe(3);
  });
}
