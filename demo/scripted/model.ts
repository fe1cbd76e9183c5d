import { setTimeout as sleep } from 'node:timers/promises';
import { titleFor } from './title.js';
import { readTurn, type Model, type Reply, type Script } from './turn.js';

type Part = Awaited<ReturnType<Model['doStream']>>['stream'] extends ReadableStream<infer P> ? P : never;

/** Awaited before each token, with what the reply has written so far. */
export type Pace = (written: string) => Promise<unknown> | void;

const naturalPace: Pace = (written) => sleep(written ? 8 + Math.random() * 16 : 250);

/** A script consumes no tokens, so it reports none. */
const NO_USAGE = {
  inputTokens: { total: undefined, noCache: undefined, cacheRead: undefined, cacheWrite: undefined },
  outputTokens: { total: undefined, text: undefined, reasoning: undefined },
};

const tokensOf = (text: string): string[] =>
  text.match(/\s*(?:[\p{L}\p{N}]{1,8}|[^\s\p{L}\p{N}]{1,4})|\s+/gu) ?? [];

async function* partsOf({ text, calls = [] }: Reply, pace: Pace, signal?: AbortSignal): AsyncGenerator<Part> {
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
  if (text) {
    yield { type: 'text-start', id: 'text' };
    yield* stream('text-delta', 'text', text);
    yield { type: 'text-end', id: 'text' };
  }
  for (const { name: toolName, args } of calls) {
    const [id, input] = [`call_${crypto.randomUUID()}`, JSON.stringify(args)];
    yield { type: 'tool-input-start', id, toolName };
    yield* stream('tool-input-delta', id, input);
    yield { type: 'tool-input-end', id };
    yield { type: 'tool-call', toolCallId: id, toolName, input };
  }
  const unified = calls.length ? 'tool-calls' : 'stop';
  yield { type: 'finish', finishReason: { unified, raw: undefined }, usage: NO_USAGE };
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
      ? partsOf({ text: title }, () => {})
      : partsOf(script(turn), pace, options.abortSignal);
    return { stream: toStream(parts) };
  },
});
