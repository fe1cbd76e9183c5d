import type { Message } from 'heddle';
import { defineServerTool, modelAgent } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import {
  calls,
  errorBody,
  runAgent,
  says,
  startProvider,
  user,
  type Rule,
} from '../../../../test/model-provider.js';
import * as claude from '../../../../test/providers/anthropic.js';
import { candidate } from '../../../../test/providers/google.js';
import * as gpt from '../../../../test/providers/openai.js';
import { attachment, talkTo } from '../../../../test/providers/talk.js';

const holds = (request: unknown, data: string) => JSON.stringify(request).includes(btoa(data));
const png = (data: string) => attachment('image', 'image/png', data);

describe('a refused attachment', () => {
  const tooHigh =
    'messages.0.content.0.image.source.base64.data: At least one of the image dimensions exceed max allowed size: 8000 pixels';

  test('goes as a note from then on, and the text is answered', async () => {
    const { anthropic, requests, refused, rules } = await startProvider(claude.says('Hello'));
    rules.push((request) => holds(request, 'a tower') && tooHigh);
    const { say, chat, warnings } = await talkTo({ model: anthropic });
    expect(await say([{ type: 'text', text: 'Look' }, png('a tower')])).toBe('Hello');
    expect(await say('Hello?')).toBe('Hello');
    expect(refused).toHaveLength(1);
    expect(requests[1].messages[0].content).toEqual([
      claude.text('Look'),
      claude.text('[An attached image that you cannot open]'),
    ]);
    expect(holds(chat.snapshot.messages[0], 'a tower')).toBe(true);
    expect(warnings()).toEqual([expect.stringContaining('attachment was replaced')]);
  });

  test.for([
    [400, 'You uploaded an unsupported image. Please make sure your image is valid.'],
    [400, 'The PDF specified was not valid.'],
    [400, 'Error while downloading https://example.com/a.'],
    [400, 'Request contains an invalid argument.'],
    [400, 'Failed to deserialize the JSON body: unknown variant `image_url`, expected `text`'],
    [404, 'No endpoints found that support image input'],
    [413, 'Request exceeds the maximum allowed number of bytes.'],
    [415, 'Unsupported'],
    [422, 'Input should be a valid string'],
    [500, 'image input is not supported - hint: you may need to provide the mmproj'],
  ] as const)('is found among good ones, at HTTP %i "%s"', async ([status, words]) => {
    const { openai, requests, rules } = await startProvider(says('Hello'));
    rules.push((request) => holds(request, 'bad') && [status, errorBody(words)]);
    const agent = modelAgent({ model: openai, maxRetries: 0 });
    const { messages } = await runAgent(agent, { messages: [user([png('an old one')])] });
    const content = [png('a large good one'), attachment('document', 'application/pdf', 'bad')];
    expect((await runAgent(agent, { messages: [...messages, user(content)] })).text).toBe('Hello');
    expect([holds(requests[1], 'an old one'), holds(requests[1], 'a large good one')]).toEqual([true, true]);
  });

  test('is refused only for that model, and old ones go too if they must', async () => {
    const { openai, compatible, requests, rules } = await startProvider(says('Hello'));
    rules.push(
      (request) => request.model === 'llama' && JSON.stringify(request).includes('image_url') && 'No images.',
    );
    let messages: Message[] = [];
    for (const model of [openai, compatible, openai])
      ({ messages } = await runAgent(modelAgent({ model }), {
        messages: [...messages, user([png('picture')])],
      }));
    expect(requests.map((request) => JSON.stringify(request).split(btoa('picture')).length - 1)).toEqual([
      1, 0, 3,
    ]);
  });

  test.for([400, 401, 429, 503])('is not blamed for an HTTP %i that has another cause', async (status) => {
    const { openai, requests, refused, rules } = await startProvider(says('Hello'));
    rules.push(() => [status, errorBody('No.')]);
    const { say, chat } = await talkTo({ model: openai });
    await say([png('picture')]);
    expect(chat.snapshot.error?.message).toContain(`HTTP ${status}`);
    expect(refused).toHaveLength(status === 400 ? 2 : 1);
    rules.length = 0;
    await chat.retry();
    expect(holds(requests[0], 'picture')).toBe(true);
  });
});

