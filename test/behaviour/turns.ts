import { expect, test } from 'vitest';
import { z } from 'zod';
import { gate, lines } from '../runtime.js';
import { part, type Driver, type Start } from './driver.js';

export function turnBehaviour({ cell, cards }: Driver, start: Start) {
  test.each(['tool', 'component'] as const)('a %s with followUp: false ends the turn', async (kind) => {
    const offer = { name: 'show', description: 'Show', followUp: false };
    const own = kind === 'tool' ? { handler: () => 'ok' } : { parameters: z.object({}), render: cards.Other };
    const chat = part((use) => (use[kind](() => ({ ...offer, ...own })), use.chat()));
    const { agent } = await start([{ tool: 'show' }, 'Welcome'], [chat]);
    await chat.now.send('Show');
    expect(agent.requests).toHaveLength(1);
    await chat.now.send('Thanks');
    expect(agent.requests[1]!.messages.map(({ role }) => role)).toEqual([
      'user',
      'assistant',
      'tool',
      'user',
    ]);
  });

  test.each([
    ['greets', (chat: any) => void chat.runAgent(), 1],
    ['adds a message', (chat: any) => void chat.addMessage({ role: 'assistant', content: 'Welcome' }), 0],
  ])('a component that %s on mount does so once', async (_, onMount, runs) => {
    const chat = part((use) => use.chat(() => ({ threadId: 't' })), { onMount });
    const { agent } = await start(['Welcome', 'Again'], [chat], { strict: true });
    await expect.poll(() => [chat.now.status, ...lines(chat.now)]).toEqual(['idle', 'assistant: Welcome']);
    expect(agent.requests).toHaveLength(runs);
    await chat.now.erase(chat.now.messages[0].id);
    await expect.poll(() => lines(chat.now)).toEqual(['assistant: [Erased]']);
  });

  test('a queued message keeps the metadata and forwardedProps that it was sent with', async () => {
    const held = gate();
    const chat = part((use) => use.chat(() => ({ forwardedProps: { app: 'shop', page: 'home' } })));
    const { agent } = await start([[{ wait: held.wait }, 'One'], 'Two', 'Three'], [chat]);
    const forwardedProps = { page: 'cart' };
    void chat.now.send('1');
    void chat.now.send('2', { forwardedProps, metadata: { from: 'voice' } });
    forwardedProps.page = 'later';
    held.open();
    await chat.now.send('3');
    expect(agent.requests.map((each) => each.forwardedProps)).toMatchObject(
      ['home', 'cart', 'home'].map((page) => ({ app: 'shop', page })),
    );
    expect(agent.requests[2]!.messages[2]).toMatchObject({ content: '2', metadata: { from: 'voice' } });
  });

  test('the latest callbacks hear events, a finish and an error, each once', async () => {
    const heard: string[] = [];
    const name = cell('first');
    const chat = part((use) =>
      use.chat(() => {
        const who = name();
        return {
          onEvent: (event: any) => event.type === 'CUSTOM' && heard.push(`${who} ${event.name}`),
          onFinish: ({ messages }: any) => heard.push(`${who} ${messages.at(-1).content}`),
          onError: ({ message }: Error) => heard.push(`${who} ${message}`),
        };
      }),
    );
    const ping = { event: { type: 'CUSTOM', name: 'ping', value: 1 } } as const;
    await start([[ping, 'Hello'], { error: 'No credit' }], [chat], { strict: true });
    await chat.now.send('Hi');
    name.set('second');
    await chat.now.send('Again');
    expect(heard).toEqual(['first ping', 'first Hello', 'second No credit']);
  });

  test('a whole message is sent, and wrong input is reported', async () => {
    const errors: string[] = [];
    const onError = ({ code, message }: any) => errors.push(`${code}: ${message}`);
    const chat = part((use) => use.chat(() => ({ onError })));
    const { agent } = await start(['Hello'], [chat]);
    const wrong: [action: string, args: unknown[], advice: RegExp][] = [
      ['send', [], /runAgent/],
      ['send', [42], /must be a string/],
      ['send', [{ text: 'Hi' }], /must be a string/],
      ['send', [[{ role: 'user', content: 'Hi' }]], /content parts/],
      ['send', [{ role: 'assistant', content: 'Hi' }], /addMessage/],
      ['send', ['Hi', { metadata: 'x' }], /metadata must be an object/],
      ['addMessage', ['Hi'], /roles/],
      ['runAgent', ['Hi'], /send/],
      ['edit', ['m', { text: 'Hi' }], /must be a string/],
      ['resume', [{ approved: true }], /takes an id/],
      ['rate', ['m', 'good'], /"up"/],
    ];
    for (const [action, args] of wrong) await chat.now[action](...args);
    expect(errors).toEqual(
      wrong.map(([, , advice]) => expect.stringMatching(`^invalid: .*${advice.source}`)),
    );
    await chat.now.send({ role: 'user', content: 'Hi' });
    await expect
      .poll(() => [chat.now.error, ...lines(chat.now)])
      .toEqual([undefined, 'user: Hi', 'assistant: Hello']);
    expect(agent.requests).toHaveLength(1);
  });
}
