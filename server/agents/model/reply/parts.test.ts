import { anthropic as anthropicProvider } from '@ai-sdk/anthropic';
import { openai as openaiProvider } from '@ai-sdk/openai';
import type { AgentEvent } from 'heddle';
import { describe, expect, test } from 'vitest';
import { calls, chunk, isVersion7, says, startProvider } from '../../../../test/model-provider.js';
import * as claude from '../../../../test/providers/anthropic.js';
import { candidate } from '../../../../test/providers/google.js';
import * as gpt from '../../../../test/providers/openai.js';
import { talkTo } from '../../../../test/providers/talk.js';
import { callsOf, startRuntime } from '../../../../test/runtime.js';

describe('text', () => {
  test('with citations is one message with its sources, and goes back as its blocks', async () => {
    const url = 'https://example.com/looms';
    const citation = {
      type: 'web_search_result_location',
      url,
      title: 'Looms',
      cited_text: 'Old',
      encrypted_index: 'i',
    };
    const answer = [claude.text('Looms '), claude.text('are old', [citation]), claude.text('.')];
    const { anthropic, requests } = await startProvider(
      claude.message([claude.search('srvtoolu_1'), claude.found('srvtoolu_1', url), ...answer]),
      claude.says('Fine'),
    );
    const { say, replies, reload, chat } = await talkTo({
      model: anthropic,
      tools: { web_search: anthropicProvider.tools.webSearch_20250305() },
    });
    await say('Search');
    expect(replies().map(({ content, sources }) => [content, sources])).toEqual([
      [undefined, undefined],
      ['Looms are old.', [{ url, title: 'Looms' }]],
    ]);
    expect((await reload()).messages).toEqual(chat.snapshot.messages);
    await say('Thanks');
    expect(requests[1].messages[1].content.slice(2)).toMatchObject(
      isVersion7 ? answer : answer.map(({ text }) => ({ text })),
    );
  });

  test("stays in OpenAI's separate messages", async () => {
    const { responses } = await startProvider(
      gpt.response(gpt.output('msg_1', 'Looking.'), gpt.output('msg_2', 'Found.')),
    );
    const { say, replies } = await talkTo({ model: responses });
    await say('Hi');
    expect(replies().map(({ content }) => content)).toEqual(['Looking.', 'Found.']);
  });

  test('that goes on after a call follows it on screen, and goes back in the same turn', async () => {
    const [call, end] = calls([['look', {}]]);
    const { compatible, requests } = await startProvider(
      [chunk({ content: 'One' }), call!, chunk({ content: ' two' }), end!],
      says('Done'),
    );
    const { say, replies } = await talkTo({ model: compatible });
    await say('Hi');
    expect(replies().map(({ content }) => content)).toEqual(['One', ' two', 'Done']);
    expect(requests[1].messages.slice(1)).toMatchObject([
      { role: 'assistant', content: 'One two' },
      { role: 'tool' },
    ]);
  });
});

