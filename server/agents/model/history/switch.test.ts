import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { tool } from 'ai';
import type { Message } from 'heddle';
import { defineServerTool, modelAgent } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { calls, chunk, runAgent, says, startProvider, user } from '../../../../test/model-provider.js';
import * as claude from '../../../../test/providers/anthropic.js';
import { candidate } from '../../../../test/providers/google.js';
import * as gpt from '../../../../test/providers/openai.js';

const tools = [defineServerTool({ name: 'note', description: 'Notes', handler: () => 'Noted' })];

const callsWithId = (id: string, name = 'note') => [
  chunk({ tool_calls: [{ index: 0, id, type: 'function', function: { name, arguments: '{}' } }] }),
  chunk({}, 'tool_calls'),
];

async function historyWithId(id: string, name?: string) {
  const { compatible, requests } = await startProvider(callsWithId(id, name), says('Done'));
  const { messages } = await runAgent(modelAgent({ model: compatible, tools }));
  return { messages: [...messages, user('More')], own: requests[1].messages };
}

describe('the id of a call', () => {
  test.for(['functions.note:0', 'x'.repeat(200), 'вызов 1'])(
    '%s goes to its own model as it is, and to Claude as Claude allows',
    async (id) => {
      const { messages, own } = await historyWithId(id);
      expect(own.at(-1).tool_call_id).toBe(id);
      const { anthropic, requests, rules } = await startProvider(claude.says('Fine'));
      rules.push(claude.checksCalls);
      const agent = modelAgent({ model: anthropic, tools });
      const first = await runAgent(agent, { messages });
      await runAgent(agent, { messages: [...first.messages, user('And more')] });
      expect(requests[1].messages.slice(0, 5)).toEqual(requests[0].messages);
    },
  );

  test("fits OpenAI's 40 characters, and so does a name that the model made up", async () => {
    const { messages } = await historyWithId('a'.repeat(41), 'functions.note');
    const { openai, requests } = await startProvider(says('Fine'));
    await runAgent(modelAgent({ model: openai, tools }), { messages });
    const [, { tool_calls }, { tool_call_id }] = requests[0].messages;
    expect(tool_calls).toMatchObject([{ id: tool_call_id, function: { name: 'functions_note' } }]);
    expect(tool_call_id).toMatch(/^\w{1,40}$/);
  });

  test("is nine letters and digits for Mistral's models", async () => {
    const { messages } = await historyWithId('call_1');
    const { settings, requests } = await startProvider(says('Fine'));
    const model = createOpenAICompatible({ ...settings, name: 'local' })('mistral-small');
    await runAgent(modelAgent({ model, tools }), { messages });
    expect(requests[0].messages[2].tool_call_id).toMatch(/^[a-z0-9]{9}$/i);
  });

  test('is made unique where another agent repeated it', async () => {
    const { messages } = await historyWithId('call_0');
    const { anthropic, rules } = await startProvider(claude.says('Fine'));
    rules.push(claude.checksCalls);
    const twice = [...messages, ...messages.map((each): Message => ({ ...each, id: `${each.id}2` }))];
    expect((await runAgent(modelAgent({ model: anthropic, tools }), { messages: twice })).text).toBe('Fine');
  });
});

