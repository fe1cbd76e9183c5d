import { nanoid } from 'nanoid';
import { toText } from '../json/values.js';
import type { AgentEvent, Interrupt, PatchOperation, RunAgentInput } from '../protocol/types.js';

/** One thing that a scripted agent does. A string is a text message. */
export type ScriptStep =
  | string
  | { readonly reasoning: string }
  /** A tool call. With a `result` it is a server's tool, and without one the app must answer it. String `args` go as they are. */
  | {
      readonly tool: string;
      readonly args?: object | string;
      readonly id?: string;
      readonly result?: unknown;
    }
  /** A component tree in the wire format, such as `[{ Card: { props: { title: 'Hi' } } }]`. */
  | { readonly ui: readonly object[] }
  | { readonly state: unknown }
  | { readonly patch: readonly PatchOperation[] }
  /** Ends the run with a question. */
  | { readonly interrupt: Interrupt }
  /** Fails the run with this message. */
  | { readonly error: string }
  /** Any AG-UI event. */
  | { readonly event: AgentEvent }
  /** Holds the run until the promise settles. */
  | { readonly wait: PromiseLike<unknown> };

/** All that a scripted agent does in one run. */
export type ScriptReply = ScriptStep | readonly ScriptStep[];

function tokensOf(text: string, size: number): string[] {
  const characters = [...text];
  return Array.from({ length: Math.ceil(characters.length / size) }, (_, i) =>
    characters.slice(i * size, (i + 1) * size).join(''),
  );
}

/** The events of a reply, with what it waits for in between. */
export function* play(
  reply: ScriptReply,
  { threadId, runId, tools = [] }: RunAgentInput,
  tokenLength: number,
): Generator<AgentEvent | PromiseLike<unknown>> {
  const isOffered = (name: string): boolean => tools.some((tool) => tool.name === name);
  // Calls belong to the message before them, as a model's do.
  let parentMessageId = nanoid();
  function* say(text: string): Generator<AgentEvent> {
    const messageId = (parentMessageId = nanoid());
    yield { type: 'TEXT_MESSAGE_START', messageId, role: 'assistant' };
    for (const delta of tokensOf(text, tokenLength)) yield { type: 'TEXT_MESSAGE_CONTENT', messageId, delta };
    yield { type: 'TEXT_MESSAGE_END', messageId };
  }

  yield { type: 'RUN_STARTED', threadId, runId };
  let open: { readonly id: string; readonly name: string }[] = [];
  for (const step of [reply].flat()) {
    if (typeof step === 'string') open = open.filter(({ name }) => isOffered(name));
    if (typeof step === 'string') yield* say(step);
    else if ('ui' in step) yield* say(JSON.stringify({ ui: step.ui }));
    else if ('state' in step) yield { type: 'STATE_SNAPSHOT', snapshot: step.state };
    else if ('patch' in step) yield { type: 'STATE_DELTA', delta: [...step.patch] };
    else if ('wait' in step) yield step.wait;
    else if ('error' in step) return yield { type: 'RUN_ERROR', message: step.error };
    else if ('interrupt' in step) {
      return yield {
        type: 'RUN_FINISHED',
        threadId,
        runId,
        outcome: { type: 'interrupt', interrupts: [step.interrupt] },
      };
    } else if ('event' in step) {
      if (step.event.type === 'RUN_FINISHED') return yield { ...step.event, threadId, runId };
      yield step.event;
      if (step.event.type === 'RUN_ERROR') return;
    } else if ('reasoning' in step) {
      const messageId = nanoid();
      yield { type: 'REASONING_MESSAGE_START', messageId, role: 'reasoning' };
      for (const delta of tokensOf(step.reasoning, tokenLength))
        yield { type: 'REASONING_MESSAGE_CONTENT', messageId, delta };
      yield { type: 'REASONING_MESSAGE_END', messageId };
    } else {
      const { tool: toolCallName, args = {}, id: toolCallId = nanoid(), result } = step;
      yield { type: 'TOOL_CALL_START', toolCallId, toolCallName, parentMessageId };
      for (const delta of tokensOf(toText(args), tokenLength))
        yield { type: 'TOOL_CALL_ARGS', toolCallId, delta };
      yield { type: 'TOOL_CALL_END', toolCallId };
      if (result === undefined) {
        open.push({ id: toolCallId, name: toolCallName });
        continue;
      }
      yield { type: 'TOOL_CALL_RESULT', messageId: nanoid(), toolCallId, content: toText(result) };
      parentMessageId = nanoid();
    }
  }
  // A reply that ends on a call waits for its result, even if the app has no such tool.
  const outcome = { type: 'success', pendingToolCallIds: open.map(({ id }) => id) } as const;
  yield {
    type: 'RUN_FINISHED',
    threadId,
    runId,
    ...(open.some(({ name }) => !isOffered(name)) && { outcome }),
  };
}
