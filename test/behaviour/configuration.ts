import { expect, test } from 'vitest';
import { lines } from '../runtime.js';
import { part, type Driver, type Part, type Start } from './driver.js';

const reader = () => part((use) => use.configuration());
const within = (configuration: () => object, ...children: Part[]) =>
  part(undefined, { configuration, children });

export function configurationBehaviour({ cell }: Driver, start: Start) {
  test('is null outside a provider, and has defaults inside one', async () => {
    const title = cell('Help');
    const [outside, inside] = [reader(), reader()];
    await start([], [outside, within(() => ({ labels: { modalHeaderTitle: title() } }), inside)]);
    expect(outside.now).toBeNull();
    const { threadId } = inside.now;
    expect(threadId).toMatch(/^[\da-f]{8}-[\da-f-]{27}$/);
    title.set('Hjelp');
    await expect
      .poll(() => inside.now)
      .toEqual({
        agentId: 'default',
        threadId,
        labels: expect.objectContaining({
          modalHeaderTitle: 'Hjelp',
          chatInputPlaceholder: 'Type a message...',
        }),
        isModalOpen: undefined,
        setModalOpen: undefined,
      });
  });

  test('nests labels, ids and modal state', async () => {
    const [outer, inner, own] = [reader(), reader(), reader()];
    await start(
      [],
      [
        within(
          () => ({
            agentId: 'other',
            threadId: 't',
            isModalDefaultOpen: false,
            labels: { modalHeaderTitle: 'A', welcomeMessageText: 'A' },
          }),
          outer,
          within(() => ({ labels: { modalHeaderTitle: undefined, welcomeMessageText: 'B' } }), inner),
          within(() => ({ isModalDefaultOpen: false }), own),
        ),
      ],
    );
    expect(inner.now).toMatchObject({
      agentId: 'other',
      threadId: 't',
      isModalOpen: false,
      labels: { modalHeaderTitle: 'A', welcomeMessageText: 'B' },
    });
    inner.now.setModalOpen(true);
    await expect
      .poll(() => [outer, inner, own].map(({ now }) => now.isModalOpen))
      .toEqual([true, true, false]);
  });

  test('a nested provider shares the chat, unless it has a thread or an agent of its own', async () => {
    const [outer, nested, apart, otherAgent] = [0, 1, 2, 3].map(() => part((use) => use.chat())) as any[];
    const configuration = reader();
    const { agent } = await start(
      ['Hello'],
      [
        within(
          () => ({}),
          outer,
          configuration,
          within(() => ({}), nested),
          within(() => ({ threadId: 'apart' }), apart),
          within(() => ({ agentId: 'other', threadId: 'x' }), otherAgent),
        ),
      ],
    );
    await outer.now.send('Hi');
    await expect.poll(() => lines(nested.now)).toEqual(['user: Hi', 'assistant: Hello']);
    expect(nested.now.messages).toBe(outer.now.messages);
    expect([apart.now.messages, otherAgent.now.messages]).toEqual([[], []]);
    expect(agent.requests[0]!.threadId).toBe(configuration.now.threadId);
  });

  test('suggestions show when they are available', async () => {
    const available = cell('always');
    const chip = (title: string) => [{ title, message: title }];
    const view = part((use) => {
      use.configureSuggestions(() => ({ suggestions: chip('before'), available: 'before-first-message' }));
      use.configureSuggestions(() => ({ suggestions: chip('after'), available: 'after-first-message' }));
      use.configureSuggestions(() => ({ suggestions: chip('either'), available: available() }));
      return use.suggestions();
    });
    const chat = part((use) => use.chat());
    const titles = () => view.now.suggestions.map(({ title }: any) => title);
    await start(['Hello'], [view, chat]);
    await expect.poll(titles).toEqual(['before', 'either']);
    await chat.now.send('Hi');
    await expect.poll(titles).toEqual(['after', 'either']);
    available.set('disabled');
    await expect.poll(titles).toEqual(['after']);
  });

  test('the agent writes suggestions once, outside the thread', async () => {
    const suggestions = [{ title: 'More', message: 'Tell me more' }];
    const view = part(
      (use) => (use.configureSuggestions(() => ({ instructions: 'Be brief' })), use.suggestions()),
    );
    const chat = part((use) => use.chat());
    const { agent } = await start(['Hello', JSON.stringify({ suggestions })], [view, chat], { strict: true });
    await chat.now.send('Hi');
    await expect.poll(() => view.now).toEqual({ suggestions, isLoading: false });
    expect(lines(chat.now)).toEqual(['user: Hi', 'assistant: Hello']);
    expect(agent.requests).toHaveLength(2);
  });
}
