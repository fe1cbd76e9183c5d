import { Latch } from './latch.js';
import { OUTLET_SIZE, type Outlet } from './outlet.js';

const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  // These two keep proxies from holding events back.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** An outlet that is the body of an HTTP response. It sends a comment at once, and then as a heartbeat. */
export class SseOutlet implements Outlet {
  readonly response: Response;
  readonly closed: AbortSignal;
  readonly #closer = new AbortController();
  readonly #room = new Latch();
  #controller!: ReadableStreamDefaultController<Uint8Array>;

  constructor(request: Request, keepAliveMs: number) {
    this.closed = this.#closer.signal;
    const body = new ReadableStream<Uint8Array>(
      {
        start: (controller) => void (this.#controller = controller),
        pull: () => this.#room.open(),
        cancel: () => this.#closer.abort(),
      },
      new ByteLengthQueuingStrategy({ highWaterMark: OUTLET_SIZE }),
    );
    this.response = new Response(body, { headers: HEADERS });
    const timer = setInterval(() => this.isFull || this.#write(':\n\n'), keepAliveMs).unref();
    this.closed.addEventListener('abort', () => {
      clearInterval(timer);
      this.#room.open();
    });
    this.#write(':\n\n');
    if (request.signal.aborted) this.close();
    request.signal.addEventListener('abort', () => this.close());
  }

  get isFull(): boolean {
    return !this.closed.aborted && this.#controller.desiredSize! <= 0;
  }

  async drained(): Promise<void> {
    while (this.isFull) await this.#room.wait();
  }

  send(messages: readonly string[]): void {
    this.#write(`data: ${messages.join('\n\ndata: ')}\n\n`);
  }

  close(): void {
    if (this.closed.aborted) return;
    this.#closer.abort();
    this.#controller.close();
  }

  #write(text: string): void {
    if (!this.closed.aborted) this.#controller.enqueue(Buffer.from(text));
  }
}