describe('a full context window', () => {
  const WINDOW = 2000;
  const tokensIn = (request: unknown) => Math.ceil(JSON.stringify(request).length / 4);
  const window =
    (refuse: (tokens: number) => ReturnType<Rule>): Rule =>
    (request) =>
      tokensIn(request) > WINDOW && refuse(tokensIn(request));
  const claudeWindow = window((tokens) => `prompt is too long: ${tokens} tokens > ${WINDOW} maximum`);
  const words = (count: number) => 'word '.repeat(count);
  const longThread = Array.from({ length: 40 }, (_, index): Message[] => [
    user(`Question ${index} ${words(60)}`),
    { id: `a${index}`, role: 'assistant', content: `Answer ${index}` },
  ]).flat();

  test.for<[number, string]>([
    [400, "This model's maximum context length is 2000 tokens. However, your messages resulted in # tokens."],
    [
      400,
      "This model's maximum context length is 2000 tokens. However, you requested # tokens (100 in the completion).",
    ],
    [400, 'Your input exceeds the context window of this model. Please adjust your input and try again.'],
    [400, 'Input tokens exceed the configured limit of 2,000 tokens.'],
    [400, 'input length and `max_tokens` exceed context limit: # + 500 > 2000'],
    [400, 'The input token count (#) exceeds the maximum number of tokens allowed (2000).'],
    [400, 'Input is too long for requested model.'],
    [400, "This model's maximum prompt length is 2000 but the request contains # tokens."],
    [400, 'Prompt contains # tokens, too large for model with 2000 maximum context length'],
    [400, 'the request exceeds the available context size, try increasing it'],
    [400, 'The decoder prompt (length #) is longer than the maximum model length of 2000.'],
    [400, 'too many tokens: total number of tokens in the prompt cannot exceed 2000 - received #.'],
    [400, 'Please reduce the length of the messages or completion.'],
    [400, 'Invalid request: Your request exceeded model token limit: 2000'],
    [400, 'Range of input length should be [1, 2000]'],
    [400, 'Prompt exceeds max length'],
    [413, '<html>Request Entity Too Large</html>'],
    [
      422,
      'Input validation error: `inputs` tokens + `max_new_tokens` must be <= 2000. Given: # `inputs` tokens',
    ],
    [429, 'Request too large for gpt-4o on tokens per min (TPM): Limit 2000, Requested #.'],
    [500, 'Trying to keep the first # tokens when context overflows.'],
  ])('loses its oldest messages at HTTP %i "%s"', async ([status, wording]) => {
    const { compatible, requests, refused, rules } = await startProvider(says('Fine'));
    rules.push(window((tokens) => [status, errorBody(wording.replace('#', `${tokens}`))]));
    const { text } = await runAgent(modelAgent({ model: compatible, prompt: 'P', maxRetries: 0 }), {
      messages: [...longThread, user('Last')],
    });
    const { messages } = requests[0];
    expect([text, messages[0].content, messages.at(-2).content, messages.at(-1).content]).toEqual([
      'Fine',
      'P',
      'Answer 39',
      'Last',
    ]);
    expect(messages[1]).toMatchObject({
      role: 'user',
      content: [{ text: expect.stringContaining('left out') }, {}],
    });
    expect(refused.length).toBeLessThanOrEqual(2);
    expect(tokensIn(requests[0])).toBeGreaterThan(WINDOW / 3);
  });

  test('is recognised in a stream that opens with the error', async () => {
    const error = {
      type: 'invalid_request_error',
      code: 'context_length_exceeded',
      message: 'No room.',
      param: 'input',
    };
    const { responses, requests } = await startProvider(
      [gpt.response()[0]!, { type: 'error', sequence_number: 1, error }],
      gpt.response(gpt.output('msg_1', 'Fine')),
    );
    const { text } = await runAgent(modelAgent({ model: responses, maxRetries: 0 }), {
      messages: [...longThread, user('Last')],
    });
    expect(text).toBe('Fine');
    expect(requests[1].input.length).toBeLessThan(requests[0].input.length);
  });

  test.for([
    [429, 'Rate limit reached on tokens per min: token limit 2000'],
    [400, 'max_tokens is too large: 9000. This model supports at most 4096 completion tokens.'],
  ] as const)('is not taken for the cause of HTTP %i "%s"', async ([status, wording]) => {
    const { openai, refused, rules } = await startProvider();
    rules.push(() => [status, errorBody(wording)]);
    const run = runAgent(modelAgent({ model: openai, maxRetries: 0 }), {
      messages: [...longThread, user('Last')],
    });
    await expect(run).rejects.toThrow(`HTTP ${status}`);
    expect(refused).toHaveLength(1);
  });

  test('is met only now and then, and the model keeps the state and its thinking', async () => {
    const { anthropic, requests, refused, rules } = await startProvider(
      claude.message([claude.thinking('Hm'), claude.text('Fine')]),
    );
    rules.push(claudeWindow, claude.bindsThinking);
    const { say, chat } = await talkTo({ model: anthropic }, { initialState: { tone: 'dry' } });
    for (let turn = 0; turn < 24; turn++) {
      if (turn === 1) chat.setState({ tone: 'warm' });
      expect(await say(words(60))).toBe('Fine');
    }
    expect(refused.length).toBeLessThanOrEqual(4);
    expect(requests.at(-1).system[0].text).toContain('{"tone":"warm"}');
    expect(chat.snapshot.messages).toHaveLength(72);
  });

  test('fails a message that cannot fit as `limit`, and answers the next', async () => {
    const { anthropic, requests, rules } = await startProvider(claude.says('Fine'));
    rules.push(claudeWindow);
    const { say } = await talkTo({ model: anthropic });
    expect([await say('I am Ann'), await say('😀'.repeat(9001)), await say('Hello?')]).toEqual([
      'Fine',
      'limit',
      'Fine',
    ]);
    const sent = JSON.stringify(requests[1].messages);
    expect(sent).toMatch(/I am Ann.*😀.*characters are left out.*Hello\?/);
    expect(sent).not.toMatch(/\\ud[89a-f]/);
  });

  test("cuts a tool's oversized result, and runs the tool once", async () => {
    const { openai, requests, rules } = await startProvider(calls([['dump', {}]]), says('Fine'));
    rules.push(claudeWindow);
    let runs = 0;
    const dump = defineServerTool({
      name: 'dump',
      description: 'Dumps',
      handler: () => `Run ${++runs} ${words(50_000)}End`,
    });
    const { say } = await talkTo({ model: openai, tools: [dump] });
    expect([await say('Dump'), await say('Thanks'), runs]).toEqual(['Fine', 'Fine', 1]);
    expect(requests[1].messages[2].content).toMatch(/^Run 1 word[^]*left out[^]*End$/);
    expect(requests[2].messages.slice(0, 3)).toEqual(requests[1].messages);
  });
});

