import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { defineServerTool, modelAgent, remoteAgent } from 'heddle/server';
import { beforeEach, expect, test } from 'vitest';
import { z } from 'zod';
import { sse } from '../../test/backends.js';
import { calls, says, startProvider } from '../../test/model-provider.js';
import { listen, startRuntime } from '../../test/runtime.js';

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
beforeEach(() => exporter.reset());

async function traceTurn(options: object, handler = () => 'Snowy') {
  const { openai } = await startProvider(calls([['weather', { city: 'Oslo' }]]), says('Take a coat'));
  const weather = defineServerTool({
    name: 'weather',
    description: 'Tells it',
    schema: z.object({ city: z.string() }),
    handler,
  });
  const { client } = await startRuntime(
    modelAgent({ model: openai, tools: [weather], onError() {} }),
    options,
  );
  await client().chat({ threadId: 't' }).send('What to wear?');
  const spans = exporter.getFinishedSpans();
  const all = JSON.stringify(spans.map(({ attributes, events, status }) => [attributes, events, status]));
  return {
    spans,
    quoted: ['What to wear', 'Oslo', 'Snowy', 'Take a coat'].filter((text) => all.includes(text)),
  };
}

test('a run has a span, with one inside it for each model request and tool, and no text', async () => {
  const { spans, quoted } = await traceTurn({});
  const chat = {
    'gen_ai.operation.name': 'chat',
    'gen_ai.provider.name': 'openai',
    'gen_ai.usage.input_tokens': 10,
  };
  expect(spans).toMatchObject([
    {
      name: expect.stringMatching(/^chat \S+$/),
      attributes: { ...chat, 'gen_ai.response.finish_reasons': ['tool-calls'] },
    },
    { name: 'execute_tool weather', attributes: { 'gen_ai.tool.name': 'weather' } },
    { attributes: chat },
    {
      name: 'invoke_agent default',
      attributes: { 'gen_ai.conversation.id': 't', 'gen_ai.usage.input_tokens': 20 },
    },
  ]);
  const { spanId } = spans[3]!.spanContext();
  expect([spans.map((each) => each.parentSpanContext?.spanId), quoted]).toEqual([
    [spanId, spanId, spanId, undefined],
    [],
  ]);
});

test('traceContent adds the text', async () => {
  expect((await traceTurn({ traceContent: true })).quoted).toHaveLength(4);
});

test('a failure has its type, and not its words', async () => {
  const { spans, quoted } = await traceTurn({}, () => {
    throw new RangeError('No Oslo');
  });
  expect([spans[1]!.attributes['error.type'], spans[1]!.status.code, quoted]).toEqual(['RangeError', 2, []]);
});

test('a remote agent gets the trace', async () => {
  let traceparent: unknown;
  const { url } = await listen((request, response) => {
    ({ traceparent } = request.headers);
    response.end(sse([{ type: 'RUN_ERROR', message: 'No', code: 'E1' }]));
  });
  await (await startRuntime(remoteAgent({ url }))).client().chat().send('Hi');
  const [span] = exporter.getFinishedSpans();
  const { traceId, spanId } = span!.spanContext();
  expect([traceparent, span!.attributes['error.type']]).toEqual([`00-${traceId}-${spanId}-01`, 'E1']);
});
