import { defineServerTool } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import { calls, says, startProvider } from '../../../../test/model-provider.js';
import * as claude from '../../../../test/providers/anthropic.js';
import { talkTo } from '../../../../test/providers/talk.js';

const count = defineServerTool({
  name: 'count',
  description: 'Counts',
  handler: (_, { setState }) => (setState({ count: 1 }), 'Counted'),
});

function expectEachToExtendTheLast(requests: any[]) {
  for (const [index, before] of requests.slice(0, -1).entries()) {
    const { system, messages } = requests[index + 1];
    expect([system, messages.slice(0, before.messages.length)]).toEqual([before.system, before.messages]);
  }
}

const lastOf = (request: any) => JSON.stringify(request.messages.at(-1)).replaceAll('\\"', '"');

describe('a change is added at the end', () => {
  test('of the state, and only once', async () => {
    const { openai, requests } = await startProvider(says('Fine'));
    const { chat, say } = await talkTo({ model: openai, prompt: 'P' }, { initialState: { tone: 'dry' } });
    await say('One');
    await say('Two');
    chat.setState({ tone: 'warm' });
    await say('Three');
    await say('Four');
    chat.setState({});
    await say('Five');
    expectEachToExtendTheLast(requests);
    expect(requests[0].messages[0].content).toContain('{"tone":"dry"}');
    expect(lastOf(requests[2])).toContain('{"tone":"warm"}');
    expect(requests[3].messages.at(-1).content).toBe('Four');
    expect(lastOf(requests[4])).toContain('\\n{}');
  });

  test('of the context, entry by entry', async () => {
    const { openai, requests } = await startProvider(says('Fine'));
    const { chat, say } = await talkTo(
      { model: openai },
      { context: [{ description: 'Manual', value: 'Long' }] },
    );
    let page = 'home';
    const remove = chat.registry.add(() => ({ context: [{ description: 'Page', value: page }] }));
    await say('One');
    page = 'cart';
    await say('Two');
    remove();
    await say('Three');
    expectEachToExtendTheLast(requests);
    expect(lastOf(requests[1])).toContain('\\n[{"description":"Page","value":"cart"}]');
    expect(lastOf(requests[2])).toMatch(/no longer holds.*\["Page"\]/);
  });

  test('of a large state, as a patch', async () => {
    const { openai, requests } = await startProvider(says('Fine'));
    const book = 'word '.repeat(1000);
    const { chat, say } = await talkTo({ model: openai }, { initialState: { book, page: 1 } });
    for (const page of [1, 2, 3, 3]) {
      chat.setState({ book, page });
      await say('Read');
    }
    expectEachToExtendTheLast(requests);
    expect(lastOf(requests[2])).toContain('[{"op":"replace","path":"/page","value":3}]');
    expect(requests[3].messages.at(-1).content).toBe('Read');
    expect(JSON.stringify(requests[3]).split(book)).toHaveLength(2);
  });

  test("of a tool's result, where a user's message may not follow one", async () => {
    const { compatible, requests } = await startProvider(calls([['count', {}]]), says('Done'));
    const { say } = await talkTo({ model: compatible, tools: [count] });
    await say('Count');
    await say('Thanks');
    expectEachToExtendTheLast(requests);
    expect(requests[1].messages.at(-1)).toMatchObject({
      role: 'tool',
      content: expect.stringMatching(/^Counted[^]*{"count":1}$/),
    });
  });

  test('unless the system prompt is to be replaced, which stores nothing', async () => {
    const { openai, requests } = await startProvider(says('Fine'));
    const context = [{ description: 'Plan', value: 'gold' }];
    const { chat, say } = await talkTo({ model: openai, contextUpdates: 'replace' }, { context });
    await say('One');
    chat.setState({ tone: 'warm' });
    await say('Two');
    expect(requests[1].messages.map(({ content }: any) => content)).toEqual([
      expect.stringMatching(/gold[^]*warm/),
      'One',
      'Fine',
      'Two',
    ]);
    expect(JSON.stringify(chat.snapshot.messages)).not.toContain('gold');
  });
});

describe("Claude's bound thinking", () => {
  const thinks = claude.message([claude.thinking('Hm'), claude.text('Done')]);
  const thoughtsIn = (request: any) => claude.blocksOf(request).filter(({ type }) => type === 'thinking');

  test('stays valid when a tool or the user sets the state', async () => {
    const counts = claude.message([claude.thinking('Count'), claude.toolUse('toolu_1', 'count')]);
    const { anthropic, requests, refused, rules } = await startProvider(counts, thinks);
    rules.push(claude.bindsThinking, claude.checksCalls);
    const { chat, say } = await talkTo({ model: anthropic, tools: [count] });
    expect(await say('Count')).toBe('Done');
    chat.setState({ count: 7 });
    expect(await say('Again')).toBe('Done');
    expect(refused).toEqual([]);
    expect(thoughtsIn(requests[2])).toHaveLength(2);
    expect([lastOf(requests[1]), lastOf(requests[2])]).toEqual([
      expect.stringContaining('{"count":1}'),
      expect.stringContaining('{"count":7}'),
    ]);
  });

  test.for([
    ['is left to the API to drop', undefined, 2],
    ['is left to the API to drop, with the given mode', { type: 'adaptive' }, 2],
    ['is dropped by us in a mode that has no such setting', { type: 'enabled', budgetTokens: 1024 }, 1],
  ] as const)('after the tools change, %s', async ([, thinking, kept]) => {
    const { anthropic, requests, refused, rules } = await startProvider(thinks);
    rules.push(claude.bindsThinking);
    const { chat, say } = await talkTo({ model: anthropic, providerOptions: { anthropic: { thinking } } });
    await say('One');
    chat.registry.add({ tools: [{ name: 'look', description: 'Looks', handler: () => 'Seen' }] });
    expect([await say('Two'), await say('Three')]).toEqual(['Done', 'Done']);
    expect(refused).toHaveLength(1);
    expect(thoughtsIn(requests[2])).toHaveLength(kept);
    expect(requests[2].thinking.type).toBe(thinking?.type);
  });
});
