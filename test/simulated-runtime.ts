import { Observable, type Subscriber } from 'rxjs';
import { HeddleError } from '../core/errors.js';
import { openRun } from '../core/log/open-run.js';
import { ThreadLog } from '../core/log/thread-log.js';
import { Normalizer } from '../core/protocol/normalizer.js';
import type { AgentEvent, RunAgentInput } from '../core/protocol/types.js';
import type { Backend, ThreadLink, ThreadUpdate } from '../core/transport/backend.js';

export type Fate = 'arrives' | 'isLost' | 'losesAnswer';

interface Thread {
  readonly log: ThreadLog;
  readonly events: AgentEvent[];
  run?: { readonly normalizer: Normalizer; readonly rest: object[] };
}

interface Watcher {
  readonly threadId: string;
  readonly log: ThreadLog;
  readonly subscriber: Subscriber<ThreadUpdate>;
  isReady: boolean;
}

const warn = () => {};

/** A runtime with no clock and no socket. Nothing happens until the test says which request, event or frame is next. */
export class SimulatedRuntime implements Backend {
  readonly isRemote = true;
  readonly threads = new Map<string, Thread>();
  readonly requests: ((fate: Fate) => void)[] = [];
  readonly watchers: Watcher[] = [];
  readonly #seen = new WeakMap<ThreadLog, number>();

  constructor(private readonly agent: (input: RunAgentInput) => object[]) {}

  runOnce(): never {
    throw new Error('Not simulated.');
  }

  open(threadId: string): ThreadLink {
    const log = new ThreadLog(warn);
    let starting: Promise<unknown> = Promise.resolve();
    return {
      log,
      updates$: new Observable((subscriber) => {
        const watcher = { threadId, log, subscriber, isReady: false };
        this.watchers.push(watcher);
        return () => this.watchers.splice(this.watchers.indexOf(watcher), 1);
      }),
      start: (_, request) => (starting = this.#request(() => this.#start(request))),
      stop: async (runId) => {
        await starting.catch(() => {});
        await this.#request(() => {
          const { log, run } = this.#thread(threadId);
          if (log.active?.run.id === runId) run!.normalizer.cancel();
        });
      },
    };
  }

  /** Has a thread's agent send its next events. */
  stream(threadId: string, count: number): void {
    const { run } = this.#thread(threadId);
    for (const event of run?.rest.splice(0, count) ?? []) run!.normalizer.push(event);
  }

  /** Sends a watcher the next events that it lacks, in one frame. */
  deliver(watcher: Watcher, count: number): void {
    const { log, subscriber } = watcher;
    const stored = this.#thread(watcher.threadId).events;
    const from = this.#seen.get(log) ?? 0;
    const events = stored.slice(from, from + count);
    this.#seen.set(log, from + events.length);
    for (const event of events) log.apply(event);
    if (events.length) subscriber.next({ type: 'events', events });
    if (watcher.isReady || from + events.length < stored.length) return;
    watcher.isReady = true;
    subscriber.next({ type: 'ready' });
  }

  drop(watcher: Watcher): void {
    watcher.isReady = false;
    watcher.subscriber.next({ type: 'error', error: new HeddleError('network', 'The connection dropped.') });
  }

  #thread(id: string): Thread {
    if (!this.threads.has(id)) this.threads.set(id, { log: new ThreadLog(warn), events: [] });
    return this.threads.get(id)!;
  }

  #request(serve: () => void): Promise<void> {
    return new Promise((resolve, reject) =>
      this.requests.push((fate) => {
        try {
          if (fate !== 'isLost') serve();
          if (fate !== 'arrives') throw new HeddleError('network', 'No answer came.');
          resolve();
        } catch (error) {
          reject(error);
        }
      }),
    );
  }

  #start(request: RunAgentInput): void {
    const thread = this.#thread(request.threadId);
    if (thread.log.node(request.runId)) return;
    if (thread.log.active) throw new HeddleError('thread-locked', 'Another run is going on.');
    const { opening, history, input } = openRun(thread.log, request);
    const emit = (event: AgentEvent) => {
      thread.log.apply(event);
      thread.events.push(event);
    };
    opening.forEach(emit);
    const normalizer = new Normalizer({ ...request, history, maxJsonDepth: 64, emit, warn });
    thread.run = { normalizer, rest: this.agent(input) };
  }
}
