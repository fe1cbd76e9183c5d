import { Observable, type Subscriber } from 'rxjs';
import { toHeddleError } from '../errors.js';
import { roomForEchoes } from '../limits.js';
import { ThreadLog } from '../log/thread-log.js';
import { withSystemMessage, withoutSystemMessage } from '../protocol/extensions.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';
import type { Backend, EventFilter, Settings, ThreadLink, ThreadUpdate } from './backend.js';
import { EVENT_STREAM, type Http } from './http.js';
import { erasurePart, intakePart, ssePart } from './parts.js';

/** Talks to a plain AG-UI endpoint, and does a runtime's bookkeeping in memory. */
export class DirectBackend implements Backend {
  readonly isRemote = false;
  readonly #threads = new Map<string, LocalThread>();

  constructor(
    private readonly http: Http,
    readonly settings: Settings,
  ) {
    // By the time of the first message they are there.
    for (const part of [intakePart, ssePart]) part.load().catch(() => {});
  }

  open(threadId: string): ThreadLink {
    // A thread is kept from its first run on, so those that were only looked at cost nothing.
    const thread =
      this.#threads.get(threadId) ?? new LocalThread(this, () => this.#threads.set(threadId, thread));
    return thread;
  }

  runOnce(_agentId: string, input: RunAgentInput, signal: AbortSignal): Promise<Response> {
    return this.http.request('', { body: withSystemMessage(input), accept: EVENT_STREAM, signal });
  }
}

class LocalThread implements ThreadLink {
  readonly log: ThreadLog;
  readonly #watchers = new Set<Subscriber<ThreadUpdate>>();
  readonly #erasures: EventFilter[] = [];
  #stop?: () => void;

  readonly updates$ = new Observable<ThreadUpdate>((subscriber) => {
    this.#watchers.add(subscriber);
    return () => {
      this.#watchers.delete(subscriber);
      // No server keeps the run going, so it ends with its last watcher.
      if (!this.#watchers.size) this.#stop?.();
    };
  });

  constructor(
    private readonly backend: DirectBackend,
    private readonly keep: () => void,
  ) {
    this.log = new ThreadLog(backend.settings.warn);
  }

  async start(agentId: string, request: RunAgentInput, given: readonly EventFilter[]): Promise<void> {
    const filters = [...given, ...this.#erasures];
    const { limits, warn } = this.backend.settings;
    let wasStopped = false;
    this.#stop = () => (wasStopped = true);
    this.keep();
    const [{ openRun, Normalizer, RunJoiner }, { readSse }] = await Promise.all([
      intakePart.load(),
      ssePart.load(),
    ]);
    const { opening, history, input, ending } = openRun(this.log, request);
    if (ending) {
      this.#stop = undefined;
      return this.#append([...opening, ending]);
    }
    const connection = new AbortController();
    // The run enters the log with its first event, so a refused request leaves no trace and can be sent again.
    let pending = [...opening];
    const emit = (event: AgentEvent): void => {
      if (!filters.length) return void pending.push(withoutSystemMessage(event));
      let events: readonly AgentEvent[] = [withoutSystemMessage(event)];
      for (const filter of filters) events = events.flatMap(filter);
      pending.push(...events);
    };
    const normalizer = new Normalizer({ ...request, ...limits, history, emit, warn });
    const flush = (): void => {
      const events = pending;
      pending = [];
      if (normalizer.ended && this.#stop === stop) this.#stop = undefined;
      if (events.length) this.#append(events);
    };
    const stop = (this.#stop = () => {
      connection.abort();
      normalizer.cancel();
      flush();
    });
    if (wasStopped || !this.#watchers.size) return stop();

    try {
      const response = await this.backend.runOnce(agentId, input, connection.signal);
      const hasFiles = history.some(({ content }) => Array.isArray(content));
      const batches = readSse(
        response,
        limits.maxEventSize,
        roomForEchoes(hasFiles ? JSON.stringify(input) : ''),
      );
      const runs = new RunJoiner(request.runId, (event) => normalizer.push(event), batches.close);
      try {
        for await (const values of batches) {
          for (const value of values) runs.push(value);
          flush();
          if (normalizer.ended) return;
        }
      } finally {
        runs.end();
      }
      normalizer.close();
    } catch (error) {
      if (!normalizer.ended && !this.log.node(request.runId)) {
        this.#stop = undefined;
        throw error;
      }
      normalizer.fail(toHeddleError(error, 'run-failed'));
    }
    flush();
  }

  async stop(): Promise<void> {
    this.#stop?.();
  }

  async erase(messageId: string): Promise<void> {
    const { eraseLocally } = await erasurePart.load();
    this.#erasures.push(eraseLocally(this.log, messageId));
    this.#tell({ type: 'rewritten' });
    this.#tell({ type: 'ready' });
  }

  #tell(update: ThreadUpdate): void {
    for (const watcher of this.#watchers) watcher.next(update);
  }

  #append(events: readonly AgentEvent[]): void {
    for (const event of events) this.log.apply(event);
    this.#tell({ type: 'events', events });
  }
}
