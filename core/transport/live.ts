import { BehaviorSubject, Observable, type Subscriber } from 'rxjs';
import { HeddleError, type ErrorCode } from '../errors.js';
import { backoff } from './backoff.js';
import { connectionLost, overSse, overWebSocket, type Line } from './carriers.js';
import type { ServerFrame, Topic, TopicFrame } from './frames.js';
import type { Http } from './http.js';

/** The live connection to a runtime. It is `idle` while no thread or list is open. */
export type ConnectionStatus = 'idle' | 'connecting' | 'connected' | 'reconnecting';

interface Watcher {
  readonly topic: () => Topic;
  readonly subscriber: Subscriber<TopicFrame>;
}

const FIRST_FRAME_TIMEOUT_MS = 20_000;
/** A connection is taken for dead after this many heartbeat intervals of silence. */
const MISSED_HEARTBEATS = 2.5;

/** The one connection that carries all of a client's subscriptions, for as long as it has any. */
export class Live {
  readonly status$ = new BehaviorSubject<ConnectionStatus>('idle');
  readonly #watchers = new Map<number, Watcher>();
  #lastId = 0;
  #session?: AbortController;
  #line?: Line;

  constructor(
    private readonly http: Http,
    private readonly transport: 'websocket' | 'sse',
  ) {}

  /**
   * Follows a topic across reconnects. `topic` is read at each, so the server sends only what was missed.
   * A failed attempt to connect arrives as an `error` frame, and the subscription goes on.
   */
  watch(topic: () => Topic): Observable<TopicFrame> {
    return new Observable((subscriber) => {
      const id = ++this.#lastId;
      this.#watchers.set(id, { topic, subscriber });
      this.#line?.send?.({ type: 'subscribe', id, ...topic() });
      if (!this.#session) void this.#stayConnected((this.#session = new AbortController()).signal);
      return () => {
        this.#watchers.delete(id);
        this.#line?.send?.({ type: 'unsubscribe', id });
        // A switch of threads ends one subscription and begins another, on the same connection.
        queueMicrotask(() => this.#watchers.size || this.#disconnect());
      };
    });
  }

  #disconnect(): void {
    this.#session?.abort();
    this.#session = this.#line = undefined;
    this.#setStatus('idle');
  }

  async #stayConnected(session: AbortSignal): Promise<void> {
    this.#setStatus('connecting');
    // Subscriptions that begin together go in one request.
    await Promise.resolve();
    for (let failures = 0; !session.aborted; failures++) {
      let failure: { code: ErrorCode; message: string } = connectionLost();
      let wasReady = false;
      try {
        await this.#connect(session, () => (wasReady = true));
      } catch (error) {
        if (error instanceof HeddleError && error.code !== 'incomplete') failure = error;
      }
      if (session.aborted) return;
      this.#line = undefined;
      this.#setStatus('reconnecting');
      if (wasReady) failures = 0;
      // One drop is routine, and worth no error.
      const { code, message } = failure;
      if (failures > 1 || code !== 'network') {
        for (const { subscriber } of [...this.#watchers.values()])
          subscriber.next({ type: 'error', code, message });
      }
      await backoff(failures, session);
    }
  }

  async #connect(session: AbortSignal, onReady: () => void): Promise<void> {
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    let patience = FIRST_FRAME_TIMEOUT_MS;
    let watchdog = setTimeout(abort, patience);
    const line: Line = (this.#line = {
      signal: attempt.signal,
      subscriptions: () => [...this.#watchers].map(([id, { topic }]) => ({ id, ...topic() })),
      receive: (frame: ServerFrame) => {
        if (frame.type === 'heartbeat') patience = frame.intervalMs * MISSED_HEARTBEATS;
        clearTimeout(watchdog);
        watchdog = setTimeout(abort, patience);
        this.#setStatus('connected');
        if (frame.type === 'ready') onReady();
        if ('id' in frame) this.#watchers.get(frame.id)?.subscriber.next(frame);
      },
    });
    session.addEventListener('abort', abort);
    try {
      if (this.transport === 'sse' || !(await overWebSocket(this.http, line))) await overSse(this.http, line);
    } finally {
      clearTimeout(watchdog);
      session.removeEventListener('abort', abort);
    }
  }

  #setStatus(status: ConnectionStatus): void {
    if (status !== this.status$.value) this.status$.next(status);
  }
}