describe('sources and files', () => {
  test('from Gemini are in the snapshot, survive a reload, and the images go back signed', async () => {
    const image = (data: string) => ({
      inlineData: { mimeType: 'image/png', data: btoa(data) },
      thoughtSignature: data,
    });
    const parts = [{ text: 'Two looms' }, image('one'), image('two')];
    const groundingMetadata = { groundingChunks: [{ web: { uri: 'https://example.com/a', title: 'A' } }] };
    const { google, requests } = await startProvider(
      candidate([{ text: 'Old' }], { groundingMetadata }),
      candidate(parts),
      candidate([{ text: 'Fine' }]),
    );
    const { say, replies, reload, chat } = await talkTo({ model: google });
    await say('How old?');
    await say('Draw');
    const file = (data: string) => [{ mediaType: 'image/png', url: `data:image/png;base64,${btoa(data)}` }];
    expect(replies()).toMatchObject([
      { content: 'Old', sources: [{ url: 'https://example.com/a', title: 'A' }] },
      { content: 'Two looms', files: file('one') },
      { content: '', files: file('two') },
    ]);
    expect((await reload()).messages).toEqual(chat.snapshot.messages);
    const before = replies();
    await say('Thanks');
    expect(requests[2].contents[3].parts).toEqual(parts);
    expect(replies()[1]).toBe(before[1]);
  });

  test('an image alone is a reply', async () => {
    const { google } = await startProvider(
      candidate([{ inlineData: { mimeType: 'image/png', data: 'AAAA' } }]),
    );
    const { say, chat, replies } = await talkTo({ model: google });
    await say('Draw');
    expect([chat.snapshot.status, replies()[0]!.files?.length]).toEqual(['idle', 1]);
  });

  test("OpenAI's final image replaces its previews", async () => {
    const during = [
      {
        type: 'response.image_generation_call.partial_image',
        partial_image_index: 0,
        partial_image_b64: 'AAAA',
      },
    ];
    const drawn = {
      type: 'image_generation_call',
      id: 'ig_1',
      status: 'completed',
      result: 'UklGRgAA',
      during,
    };
    const { responses } = await startProvider(gpt.response(gpt.reasoning('rs_1'), drawn));
    const { say, chat, replies, warnings } = await talkTo({
      model: responses,
      tools: { draw: openaiProvider.tools.imageGeneration({ partialImages: 1 }) },
    });
    await say('Draw');
    expect(callsOf(chat)).toMatchObject([{ result: { result: 'UklGRgAA' } }]);
    expect(replies().at(-1)!.files).toEqual([
      { mediaType: 'image/webp', url: 'data:image/webp;base64,UklGRgAA' },
    ]);
    expect(warnings()).toEqual([]);
  });

  test('from any agent are left out if malformed, or unsafe as a link', async () => {
    const good = { url: 'https://example.com/a.png', mediaType: 'image/png' };
    const list = [good, { ...good, url: 'javascript:alert(1)' }, { url: 5 }, null];
    const server = await startRuntime(async function* ({ threadId, runId }): AsyncGenerator<AgentEvent> {
      yield {
        type: 'TEXT_MESSAGE_CHUNK',
        messageId: 'm',
        delta: 'Hi',
        metadata: { heddle: { sources: list, files: list } },
      };
      yield { type: 'RUN_FINISHED', threadId, runId };
    });
    const chat = server.client().chat();
    await chat.send('Hi');
    expect(chat.snapshot.messages[1]).toMatchObject({ sources: [good], files: [good] });
  });
});

describe('what is for the provider alone', () => {
  test.runIf(isVersion7).for([0, 1])("OpenAI's compaction goes back in place %i", async (place) => {
    const items: any[] = [gpt.output('msg_1', 'Done')];
    items.splice(place, 0, { type: 'compaction', id: 'cmp_1', encrypted_content: 'sealed' });
    const { responses, requests } = await startProvider(gpt.response(...items));
    const { say, replies } = await talkTo({
      model: responses,
      providerOptions: { openai: { store: false } },
    });
    await say('One');
    expect(replies()).toHaveLength(1);
    await say('Two');
    expect(requests[1].input[1 + place]).toEqual(items[place]);
  });

  test.runIf(isVersion7)("an image in Gemini's reasoning goes back", async () => {
    const parts = [
      { inlineData: { mimeType: 'image/png', data: 'AAAA' }, thought: true, thoughtSignature: 's' },
      { text: 'Done' },
    ];
    const { google, requests } = await startProvider(candidate(parts));
    const { say } = await talkTo({ model: google });
    await say('One');
    await say('Two');
    expect(requests[1].contents[1].parts).toEqual(parts);
  });

  test("Claude's summary is not shown, and goes back", async () => {
    const blocks = [{ type: 'compaction', content: 'So far' }, claude.text('Done')];
    const { anthropic, requests } = await startProvider(claude.message(blocks));
    const { say } = await talkTo({ model: anthropic });
    expect(await say('One')).toBe('Done');
    await say('Two');
    expect(requests[1].messages[1].content).toEqual(blocks);
  });
});

describe('no reply at all', () => {
  test.for([
    ['google', 'UNEXPECTED_TOOL_CALL', candidate([], { finishReason: 'UNEXPECTED_TOOL_CALL' })],
    ['google', 'STOP', candidate([{ text: '' }])],
    ['anthropic', 'end_turn', claude.message([])],
    ['anthropic', 'end_turn', claude.message([claude.thinking('Hm')])],
    ['compatible', 'stop', says(' \n')],
    ['responses', 'without a reply', gpt.response(gpt.reasoning('rs_1'))],
  ] as const)('from %s fails the run, with %s', async ([name, reason, answer]) => {
    const { say, chat } = await talkTo({ model: (await startProvider(answer))[name] });
    expect(await say('Hi')).toBe('incomplete');
    expect(chat.snapshot.error!.message).toContain(reason);
  });

  test("after a tool's result is no failure", async () => {
    const { anthropic } = await startProvider(
      claude.message([claude.toolUse('toolu_1', 'look')]),
      claude.message([]),
    );
    const { say, chat } = await talkTo(
      { model: anthropic },
      { tools: [{ name: 'look', description: 'Looks', handler: () => 'Seen' }] },
    );
    await say('Look');
    expect([chat.snapshot.status, callsOf(chat)[0]!.result]).toEqual(['idle', 'Seen']);
  });
});