describe("another provider's own work", () => {
  async function claudeSearched() {
    const blocks = [
      claude.thinking('Secret'),
      claude.search('srvtoolu_1'),
      claude.found('srvtoolu_1'),
      claude.text('Found'),
    ];
    const { anthropic, settings } = await startProvider(claude.message(blocks));
    const web_search = createAnthropic(settings).tools.webSearch_20250305();
    return [
      ...(await runAgent(modelAgent({ model: anthropic, tools: { web_search } }))).messages,
      user('More'),
    ];
  }

  test.for([
    ['responses', gpt.response(gpt.output('msg_1', 'Fine'))],
    ['openai', says('Fine')],
    ['compatible', says('Fine')],
    ['google', candidate([{ text: 'Fine' }])],
  ] as const)("Claude's search goes to %s as text, without its thinking", async ([name, answer]) => {
    const messages = await claudeSearched();
    const provider = await startProvider(answer);
    expect((await runAgent(modelAgent({ model: provider[name] }), { messages })).text).toBe('Fine');
    const sent = JSON.stringify(provider.requests[0]);
    expect(sent).toMatch(/You used the tool web_search.*example\.com.*Found/);
    expect(sent).not.toMatch(/item_reference|tool_calls|functionCall|Secret|EEEE/);
  });

  test('is told by its id, in a thread that does not say whose it is', async () => {
    const messages = JSON.parse(JSON.stringify(await claudeSearched()), (key, value) => {
      if (key !== 'encryptedValue') return value;
      const { pieces = [], providerExecuted, ...data } = JSON.parse(value);
      const { providerOptions } = pieces.find(({ type }: any) => type === 'text') ?? data;
      return JSON.stringify({ providerOptions, providerExecuted });
    });
    const { responses, anthropic, requests } = await startProvider(
      gpt.response(gpt.output('msg_1', 'Fine')),
      claude.says('Fine'),
    );
    for (const model of [responses, anthropic]) await runAgent(modelAgent({ model }), { messages });
    expect(gpt.referencesOf(requests[0])).toEqual([]);
    expect(requests[1].messages[1].content.map(({ type }: any) => type)).toEqual([
      'thinking',
      'server_tool_use',
      'web_search_tool_result',
      'text',
    ]);
  });

  test("OpenAI's search goes to Claude as text", async () => {
    const searches = gpt.response(gpt.reasoning('rs_1'), gpt.webSearch('ws_1'), gpt.output('msg_1', 'Found'));
    const { responses, anthropic, requests } = await startProvider(searches, claude.says('Fine'));
    const { messages } = await runAgent(modelAgent({ model: responses }));
    await runAgent(modelAgent({ model: anthropic }), { messages: [...messages, user('More')] });
    expect(requests[1].messages[1].content).toEqual([
      claude.text(expect.stringContaining('web_search')),
      claude.text('Found'),
    ]);
  });
});

describe("a tool's image", () => {
  const png = btoa('a picture');
  const shoot = tool({
    inputSchema: z.object({}),
    execute: () => png,
    toModelOutput: ({ output }) => ({
      type: 'content',
      value: [
        { type: 'text', text: 'The hall' },
        { type: 'image-data', data: output, mediaType: 'image/png' },
      ],
    }),
  });

  test.for(['compatible', 'openai'] as const)('follows all the results, for %s', async (name) => {
    const provider = await startProvider(
      calls([
        ['shoot', {}],
        ['shoot', {}],
      ]),
      says('Nice'),
    );
    await runAgent(modelAgent({ model: provider[name], tools: { shoot } }));
    const result = { role: 'tool', content: 'The hall\n[The image follows these results]' };
    const shown = [{ type: 'text' }, { image_url: { url: `data:image/png;base64,${png}` } }];
    expect(provider.requests[1].messages.slice(2)).toMatchObject([
      result,
      result,
      { role: 'user', content: [...shown, ...shown] },
    ]);
  });

  test('is a note for a model that cannot see', async () => {
    const { compatible, requests, rules } = await startProvider(calls([['shoot', {}]]), says('Sorry'));
    rules.push(
      (request) => JSON.stringify(request).includes(png) && 'This model does not support image input.',
    );
    expect((await runAgent(modelAgent({ model: compatible, tools: { shoot } }))).text).toBe('Sorry');
    expect(requests[1].messages.at(-1)).toMatchObject({
      role: 'tool',
      content: expect.stringContaining('cannot open'),
    });
  });

  test('stays in the result where the API takes it there', async () => {
    const { anthropic, responses, requests } = await startProvider(
      claude.message([claude.toolUse('toolu_1', 'shoot')]),
      claude.says('Nice'),
      gpt.response(gpt.functionCall('call_1', 'shoot')),
      gpt.response(gpt.output('msg_1', 'Nice')),
    );
    for (const model of [anthropic, responses]) await runAgent(modelAgent({ model, tools: { shoot } }));
    expect(requests[1].messages.at(-1).content).toMatchObject([
      { content: [{ type: 'text' }, { source: { data: png } }] },
    ]);
    expect(requests[3].input.at(-1).output).toMatchObject([{ type: 'input_text' }, { type: 'input_image' }]);
  });
});
