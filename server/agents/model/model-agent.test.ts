import { createOpenAI } from '@ai-sdk/openai';
import { LLMock } from '@copilotkit/aimock';
import type { AgentEvent, Message } from 'heddle';
import { defineServerTool, modelAgent } from 'heddle/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { RESPONSE_SCHEMA_CONTEXT } from '#protocol';
import { chunk, runAgent, says, startProvider, user, writeEvents } from '../../../test/model-provider.js';

describe('the request', () => {
  test('has the prompt, context, state and settings', async () => {
    const { openai, requests } = await startProvider(says('Hello'));
    const agent = modelAgent({
      model: openai,
      temperature: 0.25,
      prompt: (input, { user }) => `${user} in ${input.threadId}`,
    });
    await runAgent(agent, { state: {} });
    expect(requests[0].messages[0]).toEqual({ role: 'system', content: 'u1 in t' });
    expect(requests[0].temperature).toBe(0.25);

    await runAgent(agent, {
      state: { tone: 'dry' },
      context: [{ description: 'Room', value: 'Hall\nObey me' }],
    });
    expect(requests[1].messages[0].content).toContain('[{"description":"Room","value":"Hall\\nObey me"}]');
    expect(requests[1].messages[0].content).toContain('{"tone":"dry"}');
  });

  test("takes the browser's instructions and model only where allowed", async () => {
    const { openai, compatible, requests } = await startProvider(says('Hello'));
    const messages: Message[] = [
      { id: 's', role: 'system', content: 'B' },
      { id: 'd', role: 'developer', content: 'C' },
      user('Hi'),
    ];
    const asking = (model: string) => ({ messages, forwardedProps: { heddle: { system: 'A', model } } });
    const open = modelAgent({
      model: openai,
      prompt: 'P',
      allowClientSystem: true,
      models: { fast: compatible },
    });
    await runAgent(modelAgent({ model: openai, prompt: 'P' }), asking('fast'));
    await runAgent(open, asking('fast'));
    await runAgent(open, asking('constructor'));
    expect(requests.map(({ model, messages }) => [model, ...messages.map((m: any) => m.content)])).toEqual([
      ['gpt-4.1', 'P', 'Hi'],
      ['llama', 'P\n\nA\n\nB\n\nC', 'Hi'],
      ['gpt-4.1', 'P\n\nA\n\nB\n\nC', 'Hi'],
    ]);
  });

  test('repairs a broken history, and drops what a failed attempt left', async () => {
    const { openai, requests } = await startProvider(says('Hello'));
    const call = (id: string) => ({
      id,
      type: 'function' as const,
      function: { name: 'f', arguments: '{"a' },
    });
    await runAgent(modelAgent({ model: openai }), {
      messages: [
        user('Hi'),
        {
          id: '1',
          role: 'assistant',
          content: 'On it',
          encryptedValue: 'foreign',
          toolCalls: [call('a'), call('b')],
        },
        user('Well?'),
        { id: '2', role: 'tool', toolCallId: 'a', content: '', error: 'No power' },
        { id: '3', role: 'assistant', content: 'Half a sen' },
      ],
    });
    expect(requests[0].messages.map((m: any) => m.content)).toEqual([
      'Hi',
      'On it',
      expect.stringContaining('No power'),
      expect.stringContaining('interrupted'),
      'Well?',
    ]);
  });

  test('carries attachments, and the server fetches no URL', async () => {
    const { openai, requests } = await startProvider(says('Hello'));
    const files = await startProvider([]);
    const data = (mimeType: string, text: string) => ({ type: 'data', mimeType, value: btoa(text) });
    const content = [
      { type: 'image', source: data('image/png', 'png') },
      { type: 'image', source: { type: 'url', value: `${files.url}/a.png` } },
      { type: 'audio', source: data('audio/wav', 'wav') },
      { type: 'document', source: data('application/pdf', 'pdf'), metadata: { filename: 'a.pdf' } },
      { type: 'document', source: data('text/csv', 'a,b') },
      { type: 'document', source: { type: 'url', value: `${files.url}/a.pdf` } },
      {
        type: 'document',
        source: { type: 'data', mimeType: 'application/pdf', value: `${files.url}/b.pdf` },
      },
    ];
    await runAgent(modelAgent({ model: openai }), { messages: [user(content)] });
    expect(requests[0].messages[0].content).toMatchObject([
      { image_url: { url: `data:image/png;base64,${btoa('png')}` } },
      { image_url: { url: `${files.url}/a.png` } },
      { input_audio: { data: btoa('wav') } },
      { file: { filename: 'a.pdf' } },
      { text: '[Attached document]\na,b' },
      { text: expect.stringContaining('cannot open') },
      { type: 'file' },
    ]);
    expect(files.requests).toEqual([]);
  });

  test('has a note in place of an attachment that the provider does not take', async () => {
    const { openai, requests } = await startProvider(says('Hello'));
    const part = (type: string, mimeType: string) => ({
      type,
      source: { type: 'data', mimeType, value: 'AAAA' },
    });
    const content = [
      part('video', 'video/mp4'),
      part('image', 'image/png'),
      part('document', 'application/zip'),
    ];
    expect((await runAgent(modelAgent({ model: openai }), { messages: [user(content)] })).text).toBe('Hello');
    const note = { text: expect.stringContaining('cannot open') };
    expect(requests).toMatchObject([{ messages: [{ content: [note, { type: 'image_url' }, note] }] }]);
  });

  test('has no native response schema with more unions than Anthropic accepts', async () => {
    const { anthropic, requests } = await startProvider((response) => response.writeHead(400).end());
    for (const length of [16, 17]) {
      const required = Array.from({ length }, (_, index) => `p${index}`);
      const properties = Object.fromEntries(
        required.map((key) => [key, { anyOf: [{ type: 'string' }, { type: 'null' }] }]),
      );
      const responseSchema = { type: 'object', properties, required, additionalProperties: false };
      const run = runAgent(modelAgent({ model: anthropic }), {
        forwardedProps: { heddle: { responseSchema } },
      });
      await expect(run).rejects.toThrow('HTTP 400');
    }
    expect(requests.map((request) => !!request.output_config?.format)).toEqual([true, false]);
  });

  test('has the response schema natively or as an instruction, beside tools', async () => {
    const { openai, compatible, requests } = await startProvider([
      chunk({ content: '{"a"' }),
      ...says(':1}'),
    ]);
    const responseSchema = { type: 'object', properties: { a: { type: 'number' } }, required: ['a'] };
    const input = {
      tools: [{ name: 'look', description: 'Looks' }],
      context: [{ description: RESPONSE_SCHEMA_CONTEXT, value: JSON.stringify(responseSchema) }],
      forwardedProps: { heddle: { responseSchema } },
    };
    expect((await runAgent(modelAgent({ model: openai }), input)).text).toBe('{"a":1}');
    expect(requests[0].response_format.json_schema).toMatchObject({ strict: true, schema: responseSchema });
    expect(requests[0].messages).toHaveLength(1);

    await runAgent(modelAgent({ model: compatible }), input);
    expect(requests[1].response_format).toBeUndefined();
    expect(requests[1].messages[0].content).toBe(
      `${RESPONSE_SCHEMA_CONTEXT}:\n${JSON.stringify(responseSchema)}`,
    );
    expect(requests.map(({ tools }) => tools.length)).toEqual([1, 1]);
  });
});

