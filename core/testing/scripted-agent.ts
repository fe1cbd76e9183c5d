import { createClient, type Client, type ClientOptions } from '../client.js';
import { HeddleError, messageOf } from '../errors.js';
import { extensionsOf } from '../protocol/extensions.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';
import { play, type ScriptReply } from './script.js';

/** One reply for each run in turn, or a function that picks the reply. */
export type Script = readonly ScriptReply[] | ((input: RunAgentInput) => ScriptReply | Promise<ScriptReply>);

/** How a scripted agent paces its replies. */
export interface ScriptedAgentOptions {
  /** Characters in each token. Default 4. */
  readonly tokenLength?: number;
  /** Holds every token until `step` or `resume` lets it go. */
  readonly paused?: boolean;
}

/** An agent with no model. It is an `Agent` for a runtime as it is, and `client()` reaches it with no network. */
export interface ScriptedAgent {
  (input: RunAgentInput, options?: { readonly signal?: AbortSignal }): AsyncIterable<AgentEvent>;
  /** What it has been asked, in order. */
  readonly requests: readonly RunAgentInput[];
  /** The agent as an AG-UI endpoint, for a client's `fetch` option. */
  readonly fetch: (url: string, init: RequestInit) => Promise<Response>;
  /** A client that talks to it. */
  client(options?: Omit<ClientOptions, 'url' | 'agentUrl' | 'fetch'>): Client;
  pause(): void;
  /** Lets that many more tokens go, and then holds again. They show with the chat's next snapshot. */
  step(tokens?: number): void;
  resume(): void;
}

/**
 * Makes an agent that follows a script.
 *
 * @example
 * const agent = scriptedAgent([{ tool: 'dim', args: { level: 20 } }, 'Done.']);
 * const chat = agent.client().chat({ tools: [dim] });
 * await chat.send('Dim the kitchen');
 */
export function scriptedAgent(
  script: Script,
  { tokenLength = 4, paused = false }: ScriptedAgentOptions = {},
): ScriptedAgent {
  if (!(tokenLength >= 1))
    throw new HeddleError('invalid', `tokenLength must be 1 or more, not ${tokenLength}.`);
  const requests: RunAgentInput[] = [];
  const waiting: (() => void)[] = [];
  let replies = 0;
  let allowance = paused ? 0 : Infinity;

  function allow(tokens: number): void {
    allowance = tokens;
    for (const wake of waiting.splice(0)) wake();
  }

  async function replyTo(input: RunAgentInput): Promise<ScriptReply> {
    const isList = typeof script !== 'function';
    // The list's next reply is for the message that the user typed over a question.
    if (isList && extensionsOf(input).messageFollows) return [];
    const number = ++replies;
    const reply = isList ? script[number - 1] : await script(input);
    return reply ?? { error: `The script has no reply for run ${number}.` };
  }

  async function* run(
    input: RunAgentInput,
    { signal }: { readonly signal?: AbortSignal } = {},
  ): AsyncGenerator<AgentEvent> {
    requests.push(input);
    const reply = await replyTo(input);
    const aborted = new Promise((resolve) => signal?.addEventListener('abort', resolve));
    for (const next of play(reply, input, tokenLength)) {
      const isToken = 'delta' in next && typeof next.delta === 'string';
      while (isToken && allowance <= 0 && !signal?.aborted)
        await Promise.race([aborted, new Promise<void>((wake) => waiting.push(wake))]);
      if (signal?.aborted) return;
      if (isToken) allowance--;
      if ('then' in next) await Promise.race([aborted, next]);
      else yield next;
    }
  }

  async function fetch(_url: string, { body, signal }: RequestInit): Promise<Response> {
    const events = run(JSON.parse(body as string) as RunAgentInput, { signal: signal ?? undefined });
    const encoder = new TextEncoder();
    const failed = (error: unknown): IteratorResult<AgentEvent> => ({
      value: { type: 'RUN_ERROR', message: messageOf(error) },
    });
    const stream = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const { done, value } = await events.next().catch(failed);
        if (done) controller.close();
        else controller.enqueue(encoder.encode(`data: ${JSON.stringify(value)}\n\n`));
      },
    });
    return new Response(stream, { headers: { 'content-type': 'text/event-stream' } });
  }

  return Object.assign(run, {
    requests,
    fetch,
    client: (options?: ClientOptions) => createClient({ ...options, agentUrl: 'scripted:', fetch }),
    pause: () => allow(0),
    step: (tokens = 1) => allow((allowance === Infinity ? 0 : allowance) + tokens),
    resume: () => allow(Infinity),
  });
}
