import type { FinishReason, LanguageModelUsage, ModelMessage, ProviderMetadata } from 'ai';
import type { AgentEvent } from 'heddle';
import type { Traced } from '../../support/tracing.js';
import { requestTimeOf } from './deadlines.js';
import { mergeMetadata } from './provider-data.js';
import type { Reply } from './reply/reply.js';
import type { Sdk } from './sdk.js';
import type { Instructions, Settings } from './settings.js';
import { declarationsOf, type Toolbox } from './toolbox.js';
import type { Target } from './vendors/target.js';
import type { ThreadNeeds } from './vendors/vendor.js';
import { messagesFor } from './versions.js';

interface ModelRequest {
  readonly sdk: Sdk;
  readonly target: Target;
  readonly settings: Settings;
  readonly toolbox: Toolbox;
  readonly system: Instructions | undefined;
  readonly messages: ModelMessage[];
  /** The response format. */
  readonly schema: Record<string, unknown> | undefined;
  readonly needs: ThreadNeeds;
  readonly signal: AbortSignal;
  readonly traced: Traced;
}

export interface Ending {
  readonly usage: LanguageModelUsage;
  readonly finishReason: FinishReason;
  readonly rawFinishReason: string | undefined;
  readonly response: { readonly id: string; readonly modelId: string };
  readonly providerMetadata: ProviderMetadata | undefined;
}

/** Makes one request to the model, and streams its response through `reply`. It throws what the SDK gives. */
export async function* request(options: ModelRequest, reply: Reply): AsyncGenerator<AgentEvent, Ending> {
  const { sdk, target, settings, toolbox, system, messages, schema, needs, signal } = options;
  const { providerOptions: given, ...passed } = settings.passed;
  const { fullStream } = options.traced.within(() =>
    sdk.streamText({
      ...(passed as object),
      model: target.model,
      system,
      messages: messagesFor(sdk, messages),
      tools: declarationsOf(toolbox),
      providerOptions: mergeMetadata(given, target.vendor.optionsFor?.(needs, given ?? {})),
      // `Output.object` would parse the whole reply again at every token. The browser parses it once.
      output: schema && {
        ...sdk.Output.text(),
        responseFormat: Promise.resolve({ type: 'json' as const, schema }),
      },
      // The loop is ours.
      stopWhen: () => true,
      timeout: requestTimeOf(settings.owned.timeout),
      abortSignal: signal,
      // By default the SDK downloads each URL that the provider cannot, from wherever a browser points it.
      experimental_download: async (files) => files.map(() => null),
      // Errors also arrive in the stream; the default would log them twice.
      onError() {},
    }),
  );
  let ending: Ending | undefined;
  for await (const part of fullStream) {
    if (part.type === 'error') throw part.error;
    if (part.type === 'abort') throw signal.reason ?? new DOMException(part.reason, 'TimeoutError');
    if (part.type === 'finish-step') ending = part;
    yield* reply.read(part);
  }
  if (!ending) throw new Error('The stream ended without a finish.');
  yield* reply.end(ending.providerMetadata);
  return ending;
}