describe("a provider's own data", () => {
  const replies = [1, 2, 3, 4].map((n) =>
    gpt.response(gpt.reasoning(`rs_${n}`), gpt.webSearch(`ws_${n}`), gpt.output(`msg_${n}`, `Reply ${n}`)),
  );

  test("goes as content once OpenAI's items have expired", async () => {
    const { responses, requests, refused, rules } = await startProvider(...replies);
    rules.push(
      gpt.stores((id) => !id.endsWith('_1')),
      gpt.needsReasoning,
    );
    const { say } = await talkTo({ model: responses });
    expect([await say('One'), await say('Two'), await say('Three')]).toEqual([
      'Reply 1',
      'Reply 2',
      'Reply 3',
    ]);
    expect(refused).toHaveLength(1);
    expect(JSON.stringify(requests[2].input)).toContain('Reply 1');
    expect(gpt.referencesOf(requests[2])).toEqual(['rs_2', 'ws_2', 'msg_2']);
  });

  test('is sent whole, with `store: false`, to an account that keeps nothing', async () => {
    const { responses, requests, refused, rules } = await startProvider(...replies);
    rules.push(gpt.stores(() => false));
    const { say } = await talkTo({ model: responses });
    for (const n of [1, 2, 3, 4]) expect(await say('More')).toBe(`Reply ${n}`);
    expect(refused).toHaveLength(2);
    expect(requests[3]).toMatchObject({
      store: false,
      input: expect.arrayContaining([expect.objectContaining({ encrypted_content: 'sealed rs_3' })]),
    });
  });

  test('is given up when Gemini refuses a signature', async () => {
    const { google, rules } = await startProvider(
      candidate([{ text: 'One', thoughtSignature: 'stale' }]),
      candidate([{ text: 'Two' }]),
    );
    const error = { code: 400, message: 'Corrupted thought signature.', status: 'INVALID_ARGUMENT' };
    rules.push((request) => JSON.stringify(request).includes('stale') && [400, { error }]);
    const { say } = await talkTo({ model: google });
    expect([await say('Hi'), await say('Hi')]).toEqual(['One', 'Two']);
  });

  test('is not blamed for an unknown model', async () => {
    const { responses, refused, rules } = await startProvider(...replies);
    const { say, chat } = await talkTo({ model: responses });
    await say('One');
    rules.push(() => [404, errorBody('The model `gpt-5` does not exist or you do not have access to it.')]);
    await say('Two');
    expect([chat.snapshot.error?.message, refused.length]).toEqual([
      expect.stringContaining('does not know the model'),
      1,
    ]);
  });
});
