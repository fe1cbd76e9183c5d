import type { CallSettings, LanguageModel, LanguageModelUsage, ModelMessage, ProviderMetadata } from 'ai';
import { HeddleError, type AgentEvent } from 'heddle';
import { withoutRefusedMedia } from './content.js';
import { providerFailure, unfinishedReply } from './failures.js';
import type { Reply } from './reply.js';
import type { Sdk } from './sdk.js';
import type { Toolbox } from './toolbox.js';
import { takesResponseSchema } from './vendors.js';
import { messagesFor } from './versions.js';

/** The AI SDK's settings, such as `temperature`, `maxOutputTokens` and `providerOptions`. */
export interface ModelSettings extends Omit<CallSettings, 'abortSignal'> {
  providerOptions?: ProviderMetadata;
}

interface ModelRequest {
  readonly model: LanguageModel;
  readonly settings: ModelSettings;
  readonly system: string | undefined;
  readonly messages: ModelMessage[];
  readonly toolbox: Toolbox;
  readonly responseSchema: Record<string, unknown> | undefined;
  readonly signal: AbortSignal;
}

interface Ending {
  readonly usage: LanguageModelUsage;
  /** Set when the reply is refused or incomplete. */
  readonly problem: HeddleError | undefined;
}

/** Makes one request to the model, and streams its response through `reply`. */
export async function* request(
  sdk: Sdk,
  options: ModelRequest,
  reply: Reply,
): AsyncGenerator<AgentEvent, Ending> {
  const { model, settings, system, messages, toolbox, responseSchema: schema, signal } = options;
  if (!messages.length) throw new HeddleError('invalid', 'The model has nothing to answer. Send a message.');
  const isStructured = schema && takesResponseSchema(model, schema, toolbox.size > 0);
  try {
    const { fullStream } = sdk.streamText({
      ...settings,
      model,
      system,
      messages: messagesFor(sdk, messages),
      tools: Object.fromEntries([...toolbox].map(([name, { declaration }]) => [name, declaration])),
      // `Output.object` would parse the whole reply again at every token. The browser parses it once.
      output: isStructured
        ? { ...sdk.Output.text(), responseFormat: Promise.resolve({ type: 'json' as const, schema }) }
        : undefined,
      abortSignal: signal,
      // By default the SDK downloads each URL that the provider cannot, from wherever a browser points it.
      experimental_download: async (files) => files.map(() => null),
      // Errors also arrive in the stream; the default would log them twice.
      onError() {},
    });
    let ending: Ending | undefined;
    for await (const part of fullStream) {
      if (part.type === 'error') throw part.error;
      if (part.type === 'abort') throw signal.reason ?? new DOMException(part.reason, 'TimeoutError');
      if (part.type === 'finish-step') {
        ending = { usage: part.usage, problem: unfinishedReply(part.finishReason, part.rawFinishReason) };
      }
      yield* reply.read(part);
    }
    if (!ending) throw new Error('The stream ended without a finish.');
    yield* reply.end();
    return ending;
  } catch (error) {
    const usable = withoutRefusedMedia(messages, error);
    if (usable) return yield* request(sdk, { ...options, messages: usable }, reply);
    throw providerFailure(error);
  }
}
