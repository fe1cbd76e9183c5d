import { record, replay, scriptedAgent } from 'heddle/testing';
import { expect, test } from 'vitest';
import { lines, startRuntime } from '../../test/runtime.js';

const tools = [{ name: 'find', description: 'Find', handler: () => 'found' }];

test('a recording of a chat, or a runtime’s export, replays with no server', async () => {
  const { client, runtime } = await startRuntime(
    scriptedAgent([
      [{ reasoning: 'Hmm' }, { tool: 'find' }],
      [{ state: { n: 1 } }, 'Done'],
    ]),
  );
  const chat = client().chat({ tools });
  const recordings = [record(chat)];
  await chat.send('Go');
  for await (const thread of runtime.exportThreads('ann')) recordings.push(thread);
  expect(recordings).toHaveLength(2);

  for (const recording of recordings) {
    const again = replay(JSON.parse(JSON.stringify(recording)))
      .client()
      .chat({ tools });
    await again.send('Go');
    expect([lines(again.snapshot), again.snapshot.state]).toEqual([
      ['user: Go', 'reasoning: Hmm', 'assistant: ', 'tool: found', 'assistant: Done'],
      { n: 1 },
    ]);
  }
});

test('a script that runs out, or throws, fails the run and says why', async () => {
  const empty = scriptedAgent([]).client().chat();
  const broken = scriptedAgent(() => Promise.reject(new Error('Oops')))
    .client()
    .chat();
  await Promise.all([empty.send('Hi'), broken.send('Hi')]);
  expect([empty.snapshot.error?.message, broken.snapshot.error?.message]).toEqual([
    'The script has no reply for run 1.',
    'Oops',
  ]);
});
