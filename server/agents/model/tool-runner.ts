import type { ModelMessage } from 'ai';
import { HeddleError, type AgentEvent, type Interrupt, type Message, type RunAgentInput } from 'heddle';
import { diff, isRecord, tryParse } from '#basics';
import type { ToolCall } from '#protocol';
import { validate } from '#schema';
import { errorTypeOf, Traced } from '../../support/tracing.js';
import { Inbox } from '../inbox.js';
import { askApproval, type Decision } from './approvals.js';
import { deadline, toolTimeOf, unlessAborted } from './deadlines.js';
import { providerDataOf } from './provider-data.js';
import { answer, failed, type ToolOutcome } from './reply/results.js';
import type { ServerToolContext } from './server-tool.js';
import type { OwnedSettings } from './settings.js';
import { approvalStatusOf } from './tool-approval.js';
import type { Toolbox } from './toolbox.js';

type Emit = (event: AgentEvent) => void;
type State = ServerToolContext['state'];

/** A call, with the user's answer if they were asked. */
type Request = Pick<Decision, 'call'> & Partial<Decision>;

/** What a round of calls leaves for the user and the browser. */
export interface Unanswered {
  readonly interrupts: Interrupt[];
  readonly pendingToolCallIds: string[];
}

/** What a call has of its round. */
interface Round {
  readonly messages: ModelMessage[];
  readonly signal: AbortSignal;
  readonly emit: Emit;
  readonly afterResult: Emit;
}

interface ToolRunnerOptions {
  readonly user: string;
  readonly settings: OwnedSettings;
  readonly input: RunAgentInput;
  readonly toolbox: Toolbox;
  readonly transcript: Message[];
  readonly onError: (error: unknown) => void;
}

/** Answers the calls of one run, and holds the state that its tools share. */
export class ToolRunner {
  /** The provider's own calls that the user has approved in this run. */
  readonly approved = new Set<string>();
  #state: unknown;

  constructor(private readonly options: ToolRunnerOptions) {
    this.#state = options.input.state;
  }

  get state(): unknown {
    return this.#state;
  }

  /** Runs calls side by side, and yields their results and state changes as they come. */
  async *settle(
    requests: readonly Request[],
    messages: ModelMessage[],
    signal: AbortSignal,
  ): AsyncGenerator<AgentEvent, Unanswered> {
    const { input, transcript, toolbox } = this.options;
    const verdicts = yield* emitting(signal, (emit) =>
      Promise.all(
        requests.map(async (request) => {
          const sequel: AgentEvent[] = [];
          const afterResult: Emit = (event) => sequel.push(event);
          const verdict = await this.#attempt(request, { messages, signal, emit, afterResult }).catch(
            (error) => this.#failure(error, signal),
          );
          if (typeof verdict === 'object') emit(answer(transcript, request.call.id, verdict));
          sequel.forEach(emit);
          return verdict;
        }),
      ),
    );
    const leftTo = (whom: string): ToolCall[] =>
      requests.filter((_, index) => verdicts[index] === whom).map(({ call }) => call);
    return {
      interrupts: await Promise.all(
        leftTo('user').map((call) =>
          askApproval(input.threadId, call, toolbox.get(call.function.name)?.origin?.serverId),
        ),
      ),
      pendingToolCallIds: leftTo('browser').map(({ id }) => id),
    };
  }

  async #attempt(
    { call, approved, serverId }: Request,
    round: Round,
  ): Promise<ToolOutcome | 'user' | 'browser' | 'provider'> {
    if (approved === false) return failed('The user declined this call, so it did not run.');
    if (providerDataOf(call).approvalId) {
      if (approved) this.approved.add(call.id);
      return approved ? 'provider' : 'user';
    }
    const { toolbox, settings } = this.options;
    const { messages, signal, afterResult } = round;
    const { name, arguments: text } = call.function;
    const tool = toolbox.get(name);
    if (!tool || (approved && !tool.server && !settings.toolApproval)) {
      return failed(
        `There is no tool named "${name}". Available tools: ${[...toolbox.keys()].join(', ') || 'none'}.`,
      );
    }
    const { server, origin } = tool;
    if (approved && serverId !== origin?.serverId)
      return failed('The tool that the user approved is no longer there, so this call did not run.');
    const given = tryParse(text);
    if (!isRecord(given)) return failed(`The arguments of "${name}" must be one complete JSON object.`);

    const args = server?.schema ? await validate(server.schema, given) : { value: server ? {} : given };
    if (args.error !== undefined) return failed(`Invalid arguments for "${name}": ${args.error}`);
    const scope = { context: this.#contextOf(call, round), messages };
    const status = await approvalStatusOf(settings, { toolbox, name, origin, input: args.value, scope });
    if (status.type === 'denied')
      return failed(status.reason ?? 'This call is not allowed, so it did not run.');
    const mustAsk = status.type
      ? status.type === 'user-approval'
      : !approved && (await server?.needsApproval(args.value, scope));
    if (mustAsk && !approved) return 'user';
    if (!server) return 'browser';

    signal.throwIfAborted();
    const timed = deadline(signal, toolTimeOf(settings.timeout, name), `The tool "${name}"`);
    const context = this.#contextOf(call, { ...round, signal: timed });
    const attributes = {
      'gen_ai.tool.name': name,
      'gen_ai.tool.call.id': call.id,
      'gen_ai.tool.type': 'function',
    };
    const traced = new Traced('execute_tool', name, attributes);
    traced.setContent('gen_ai.tool.call.arguments', () => text);
    try {
      const content = await unlessAborted(
        traced.within(() => server.run(args.value, { context, messages, afterResult })),
        timed,
      );
      traced.setContent('gen_ai.tool.call.result', () => content);
      traced.end();
      return { content };
    } catch (error) {
      traced.end(errorTypeOf(error));
      throw error;
    }
  }

  #failure(error: unknown, signal: AbortSignal): ToolOutcome {
    if (error instanceof HeddleError) return failed(error.message || 'The tool failed.');
    if (!signal.aborted) this.options.onError(error);
    return failed('The tool failed with an internal error.');
  }

  #contextOf(call: ToolCall, { signal, emit }: Round): ServerToolContext {
    const { input, user } = this.options;
    const current = (): State => (this.#state ?? {}) as State;
    return {
      signal,
      user,
      threadId: input.threadId,
      toolCallId: call.id,
      get state() {
        return current();
      },
      setState: (next) => {
        // The browser would never hear of what a handler sets after its time.
        if (signal.aborted) return;
        const previous = this.#state;
        // The updater works on a copy, so that one that changes its argument still gives a delta.
        const value = typeof next === 'function' ? next(structuredClone(current())) : next;
        this.#state = JSON.parse(JSON.stringify(value ?? {}));
        if (previous == null) return emit({ type: 'STATE_SNAPSHOT', snapshot: this.#state });
        const delta = diff(previous, this.#state);
        if (delta.length) emit({ type: 'STATE_DELTA', delta });
      },
    };
  }
}

/** Yields what `work` emits until it is done. An abort ends the wait, even if a handler ignores it. */
async function* emitting<T>(
  signal: AbortSignal,
  work: (emit: Emit) => Promise<T>,
): AsyncGenerator<AgentEvent, T> {
  const inbox = new Inbox<AgentEvent>(signal);
  const result = work((event) => inbox.push(event));
  const end = (): void => inbox.end();
  result.then(end, end);
  yield* inbox;
  signal.throwIfAborted();
  return result;
}
