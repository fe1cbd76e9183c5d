import { setTimeout as sleep } from 'node:timers/promises';
import { titleFor } from './title.js';
import { readTurn, type Model, type Reply, type Script } from './turn.js';

type Part = Awaited<ReturnType<Model['doStream']>>['stream'] extends ReadableStream<infer P> ? P : never;

/** Awaited before each token, with what the reply has written so far. */
export type Pace = (written: string) => Promise<unknown> | void;

const naturalPace: Pace = (written) => sleep(written ? 8 + Math.random() * 16 : 250);

const tokensOf = (text: string): string[] =>
  text.match(/\s*(?:[\p{L}\p{N}]{1,8}|[^\s\p{L}\p{N}]{1,4})|\s+/gu) ?? [];

/** The script's tokens are the pieces that it streams. */
const usageOf = (request: string, written: string): Extract<Part, { type: 'finish' }>['usage'] => ({
  inputTokens: {
    total: tokensOf(request).length,
    noCache: undefined,
    cacheRead: undefined,
    cacheWrite: undefined,
  },
  outputTokens: { total: tokensOf(written).length, text: undefined, reasoning: undefined },
});

async function* partsOf(
  request: string,
  { text, sources = [], files = [], calls = [] }: Reply,
  pace: Pace,
  signal?: AbortSignal,
): AsyncGenerator<Part> {
  let written = '';
  async function* stream(
    type: 'text-delta' | 'tool-input-delta',
    id: string,
    whole: string,
  ): AsyncGenerator<Part> {
    for (const delta of tokensOf(whole)) {
      await pace(written);
      signal?.throwIfAborted();
      written += delta;
      yield { type, id, delta };
    }
  }

  yield { type: 'stream-start', warnings: [] };
  for (const source of sources) yield { type: 'source', sourceType: 'url', id: source.url, ...source };
  if (text) {
    yield { type: 'text-start', id: 'text' };
    yield* stream('text-delta', 'text', text);
    yield { type: 'text-end', id: 'text' };
  }
  for (const { mediaType, content } of files) yield { type: 'file', mediaType, data: Buffer.from(content) };
  for (const { name: toolName, args } of calls) {
    const [id, input] = [`call_${crypto.randomUUID()}`, JSON.stringify(args)];
    yield { type: 'tool-input-start', id, toolName };
    yield* stream('tool-input-delta', id, input);
    yield { type: 'tool-input-end', id };
    yield { type: 'tool-call', toolCallId: id, toolName, input };
  }
  const unified = calls.length ? 'tool-calls' : 'stop';
  yield { type: 'finish', finishReason: { unified, raw: undefined }, usage: usageOf(request, written) };
}

function toStream<T>(source: AsyncIterator<T>): ReadableStream<T> {
  return new ReadableStream({
    async pull(controller) {
      const next = await source.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
}

/** An AI SDK language model that follows a script, so the demos run with no key and through the usual path. */
export const scriptedModel = (script: Script, pace: Pace = naturalPace): Model => ({
  specificationVersion: 'v3',
  provider: 'scripted',
  modelId: 'scripted',
  supportedUrls: {},
  doGenerate: () => Promise.reject(new Error('The scripted model only streams. Use streamText.')),
  async doStream(options) {
    const turn = readTurn(options);
    const title = options.tools?.length ? undefined : titleFor(turn.request);
    const parts = title
      ? partsOf(turn.request, { text: title }, () => {})
      : partsOf(turn.request, script(turn), pace, options.abortSignal);
    return { stream: toStream(parts) };
  },
});
