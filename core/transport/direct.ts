import { Observable, type Subscriber } from 'rxjs';
import type { RunTree } from '../log/run-tree.js';
import { withSystemMessage } from '../protocol/extensions.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';
import type { Backend, EventFilter, Settings, ThreadLink, ThreadUpdate } from './backend.js';
import { EVENT_STREAM, type Http } from './http.js';
import { createLog, erasurePart, foldPart, intakePart, ssePart } from './parts.js';

/** Loads all that a run takes. Any event may come of it, and none can be held back. */
const loadRunner = () =>
  Promise.all([
    intakePart.load(),
    ssePart.load(),
    foldPart.load().then(({ EVENT_PARTS }) => Promise.all(EVENT_PARTS.map((part) => part.load()))),
  ]);

/** Talks to a plain AG-UI endpoint, and does a runtime's bookkeeping in memory. */
export class DirectBackend implements Backend {
  readonly isRemote = false;
  readonly #threads = new Map<string, LocalThread>();

  constructor(
    private readonly http: Http,
    readonly settings: Settings,
  ) {
    // By the time of the first message they are there.
    loadRunner().catch(() => {});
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
  readonly log: RunTree;
  readonly #watchers = new Set<Subscriber<ThreadUpdate>>();
  readonly #erasures: EventFilter[] = [];
  #run?: AbortController;

  readonly updates$ = new Observable<ThreadUpdate>((subscriber) => {
    this.#watchers.add(subscriber);
    return () => {
      this.#watchers.delete(subscriber);
      // No server keeps the run going, so it ends with its last watcher.
      if (!this.#watchers.size) this.#run?.abort();
    };
  });

  constructor(
    private readonly backend: DirectBackend,
    private readonly keep: () => void,
  ) {
    this.log = createLog(backend.settings.warn);
  }

  async start(agentId: string, request: RunAgentInput, filters: readonly EventFilter[]): Promise<void> {
    const stopping = new AbortController();
    this.#run = stopping;
    this.keep();
    const [{ runDirectly }, { readSse }] = await loadRunner();
    if (!this.#watchers.size) stopping.abort();
    await runDirectly(request, {
      ...this.backend.settings,
      log: this.log,
      filters: [...filters, ...this.#erasures],
      signal: stopping.signal,
      readSse,
      send: (input, signal) => this.backend.runOnce(agentId, input, signal),
      append: (events) => this.#append(events),
    });
  }

  async stop(): Promise<void> {
    this.#run?.abort();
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
