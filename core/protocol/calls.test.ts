import { describe, expect, test, vi } from 'vitest';
import { callsOf } from '../../test/runtime.js';
import { asks, calls, FINISHED, gives, routes, says, shown, snapshot, toolCall } from '../../test/wire.js';

const [OSLO, ROME] = [{ city: 'Oslo' }, { city: 'Rome' }];
const tool = (name: string, handler: (args: any) => unknown) => ({ name, description: '', handler });
const pending = (...pendingToolCallIds: string[]) => ({
  ...FINISHED,
  outcome: { type: 'success', pendingToolCallIds },
});

describe.each(routes)('calls through $name', ({ open }) => {
  describe('that are the backend’s own', () => {
    test('make one run, and do not fail', async () => {
      const { chat, requests } = await open((_, number) => [
        calls(`c${number}`, 'search'),
        says('m', 'Found it.'),
      ]);
      await chat.send('Find it');
      expect([requests.length, chat.snapshot.status]).toEqual([1, 'idle']);
      await chat.send('Thanks');
      expect(callsOf(chat).map(({ status }) => status)).toEqual(['complete', 'complete']);
      const [, asked, result] = requests[1].messages;
      expect([asked.toolCalls, result.toolCallId, result.error]).toEqual([
        [toolCall('c1', 'search')],
        'c1',
        undefined,
      ]);
    });

    test('stay complete when a snapshot echoes the thread, and leave the app’s calls to the app', async () => {
      const { chat, requests } = await open(
        ({ messages }, number) =>
          number === 1
            ? [calls('a', 'search'), calls('b', 'dim')]
            : [snapshot(...messages), says('m', 'Done.')],
        { tools: [tool('dim', () => 'ok')] },
      );
      await chat.send('Go');
      expect([requests.length, ...callsOf(chat).map(({ status }) => status)]).toEqual([
        2,
        'complete',
        'complete',
      ]);
    });

    test('get an error if the run names them as pending', async () => {
      const { chat, requests } = await open((_, number) =>
        number === 1 ? [calls('c', 'search'), pending('c')] : says('m', 'Sorry.'),
      );
      await chat.send('Go');
      expect(requests[1].messages.at(-1).error).toContain('There is no tool "search"');
    });
  });

  describe('whose id comes again', () => {
    const weather = (city: object, result: string) => [
      calls('call_0', 'weather', city),
      gives('call_0', result),
    ];
    const BOTH = ['weather{"city":"Oslo"} → Rain', 'weather{"city":"Rome"} → Sun'];

    test('each keep their own result, in the chat and in the next request', async () => {
      const replies = [weather(OSLO, 'Rain'), weather(ROME, 'Sun'), weather(OSLO, 'Snow'), says('m', 'Bye')];
      const { chat, requests, warned } = await open((_, number) => replies[number - 1]!);
      for (const text of ['1', '2', '3', '4']) await chat.send(text);
      const expected = ['1', BOTH[0], '2', BOTH[1], '3', 'weather{"city":"Oslo"} → Snow', '4'];
      expect(shown(chat.snapshot.messages)).toEqual([...expected, 'Bye']);
      expect([shown(requests[3].messages), warned()]).toEqual([expected, []]);
    });

    test.each([
      ['one after the other', [weather(OSLO, 'Rain'), weather(ROME, 'Sun')]],
      [
        'side by side',
        [
          calls('call_0', 'weather', OSLO),
          calls('call_0', 'weather', ROME),
          gives('call_0', 'Rain'),
          gives('call_0', 'Sun'),
        ],
      ],
      [
        'as chunks',
        [
          [OSLO, ROME].map((city) => ({
            type: 'TOOL_CALL_CHUNK',
            toolCallId: 'call_0',
            toolCallName: 'weather',
            delta: JSON.stringify(city),
          })),
          [gives('call_0', 'Rain'), gives('call_0', 'Sun')],
        ],
      ],
    ])('are kept apart in one run, %s', async (_, events) => {
      const { chat } = await open(() => events);
      await chat.send('Go');
      expect(shown(chat.snapshot.messages)).toEqual(['Go', ...BOTH]);
    });

    test('run in the app each time, and are answered under the backend’s id', async () => {
      const handler = vi.fn(({ city }) => `Showing ${city}`);
      const { chat, requests } = await open(
        ({ messages }) => {
          const { role, content } = messages.at(-1);
          return role === 'user' ? calls('call_0', 'show', { city: content }) : [];
        },
        { tools: [tool('show', handler)] },
      );
      for (const city of ['Oslo', 'Rome', 'Rome']) await chat.send(city);
      expect(handler.mock.calls.map(([{ city }]) => city)).toEqual(['Oslo', 'Rome', 'Rome']);
      expect(requests[3].messages.at(-1)).toMatchObject({ toolCallId: 'call_0', content: 'Showing Rome' });
    });

    test('run once if they are replayed', async () => {
      const handler = vi.fn(() => 'ok');
      const { chat } = await open(
        (_, number) => [
          calls('c', 'dim', OSLO),
          number > 1 ? [gives('c', 'ok'), ...says(`m${number}`, 'Done.')] : [],
        ],
        { tools: [tool('dim', handler)] },
      );
      await chat.send('1');
      await chat.send('2');
      expect(shown(chat.snapshot.messages)).toEqual(['1', 'dim{"city":"Oslo"} → ok', 'Done.', '2', 'Done.']);
      expect(handler).toHaveBeenCalledOnce();
    });

    test('are kept apart in a snapshot that lists the id twice', async () => {
      const kept: object[] = [];
      const { chat } = await open(({ messages }, number) => {
        const [city, content] = number === 1 ? [OSLO, 'Rain'] : [ROME, 'Sun'];
        kept.push(
          messages.at(-1),
          { id: `a${number}`, role: 'assistant', toolCalls: [toolCall('call_0', 'weather', city)] },
          { id: `t${number}`, role: 'tool', toolCallId: 'call_0', content },
        );
        return [weather(city, content), snapshot(...kept)];
      });
      await chat.send('1');
      await chat.send('2');
      expect(shown(chat.snapshot.messages)).toEqual(['1', BOTH[0], '2', BOTH[1]]);
    });

    test('are asked about anew', async () => {
      const question = asks({ id: 'i', reason: 'tool_call', toolCallId: 'call_0' });
      const { chat } = await open(({ resume }, number) =>
        resume
          ? [calls('call_0', 'erase'), gives('call_0', `Erased ${number}`)]
          : [calls('call_0', 'erase'), question],
      );
      for (const text of ['1', '2']) {
        await chat.send(text);
        expect(chat.snapshot.interrupts[0]!.toolCallId).toBe(callsOf(chat).at(-1)!.id);
        await chat.resume('i', true);
      }
      expect(shown(chat.snapshot.messages)).toEqual(['1', 'erase{} → Erased 2', '2', 'erase{} → Erased 4']);
    });
  });

  describe('among the text of one message', () => {
    const EXPECTED = ['Go', 'First.', 'one{} → 1', 'Second.', 'two{} → 2', 'Third.'];
    const texts = (type: string) =>
      ['First.', 'Second.', 'Third.'].map((delta) => ({ type, messageId: 'm', delta }));
    const around = ([first, second, third]: unknown[], parent?: string) => [
      ...[first, calls('a', 'one', {}, parent), gives('a', '1')],
      ...[second, calls('b', 'two', {}, parent), gives('b', '2'), third],
    ];

    test.each([
      [
        'that stays open',
        [{ type: 'TEXT_MESSAGE_START', messageId: 'm' }, ...around(texts('TEXT_MESSAGE_CONTENT'), 'm')],
      ],
      ['in chunks', around(texts('TEXT_MESSAGE_CHUNK'))],
      [
        'that is opened again',
        around(
          ['First.', 'Second.', 'Third.'].map((text) => says('m', text)),
          'm',
        ),
      ],
    ])('%s show in the order in which they came', async (_, events) => {
      const { chat, requests, warned } = await open(() => events);
      await chat.send('Go');
      expect([shown(chat.snapshot.messages), warned()]).toEqual([EXPECTED, []]);
      await chat.send('More');
      expect(shown(requests[1].messages)).toEqual([...EXPECTED, 'More']);
    });

    test('keep their order when a snapshot has the message whole', async () => {
      const { chat } = await open(({ messages }) => [
        ...around(texts('TEXT_MESSAGE_CHUNK'), 'm'),
        snapshot(...messages, {
          id: 'm',
          role: 'assistant',
          content: 'First.Second.Third.',
          toolCalls: [toolCall('a', 'one'), toolCall('b', 'two')],
        }),
      ]);
      await chat.send('Go');
      expect(shown(chat.snapshot.messages)).toEqual(EXPECTED);
    });

    test('leave the app’s result at the end of the follow-up', async () => {
      const { chat, requests } = await open(
        (_, number) =>
          number === 1 ? [says('m', 'Dimming'), calls('c', 'dim', {}, 'm'), says('m', ' now.')] : [],
        { tools: [tool('dim', () => 'ok')] },
      );
      await chat.send('Go');
      expect(requests[1].messages.slice(1)).toMatchObject([
        { id: 'm', content: 'Dimming now.' },
        { role: 'tool' },
      ]);
    });
  });

  describe.each([
    ['call first', [calls('c', 'find', {}, 'a'), says('a', 'Found it.'), gives('c', 'ok')]],
    ['text first', [says('a', 'Found it.'), calls('c', 'find', {}, 'a'), gives('c', 'ok')]],
  ])('that a snapshot regroups, streamed %s,', (_, events) => {
    const [call, text] = [{ toolCalls: [toolCall('c', 'find')] }, { content: 'Found it.' }];

    test.each([
      [call, text, ['find{} → ok', 'Found it.']],
      [text, call, ['Found it.', 'find{} → ok']],
    ])('show once, and are sent once: %#', async (a, b, expected) => {
      const { chat, requests } = await open(({ messages }) => [
        events,
        snapshot(...messages, { id: 'a', role: 'assistant', ...a }, { id: 'b', role: 'assistant', ...b }),
      ]);
      await chat.send('Go');
      expect(shown(chat.snapshot.messages)).toEqual(['Go', ...expected]);
      await chat.send('More');
      expect(shown(requests[1].messages)).toEqual(['Go', ...expected, 'More']);
    });
  });
});
