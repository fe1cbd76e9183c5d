import { defineServerTool, type RunEnd } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import {
  chunk,
  calls,
  errorBody,
  says,
  startProvider,
  writeEvents,
  type Answer,
} from '../../../test/model-provider.js';
import { talkTo } from '../../../test/providers/talk.js';
import { until } from '../../../test/runtime.js';

describe.for([false, true])('with openGenerativeUI %s', (openGenerativeUI) => {
  const tools = [defineServerTool({ name: 'look', description: 'Looks', handler: () => 'Seen' })];
  const overloaded: Answer = (response) =>
    response.writeHead(529).end(JSON.stringify(errorBody('Overloaded')));
  const hangs: Answer = (response) => writeEvents(response, [chunk({ content: 'Hal' })]);

  test.for([
    ['failed', overloaded, 20],
    ['cancelled', hangs, 20],
    ['finished', says('Done'), 30],
  ] as const)('a run that has %s counts its finished requests', async ([status, last, inputTokens]) => {
    const first = openGenerativeUI
      ? calls([['generateSandboxedUi', { html: '<p>Hi</p>' }]])
      : calls([['look', {}]]);
    const { openai } = await startProvider(first, calls([['look', {}]]), last);
    const ends: RunEnd[] = [];
    const { chat } = await talkTo(
      { model: openai, tools },
      {},
      { openGenerativeUI, onRunEnd: (end) => void ends.push(end) },
    );
    void chat.send('Look');
    if (status === 'cancelled') {
      await until(chat, ({ messages }) => messages.at(-1)?.content === 'Hal');
      chat.stop();
    }
    const total = (usage: RunEnd['usage'] = []) => usage.reduce((sum, each) => sum + each.inputTokens!, 0);
    await expect
      .poll(() => ends.map((end) => [end.status, total(end.usage)]))
      .toEqual([[status, inputTokens]]);
    await expect.poll(() => total(chat.snapshot.run?.usage)).toBe(inputTokens);
  });

  test.for([
    [{ system: 'Be brief' }, false, 1],
    [{ initialMessages: [{ id: 's', role: 'developer', content: 'Be brief' }] }, false, 1],
    [{ system: 'Be brief' }, true, 0],
    [{}, false, 0],
  ] as const)(
    '%j with allowClientSystem %s is warned of %i times',
    async ([options, allowClientSystem, times]) => {
      const { openai } = await startProvider(says('Fine'));
      const { say, warnings } = await talkTo({ model: openai, allowClientSystem }, options, {
        openGenerativeUI,
      });
      await say('One');
      await say('Two');
      expect(warnings()).toEqual(
        Array(times).fill(expect.stringMatching(/ignored.*`system`.*allowClientSystem/)),
      );
    },
  );
});
