import { expect, test } from 'vitest';
import { says, startProvider } from '../../../test/model-provider.js';
import { talkTo } from '../../../test/providers/talk.js';
import { lines } from '../../../test/runtime.js';

test('a model takes a turn with no message, and each later request repeats the one before', async () => {
  const provider = await startProvider(says('Welcome'), says('Hello'), says('Still there?'), says('Bye'));
  const { chat } = await talkTo({ model: provider.openai });
  await chat.runAgent();
  await chat.send('Hi');
  await chat.runAgent();
  await chat.send('Yes');
  expect(lines(chat.snapshot)).toEqual([
    'assistant: Welcome',
    'user: Hi',
    'assistant: Hello',
    'assistant: Still there?',
    'user: Yes',
    'assistant: Bye',
  ]);
  const sent: { role: string }[][] = provider.requests.map(({ messages }) => messages);
  const last = sent.at(-1)!;
  expect(
    last
      .map(({ role }) => role)
      .filter((role) => role !== 'system')
      .join(' '),
  ).toBe('user assistant user assistant user assistant user');
  for (const messages of sent) expect(last.slice(0, messages.length)).toEqual(messages);
});
