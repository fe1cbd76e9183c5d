import { describe, expect, test } from 'vitest';
import { callsOf, lines } from '../../test/runtime.js';
import { asks, calls, gives, routes, says, snapshot } from '../../test/wire.js';

const data = (mimeType: string) => ({ type: 'data' as const, value: 'AAAA', mimeType });
const PHOTO = { type: 'image' as const, source: data('image/png'), metadata: { filename: 'cat.png' } };
const BILL = {
  type: 'document' as const,
  source: data('application/pdf'),
  metadata: { filename: 'bill.pdf' },
};
const LOOK = { type: 'text' as const, text: 'Look' };

describe.each(routes)('content through $name', ({ open }) => {
  test.each([
    ['as binary', PHOTO, [LOOK, { type: 'binary', mimeType: 'image/png', data: 'AAAA' }], undefined],
    ['as an image with no name', BILL, [LOOK, { type: 'image', source: data('image/png') }], undefined],
    ['as its text alone', BILL, 'Look', undefined],
    ['under another id', BILL, [LOOK, { type: 'image', source: data('image/png') }], 'renamed'],
  ])('keeps an attachment that a snapshot echoes %s', async (_, file, content, id) => {
    const { chat, requests } = await open(({ messages }) => [
      snapshot({ ...messages[0], content, id: id ?? messages[0].id }),
      says('m', 'Nice.'),
    ]);
    await chat.send([LOOK, file]);
    expect(chat.snapshot.messages[0]!.content).toEqual([LOOK, file]);
    await chat.send('More');
    expect(requests[1].messages[0].content).toEqual([LOOK, file]);
  });

  test.each([
    [{ type: 'binary', mimeType: 'image/png', data: 'AAAA', filename: 'cat.png' }, PHOTO],
    [{ type: 'binary', mimeType: 'application/pdf', data: 'AAAA', filename: 'bill.pdf' }, BILL],
    [
      { type: 'binary', mimeType: 'audio/ogg', url: 'https://example.com/a' },
      { type: 'audio', source: { type: 'url', value: 'https://example.com/a', mimeType: 'audio/ogg' } },
    ],
    [
      { type: 'image_url', image_url: { url: 'data:image/png;base64,AAAA' } },
      { type: 'image', source: data('image/png') },
    ],
    [
      { type: 'image', mimeType: 'image/png', data: 'AAAA' },
      { type: 'image', source: data('image/png') },
    ],
  ])('reads %j as typed media', async (part, typed) => {
    const { chat } = await open(({ messages }) => [
      snapshot({ id: 'old', role: 'user', content: [LOOK, part] }, ...messages),
      calls('c', 'draw'),
      gives('c', [LOOK, part]),
    ]);
    await chat.send('Hi');
    expect([chat.snapshot.messages[0]!.content, callsOf(chat)[0]!.result]).toEqual([
      [LOOK, typed],
      [LOOK, typed],
    ]);
  });

  test('sends a binary part as typed media', async () => {
    const { chat, requests } = await open(() => says('m', 'Nice.'));
    await chat.send([{ type: 'binary', mimeType: 'image/png', data: 'AAAA', filename: 'cat.png' } as never]);
    expect(requests[0].messages[0].content).toEqual([PHOTO]);
  });

  test('keeps a tool’s list of data whole', async () => {
    const rows = [
      { type: 'flight', source: 'OSL' },
      { type: 'train', id: 'x' },
    ];
    const { chat } = await open(() => [calls('c', 'find'), gives('c', rows)]);
    await chat.send('Hi');
    expect(callsOf(chat)[0]!.result).toEqual(rows);
  });

  test('turns retired thinking events into reasoning', async () => {
    const thinks = (delta: string) =>
      ['START', 'TEXT_MESSAGE_START', 'TEXT_MESSAGE_CONTENT', 'TEXT_MESSAGE_END', 'END'].map((step) => ({
        type: `THINKING_${step}`,
        ...(step.endsWith('CONTENT') && { delta }),
      }));
    const { chat, warned } = await open(() => [thinks('Hmm.'), thinks('Aha.'), says('m', 'Yes.')]);
    await chat.send('Hi');
    expect(lines(chat.snapshot)).toEqual([
      'user: Hi',
      'reasoning: Hmm.',
      'reasoning: Aha.',
      'assistant: Yes.',
    ]);
    expect(warned()).toEqual([expect.stringContaining('THINKING_START')]);
  });

  test.each([
    [[{ type: 'text', text: 'Hello.' }]],
    [
      [
        { type: 'thinking', thinking: 'Hm' },
        { type: 'text', text: 'Hel' },
        'lo.',
        { type: 'tool_use', id: 'c' },
      ],
    ],
    [{ type: 'text', text: 'Hello.' }],
  ])('reads the words of a reply that is %j', async (content) => {
    const { chat } = await open(({ messages }) => [
      snapshot(...messages, { id: 'a', role: 'assistant', content }),
      says('b', content),
    ]);
    await chat.send('Hi');
    expect(lines(chat.snapshot)).toEqual(['user: Hi', 'assistant: Hello.', 'assistant: Hello.']);
  });

  test('reads the words of a failure and of a question', async () => {
    const { chat } = await open((_, number) => [
      number === 1
        ? { type: 'RUN_ERROR', message: { error: { message: 'Quota spent' } } }
        : asks({ id: 'i', reason: 'input', message: { text: 'Sure?' } }),
    ]);
    await chat.send('Hi');
    expect(chat.snapshot.error?.message).toBe('Quota spent');
    await chat.retry();
    expect(chat.snapshot.interrupts[0]!.message).toBe('Sure?');
  });

  const circular: any = {};
  circular.self = circular;

  test.each([
    [{ code: 402, message: 'Card declined' }, 'Card declined'],
    [{ status: 500, error: { detail: 'Out of stock' } }, '500: Out of stock'],
    [{ code: 402 }, '{"code":402}'],
    [Object.assign(new Error(), { message: { text: 'Nested' } }), 'Nested'],
    [Object.assign(Object.create(null), { a: 1 }), '{"a":1}'],
    [[{ message: 'Too short' }, { message: 'Too old' }], 'Too short\nToo old'],
    [circular, 'A value that cannot be shown.'],
  ])('tells the agent the words of what a handler rejects with: %#', async (reason, error) => {
    const tools = [{ name: 'pay', description: '', handler: () => Promise.reject(reason) }];
    const { chat, requests } = await open((_, number) => (number === 1 ? calls('c', 'pay') : []), { tools });
    await chat.send('Hi');
    expect(requests[1].messages.at(-1)).toMatchObject({ content: error, error });
  });

  test('drops an unknown patch operation alone', async () => {
    const patch = [
      { op: 'increment', path: '/n' },
      { op: 'replace', path: '/n', value: 5 },
    ];
    const activity = { messageId: 'a', activityType: 'count' };
    const { chat, warned } = await open(
      () => [
        { type: 'STATE_DELTA', delta: patch },
        { type: 'ACTIVITY_SNAPSHOT', ...activity, content: { n: 1 } },
        { type: 'ACTIVITY_DELTA', ...activity, patch },
      ],
      { initialState: { n: 1 } },
    );
    await chat.send('Hi');
    expect([chat.snapshot.state, chat.snapshot.messages[1]!.content]).toEqual([{ n: 5 }, { n: 5 }]);
    expect(warned()).toEqual([expect.stringContaining('/delta/0'), expect.stringContaining('/patch/0')]);
  });
});
