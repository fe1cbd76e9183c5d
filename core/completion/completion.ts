import { nanoid } from 'nanoid';
import { Observable } from 'rxjs';
import { DEFAULT_AGENT_ID, type ChatHome } from '../chat/chat.js';
import { toOffered } from '../chat/offer.js';
import { runError } from '../chat/snapshot.js';
import { internalsOf, type Client } from '../client.js';
import { HeddleError, toHeddleError } from '../errors.js';
import { createThreadId } from '../ids.js';
import { share } from '../json/diff.js';
import { isRecord, toText } from '../json/values.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';
import { toJsonSchema, validate, type DeepPartial, type Schema } from '../schema/schema.js';
import { toStrictSchema } from '../schema/strict.js';
import { Store } from '../store.js';
import type { ContextEntry } from '../tools/registry.js';
import { intakePart, ssePart } from '../transport/parts.js';
import { JsonAnswer } from './json-answer.js';

/** What to ask an agent for outside any thread, and the schema of its answer. */
export interface CompletionOptions<Value> {
  /** What the model works from. Anything but a string is sent as JSON. */
  readonly input: unknown;
  readonly schema: Schema<Value>;
  /** Default `"default"`. */
  readonly agentId?: string;
  /** An agent on a runtime heeds `system` and `model` only if its options allow it. */
  readonly system?: string;
  readonly model?: string;
  readonly context?: readonly ContextEntry[];
}

/** `value` is partial and unchecked while it streams, and has passed the schema once `complete`. */
export type CompletionSnapshot<Value> =
  | {
      readonly status: 'idle' | 'running';
      readonly value: DeepPartial<Value> | undefined;
      readonly error: undefined;
    }
  | { readonly status: 'complete'; readonly value: Value; readonly error: undefined }
  | { readonly status: 'error'; readonly value: DeepPartial<Value> | undefined; readonly error: HeddleError };

/**
 * Asks an agent for one typed value, outside any thread. Each subscription makes a request, and unsubscribing
 * cancels it, so `switchMap` gives the latest input's value. A failure is the last snapshot's `error`.
 *
 * @example
 * structuredCompletion(client, { input: 'Oslo', schema: z.object({ country: z.string() }) }).subscribe(show);
 */
export function structuredCompletion<Value>(
  client: Client,
  options: CompletionOptions<Value>,
): Observable<CompletionSnapshot<Value>> {
  return completeAt(internalsOf(client), options);
}

export function completeAt<Value>(
  home: ChatHome,
  options: CompletionOptions<Value>,
): Observable<CompletionSnapshot<Value>> {
  return new Observable((subscriber) => {
    const controller = new AbortController();
    let partial = (): unknown => undefined;
    let outcome: Partial<CompletionSnapshot<Value>> = {};
    const store = new Store(
      () =>
        ({ status: 'running', value: partial(), error: undefined, ...outcome }) as CompletionSnapshot<Value>,
    );
    store.snapshot$.subscribe(subscriber);

    const onProgress = (read: () => unknown): void => {
      partial = read;
      store.publishSoon();
    };
    void complete(home, options, controller.signal, onProgress)
      .then(
        (value) => (outcome = { status: 'complete', value: share(partial(), value) }),
        (error: unknown) => (outcome = { status: 'error', error: toHeddleError(error, 'run-failed') }),
      )
      .then(() => {
        store.publish();
        store.complete();
      });
    return () => controller.abort();
  });
}

async function complete<Value>(
  home: ChatHome,
  { input, schema, agentId = DEFAULT_AGENT_ID, system, model, context = [] }: CompletionOptions<Value>,
  signal: AbortSignal,
  onProgress: (read: () => unknown) => void,
): Promise<Value> {
  const { limits, warn } = home.settings;
  const { $defs, ...wanted } = toJsonSchema(schema);
  // Providers want an object at the root.
  const isWrapped = wanted.type !== 'object';
  const root = isWrapped ? { type: 'object', properties: { value: wanted }, required: ['value'] } : wanted;
  const responseSchema = toStrictSchema($defs ? { ...root, $defs } : root);
  const request: RunAgentInput = {
    threadId: createThreadId(),
    runId: nanoid(),
    state: {},
    messages: [{ id: nanoid(), role: 'user', content: toText(input) }],
    ...toOffered([], context, { system, model, responseSchema, ephemeral: true }),
  };

  let answer = new JsonAnswer(limits.maxJsonDepth);
  const read = (done = false): unknown => {
    const value = answer.read(done);
    return isWrapped && isRecord(value) ? value.value : value;
  };
  const emit = (event: AgentEvent): void => {
    if (event.type === 'RUN_ERROR') throw runError(event);
    // An agent may say something first, so its last message is the answer.
    if (event.type === 'TEXT_MESSAGE_START') answer = new JsonAnswer(limits.maxJsonDepth);
    if (event.type !== 'TEXT_MESSAGE_CONTENT') return;
    answer.text += event.delta;
    onProgress(read);
  };
  const [{ Normalizer }, { readSse }] = await Promise.all([intakePart.load(), ssePart.load()]);
  // StrictMode subscribes, unsubscribes and subscribes again at once, which should make one request.
  signal.throwIfAborted();
  const normalizer = new Normalizer({ ...request, ...limits, history: [], emit, warn });
  for await (const values of readSse(
    await home.backend.runOnce(agentId, request, signal),
    limits.maxEventSize,
  )) {
    for (const value of values) normalizer.push(value);
    if (normalizer.ended) break;
  }
  normalizer.close();

  const result = await validate(schema, read(true));
  if (result.error !== undefined)
    throw new HeddleError('bad-response', `The reply does not fit the schema. ${result.error}`);
  return result.value;
}
