import { readdirSync, readFileSync } from 'node:fs';
import { modelAgent } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import { corpusPath, hasCorpus } from '../../../test/corpus.js';
import { runAgent, startProvider, user } from '../../../test/model-provider.js';

const recorded = (name: string): any[] =>
  readFileSync(corpusPath('providers', `${name}.jsonl`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const textIn = (payloads: any[]) =>
  payloads
    .map(
      (p) => p.delta?.text ?? p.choices?.[0]?.delta.content ?? p.candidates?.[0].content.parts[0].text ?? '',
    )
    .join('');

const tools = ['weather', 'json', 'updateIssueList'].map((name) => ({ name, description: name }));
const location = 'San Francisco';

const STREAMS: [string, 'openai' | 'anthropic' | 'google' | 'compatible', Record<string, object>?][] = [
  ['anthropic-clear-thinking.1', 'anthropic'],
  ['anthropic-json-output-format.1', 'anthropic'],
  [
    'anthropic-json-tool.2',
    'anthropic',
    { json: { elements: [{ location, temperature: 58, condition: 'sunny' }] } },
  ],
  ['anthropic-text', 'anthropic'],
  ['anthropic-tool-no-args', 'anthropic', { updateIssueList: {} }],
  ['azure-model-router.1', 'openai'],
  ['deepseek-tool-call', 'compatible', { weather: { location } }],
  ['google-text', 'google'],
  ['google-tool-call-gemini3', 'google', { weather: { location } }],
  ['groq-tool-call', 'compatible', { weather: {} }],
  ['openai-text', 'openai'],
];

describe.skipIf(!hasCorpus)('recorded provider streams', () => {
  test('none is left out', () => {
    const names = [...STREAMS.map(([name]) => name), 'anthropic-refusal'];
    expect(readdirSync(corpusPath('providers')).sort()).toEqual(names.map((name) => `${name}.jsonl`).sort());
  });

  test.for(STREAMS)('%s gives its text, calls and usage', async ([name, vendor, expected = {}]) => {
    const provider = await startProvider(recorded(name));
    const { text, calls, end } = await runAgent(modelAgent({ model: provider[vendor] }), { tools });
    expect(text).toBe(textIn(recorded(name)));
    expect(calls.map((call) => [call.function.name, JSON.parse(call.function.arguments)])).toEqual(
      Object.entries(expected),
    );
    expect(end.outcome.pendingToolCallIds ?? []).toEqual(calls.map(({ id }) => id));
    expect(end.usage![0]!.outputTokens).toBeGreaterThan(0);
  });

  test('a refusal is an error, with its usage', async () => {
    const { anthropic } = await startProvider(recorded('anthropic-refusal'));
    const { end } = await runAgent(modelAgent({ model: anthropic }));
    expect(end).toMatchObject({
      type: 'RUN_ERROR',
      message: expect.stringContaining('refused'),
      usage: [{ inputTokens: 18 }],
    });
  });

  test("Anthropic's JSON tool becomes the text of a structured reply", async () => {
    const { anthropic, requests } = await startProvider(recorded('anthropic-json-tool.2'));
    const providerOptions = { anthropic: { structuredOutputMode: 'jsonTool' } };
    const { text, end } = await runAgent(modelAgent({ model: anthropic, providerOptions }), {
      tools: tools.slice(0, 1),
      forwardedProps: { heddle: { responseSchema: { type: 'object', properties: {} } } },
    });
    expect(JSON.parse(text).elements[0].location).toBe(location);
    expect(end.outcome).toEqual({ type: 'success' });
    expect(requests[0].tools.map(({ name }: any) => name)).toEqual(['weather', 'json']);
  });

  test("Anthropic's thinking goes back signed, in one turn with its text", async () => {
    const stream = recorded('anthropic-clear-thinking.1');
    const { anthropic, requests } = await startProvider(stream);
    const agent = modelAgent({ model: anthropic });
    const { messages } = await runAgent(agent);
    await runAgent(agent, { messages: [...messages, user('And then?')] });
    const thinking = stream.map((p) => p.delta?.thinking ?? '').join('');
    const { signature } = stream.find((p) => p.delta?.signature).delta;
    expect(requests[1].messages[1].content).toEqual([
      { type: 'thinking', thinking, signature },
      { type: 'text', text: '925 ÷ 5 = 185' },
    ]);
  });

  test.for(['google-text', 'google-tool-call-gemini3'])('the signature in %s goes back', async (name) => {
    const { google, requests } = await startProvider(recorded(name));
    const agent = modelAgent({ model: google });
    const { messages } = await runAgent(agent, { tools });
    await runAgent(agent, { tools, messages: [...messages, user('And then?')] });
    const [signature] = recorded(name).flatMap(
      (p) => p.candidates[0].content.parts[0].thoughtSignature ?? [],
    );
    expect(requests[1].contents[1].parts[0].thoughtSignature).toBe(signature);
  });
});
