import { nanoid } from 'nanoid';
import { Subject } from 'rxjs';
import { HeddleError, toHeddleError, warnOnConsole as warn } from '../../errors.js';
import { DEFAULT_LIMITS } from '../../limits.js';
import { openRun } from '../../log/open-run.js';
import { ThreadLog } from '../../log/thread-log.js';
import type { Checkpoint, MessageFeedback } from '../../log/types.js';
import { Normalizer } from '../../protocol/normalizer.js';
import type { AgentEvent, Message, RunAgentInput } from '../../protocol/types.js';
import type { Thread, Topic, TopicFrame } from '../../transport/frames.js';
import type { ScriptedAgent } from '../scripted-agent.js';

/** One thread of a scripted runtime: its log, its run, and the frames that tell a chat of both. */
export class KeptThread {
  readonly frames$ = new Subject<TopicFrame>();
  readonly #log = new ThreadLog(warn);
  readonly #events: AgentEvent[] = [];
  readonly #checkpoints: Checkpoint[] = [];
  /** How many of the events the checkpoints stand for. */
  #settled = 0;
  readonly #feedback = new Map<string, MessageFeedback>();
  #stop?: () => void;

  constructor(public summary: Thread) {}

  /** The messages of every branch. */
  get messages(): Message[] {
    return this.#checkpoints.flatMap(({ messages }) => messages);
  }

  /** Gives it a past, as one run that has ended. */
  seed(messages: readonly Message[]): void {
    const ids = { threadId: this.summary.id, runId: nanoid() };
    const { opening } = openRun(this.#log, { ...ids, messages: [...messages], tools: [], context: [] });
    for (const event of [...opening, { type: 'RUN_FINISHED', ...ids } as const]) this.#append(event);
  }

  /** Starts a run, which goes on by itself. Throws if it is refused. */
  start(agent: ScriptedAgent, request: RunAgentInput): void {
    if (this.#log.node(request.runId)) return;
    if (this.#log.active) throw new HeddleError('thread-locked', 'Another run is going on in this thread.');
    const { opening, history, input } = openRun(this.#log, request);
    const emit = (event: AgentEvent): void => this.#append(event);
    const normalizer = new Normalizer({ ...request, ...DEFAULT_LIMITS, history, emit, warn });
    const controller = new AbortController();
    this.#stop = () => {
      normalizer.cancel();
      controller.abort();
    };
    opening.forEach(emit);
    void drain(agent(input, { signal: controller.signal }), normalizer);
  }

  /** Stops the run in progress, if it is that one, and says whether it was. */
  stop(runId = this.#log.active?.run.id): boolean {
    if (!runId || runId !== this.#log.active?.run.id) return false;
    this.#stop?.();
    return true;
  }

  rate(messageId: string, feedback: MessageFeedback | undefined): void {
    if (feedback) this.#feedback.set(messageId, feedback);
    else this.#feedback.delete(messageId);
    this.frames$.next(this.#feedbackFrame());
  }

  /** What a reader lacks who has the log up to `after`. One who has none of it gets its history as checkpoints. */
  framesSince({ after }: Topic): TopicFrame[] {
    const frames: TopicFrame[] = [{ type: 'thread', thread: this.summary }];
    if (after === undefined && this.#settled)
      frames.push({ type: 'checkpoints', seq: this.#settled, checkpoints: this.#checkpoints });
    const events = this.#events.slice(after ?? this.#settled);
    if (events.length) frames.push({ type: 'events', seq: this.#events.length, events });
    return [...frames, this.#feedbackFrame()];
  }

  #feedbackFrame(): TopicFrame {
    return { type: 'feedback', feedback: [...this.#feedback] };
  }

  #append(event: AgentEvent): void {
    const log = this.#log;
    log.apply(event);
    const seq = this.#events.push(event);
    if (!log.active) {
      this.#checkpoints.push(log.checkpoint(log.headId)!);
      this.#settled = seq;
    }
    this.frames$.next({ type: 'events', seq, events: [event] });
  }
}

async function drain(events: AsyncIterable<AgentEvent>, normalizer: Normalizer): Promise<void> {
  try {
    for await (const event of events) normalizer.push(event);
    normalizer.close();
  } catch (error) {
    normalizer.fail(toHeddleError(error, 'run-failed'));
  }
}
