import { nanoid } from 'nanoid';
import { Observable } from 'rxjs';
import { DEFAULT_AGENT_ID, type ChatHome } from '../chat/chat.js';
import { toOffered } from '../chat/offer.js';
import { runError } from '../chat/snapshot.js';
import { toHeddleError, type HeddleError } from '../errors.js';
import { createThreadId } from '../ids.js';
import { share } from '../json/diff.js';
import { toText } from '../json/values.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';
import type { DeepPartial } from '../schema/schema.js';
import { Store } from '../store.js';
import type { ContextEntry } from '../tools/registry.js';
import { intakePart, ssePart } from '../transport/parts.js';

/** What to ask an agent for, outside any thread. */
export interface TextCompletionOptions {
  /** What the model works from. Anything but a string is sent as JSON. */
  readonly input: unknown;
  /** Default `"default"`. */
  readonly agentId?: string;
  /** An agent on a runtime heeds `system` and `model` only if its options allow it. */
  readonly system?: string;
  readonly model?: string;
  readonly context?: readonly ContextEntry[];
}

/** `value` is partial and unchecked while it streams, and has passed any schema once `complete`. */
export type CompletionSnapshot<Value> =
  | {
      readonly status: 'idle' | 'running';
      readonly value: DeepPartial<Value> | undefined;
      readonly error: undefined;
    }
  | { readonly status: 'complete'; readonly value: Value; readonly error: undefined }
  | { readonly status: 'error'; readonly value: DeepPartial<Value> | undefined; readonly error: HeddleError };

/** Reads one message as it grows. It takes the whole text so far, and may throw once that is `done`. */
export type AnswerReader = (text: string, done: boolean) => unknown;

/** The form of a completion's answer: how it is asked for, and how it is read. */
export interface Format<Value> {
  responseSchema?(): Record<string, unknown> | undefined;
  compilePrompt?(system: string): string;
  createReader(maxJsonDepth: number): AnswerReader;
  /** Turns what was read from a whole answer into the value, or throws. */
  accept(answer: unknown): Value | Promise<Value>;
}

/** Each subscription makes a request, and unsubscribing cancels it. */
export function completeAt<Value>(
  home: ChatHome,
  options: TextCompletionOptions,
  format: Format<Value>,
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
    void complete(home, options, format, controller.signal, onProgress)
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
  { input, agentId = DEFAULT_AGENT_ID, system, model, context = [] }: TextCompletionOptions,
  format: Format<Value>,
  signal: AbortSignal,
  onProgress: (read: () => unknown) => void,
): Promise<Value> {
  const { limits, warn } = home.settings;
  const request: RunAgentInput = {
    threadId: createThreadId(),
    runId: nanoid(),
    state: {},
    messages: [{ id: nanoid(), role: 'user', content: toText(input) }],
    ...toOffered([], context, {
      system: system && (format.compilePrompt?.(system) ?? system),
      model,
      responseSchema: format.responseSchema?.(),
      ephemeral: true,
    }),
  };

  let text = '';
  let read = format.createReader(limits.maxJsonDepth);
  const emit = (event: AgentEvent): void => {
    if (event.type === 'RUN_ERROR') throw runError(event);
    // An agent may say something first, so its last message is the answer.
    if (event.type === 'TEXT_MESSAGE_START') [text, read] = ['', format.createReader(limits.maxJsonDepth)];
    if (event.type !== 'TEXT_MESSAGE_CONTENT') return;
    text += event.delta;
    onProgress(() => read(text, false));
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
  return format.accept(read(text, true));
}