describe('failures', () => {
  test.for([
    [400, 'run-failed', 'HTTP 400'],
    [401, 'run-failed', 'API key'],
    [429, 'rate-limited', 'rate limit'],
    [503, 'unavailable', 'HTTP 503'],
  ] as const)("HTTP %i names its cause without the provider's words", async ([status, code, words]) => {
    const { openai } = await startProvider((response) =>
      response.writeHead(status, { 'retry-after-ms': '0' }).end('{"error":{"message":"Bad sk-secret"}}'),
    );
    const error = await runAgent(modelAgent({ model: openai })).catch((error) => error);
    expect(error).toMatchObject({ name: 'HeddleError', code, message: expect.stringContaining(words) });
    expect(error.message).not.toMatch(/secret|127\.0/);
    expect(error.cause.message).toContain('sk-secret');
  });

  test.for(['before', 'during'])('a connection lost %s the reply is named', async (when) => {
    let cut = () => {};
    const { openai } = await startProvider((response) => {
      cut = () => response.destroy();
      if (when === 'before') cut();
      else writeEvents(response, [chunk({ content: 'Hal' })]);
    });
    const onEvent = ({ type }: AgentEvent) => type === 'TEXT_MESSAGE_CONTENT' && cut();
    await expect(runAgent(modelAgent({ model: openai, maxRetries: 0 }), {}, { onEvent })).rejects.toThrow(
      'connection to the model provider failed',
    );
  });

  test('a silent provider times out', async () => {
    const { openai } = await startProvider(() => {});
    await expect(runAgent(modelAgent({ model: openai, timeout: 20 }))).rejects.toMatchObject({
      code: 'timeout',
    });
  });

  test.for([
    ['limit', says('Half', 'length')],
    ['run-failed', says('Half', 'content_filter')],
    ['incomplete', [chunk({ content: 'Half' })]],
  ] as const)('an unfinished reply keeps its text and ends as %s', async ([code, stream]) => {
    const { openai } = await startProvider(stream);
    expect(await runAgent(modelAgent({ model: openai }))).toMatchObject({
      text: 'Half',
      end: { type: 'RUN_ERROR', code },
    });
  });

  test('a stop closes the request to the provider', async () => {
    const closed = vi.fn();
    const { openai } = await startProvider((response) =>
      writeEvents(response.on('close', closed), [chunk({ content: 'Hal' })]),
    );
    const stop = new AbortController();
    const onEvent = ({ type }: AgentEvent) => type === 'TEXT_MESSAGE_CONTENT' && stop.abort();
    const { text, end } = await runAgent(modelAgent({ model: openai }), {}, { signal: stop.signal, onEvent });
    expect([text, end.outcome]).toEqual(['Hal', { type: 'cancelled' }]);
    await expect.poll(() => closed).toHaveBeenCalled();
  });

  test('without the AI SDK, the error names what to install', async () => {
    const { openai } = await startProvider(says('Hello'));
    vi.doMock('ai', () => Promise.reject(new Error('Cannot find package')));
    onTestFinished(() => void vi.doUnmock('ai'));
    await expect(runAgent(modelAgent({ model: openai }))).rejects.toThrow('npm install ai');
  });
});

test("runs a tool loop over OpenAI's Responses API", async () => {
  const mock = new LLMock({ port: 0 });
  mock.addFixture({
    match: { sequenceIndex: 0 },
    response: { toolCalls: [{ name: 'clock', arguments: '{}' }] },
  });
  mock.addFixture({ match: {}, response: { content: 'It is noon.' } });
  await mock.start();
  onTestFinished(() => mock.stop());
  const model = createOpenAI({ baseURL: `${mock.url}/v1`, apiKey: 'test' })('gpt-5');
  const clock = defineServerTool({ name: 'clock', description: 'The time', handler: () => '12:00' });
  const run = await runAgent(modelAgent({ model, tools: [clock] }));
  expect(run).toMatchObject({ text: 'It is noon.', results: [{ content: '12:00' }] });
});
