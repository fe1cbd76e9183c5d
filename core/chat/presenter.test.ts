import { scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { callsOf, startRuntime, until } from '../../test/runtime.js';

test('stored arguments that were cut off show at once, and to their last digit once their reader is here', async () => {
  const { client } = await startRuntime(
    scriptedAgent([[{ tool: 'dim', args: '{"room":"hall","level":20' }, { error: 'Lost' }]]),
  );
  await client().chat({ threadId: 't' }).send('Dim');
  const chat = client().chat({ threadId: 't' });
  await until(chat, ({ status }) => status !== 'loading');
  expect(callsOf(chat)).toMatchObject([{ args: { room: 'hall' } }]);
  await expect.poll(() => callsOf(chat)[0]!.args).toEqual({ room: 'hall', level: 20 });
});
