import { HeddleError } from 'heddle';
import type { ServerFrame, Subscription, TopicFrame } from '#protocol';
import type { Operations } from '../runs/operations.js';
import { ignore } from '../support/errors.js';
import { check, topicSchema } from '../http/schemas.js';
import { compactForm } from '../threads/log/forms.js';
import { summaryOf } from '../wiring/channels.js';
import { Feed, type Reader } from './feed.js';
import type { Outlet } from './outlet.js';

const MAX_SUBSCRIPTIONS = 100;
/** The client then reconnects, and so shows again that its credentials are good. */
const MAX_AGE_MS = 30 * 60_000;

/** One client's live connection, over either carrier: its subscriptions, and its heartbeat. */
export class Connection {
  readonly #subscriptions = new Map<number, { close(): void }>();

  constructor(
    private readonly operations: Operations,
    private readonly user: string,
    private readonly outlet: Outlet,
  ) {
    if (outlet.closed.aborted) return;
    const { keepAliveMs } = operations.config;
    const heartbeat = JSON.stringify({ type: 'heartbeat', intervalMs: keepAliveMs } satisfies ServerFrame);
    const beat = setInterval(() => outlet.isFull || outlet.send([heartbeat]), keepAliveMs).unref();
    const expiry = setTimeout(() => outlet.close(), MAX_AGE_MS).unref();
    outlet.send([heartbeat]);
    outlet.closed.addEventListener('abort', () => {
      clearInterval(beat);
      clearTimeout(expiry);
      for (const id of this.#subscriptions.keys()) this.unsubscribe(id);
    });
  }

  subscribe({ id, threadId, ...place }: Subscription): void {
    if (this.outlet.closed.aborted) return;
    this.unsubscribe(id);
    try {
      check(topicSchema, { threadId });
      if (this.#subscriptions.size >= MAX_SUBSCRIPTIONS) {
        throw new HeddleError(
          'limit',
          `A client can have ${MAX_SUBSCRIPTIONS} threads and lists open. Dispose of some.`,
        );
      }
    } catch (error) {
      return this.outlet.isFull ? this.outlet.close() : this.#fail(id, error as HeddleError);
    }
    this.#subscriptions.set(
      id,
      threadId === undefined ? this.#followList(id) : this.#followThread(id, { threadId, ...place }),
    );
  }

  unsubscribe(id: number): void {
    this.#subscriptions.get(id)?.close();
    this.#subscriptions.delete(id);
  }

  #followThread(id: number, topic: Omit<Subscription, 'id'> & { readonly threadId: string }): Feed {
    // Stored JSON goes out as it is, without being parsed.
    const sendStored = (type: string, seq: number, texts: readonly string[]): void =>
      this.outlet.send([`{"id":${id},"type":"${type}","seq":${seq},"${type}":[${texts.join(',')}]}`]);
    return new Feed(this.operations, this.user, topic, this.outlet, {
      ...(topic.compact && this.#compactReader(id)),
      events: (events, seq) => sendStored('events', seq, events),
      checkpoints: (page) =>
        sendStored(
          'checkpoints',
          page.at(-1)!.seq,
          page.map(({ data }) => data),
        ),
      found: (thread) => this.#send(id, { type: 'thread', thread: summaryOf(thread) }),
      ready: () => this.#send(id, { type: 'ready' }),
      deleted: () => this.#send(id, { type: 'deleted', threadId: topic.threadId }),
      failed: (error) => this.#fail(id, error),
    });
  }

  /** What only a client that asks for the compact form is told. */
  #compactReader(id: number): Partial<Reader> {
    return {
      form: compactForm(this.operations.threads.logs, (bases) => this.#send(id, { type: 'bases', bases })),
      rewritten: (edition) => this.#send(id, { type: 'rewritten', edition }),
      feedback: (all) =>
        this.#send(id, {
          type: 'feedback',
          feedback: all.map(({ messageId, rating, comment }) => [messageId, { rating, comment }]),
        }),
      stalled: ({ code, message }) => this.#send(id, { type: 'stalled', code, message }),
    };
  }

  #followList(id: number): { close(): void } {
    let isClosed = false;
    let isBehind = false;
    // `ready` has the client fetch the list, which makes up for any number of dropped changes.
    const catchUp = async (): Promise<void> => {
      if (isBehind) return;
      isBehind = true;
      await this.outlet.drained();
      isBehind = false;
      if (!isClosed) this.#send(id, { type: 'ready' });
    };
    const subscribing = this.operations.channels.onList(this.user, (frame) => {
      if (!frame || isBehind || this.outlet.isFull) void catchUp();
      else if (!isClosed) this.outlet.send([`{"id":${id},${frame.slice(1)}`]);
    });
    subscribing.then(catchUp, (error: HeddleError) => {
      this.#fail(id, error);
      this.outlet.close();
    });
    return {
      close() {
        isClosed = true;
        subscribing.then((unsubscribe) => unsubscribe(), ignore);
      },
    };
  }

  #fail(id: number, { code, message }: HeddleError): void {
    this.#send(id, { type: 'error', code, message });
  }

  #send(id: number, frame: TopicFrame): void {
    this.outlet.send([JSON.stringify({ id, ...frame })]);
  }
}
