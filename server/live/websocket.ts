import type { WebSocket } from 'ws';
import { isRecord, tryParse } from '#basics';
import type { Operations } from '../runs/operations.js';
import { ignore } from '../support/errors.js';
import { clientFrameSchema } from '../http/schemas.js';
import { Connection } from './connection.js';
import { Latch } from './latch.js';
import { OUTLET_SIZE, type Outlet } from './outlet.js';
import { redeemTicket } from './tickets.js';

const FRAME_TYPES: unknown[] = clientFrameSchema.options.map(({ shape }) => shape.type.value);
const AUTH_TIMEOUT_MS = 10_000;
const POLICY_VIOLATION = 1008;

class SocketOutlet implements Outlet {
  readonly closed: AbortSignal;
  readonly #closer = new AbortController();
  readonly #room = new Latch();

  constructor(private readonly socket: WebSocket) {
    this.closed = this.#closer.signal;
    socket.on('close', () => this.close());
  }

  get isFull(): boolean {
    return !this.closed.aborted && this.socket.bufferedAmount > OUTLET_SIZE;
  }

  async drained(): Promise<void> {
    while (this.isFull) await this.#room.wait();
  }

  send(messages: readonly string[]): void {
    for (const message of messages) this.socket.send(message, this.#sent);
  }

  close(code?: number): void {
    this.#closer.abort();
    this.#room.open();
    this.socket.close(code);
  }

  readonly #sent = (): void => this.#room.open();
}

/** Serves the live protocol on a socket, whose first frame must hold a ticket. */
export function acceptSocket(operations: Operations, socket: WebSocket): Outlet {
  const outlet = new SocketOutlet(socket);
  const refuse = (): undefined => void outlet.close(POLICY_VIOLATION);
  const deadline = setTimeout(refuse, AUTH_TIMEOUT_MS).unref();
  let connection: Promise<Connection | undefined> | undefined;

  const authenticate = async (ticket: string): Promise<Connection | undefined> => {
    // Nothing more is read until it is known who is speaking.
    socket.pause();
    const user = await redeemTicket(operations, ticket).catch(ignore);
    socket.resume();
    clearTimeout(deadline);
    return user ? new Connection(operations, user, outlet) : refuse();
  };

  socket.on('message', (data) => {
    const given = tryParse(data.toString());
    // A newer client may know frames that this runtime does not.
    if (connection && isRecord(given) && !FRAME_TYPES.includes(given.type)) return;
    const frame = clientFrameSchema.safeParse(given).data;
    if (!frame || (frame.type === 'auth') === !!connection) return refuse();
    if (frame.type === 'auth') connection = authenticate(frame.ticket);
    else
      void connection!.then((open) =>
        frame.type === 'subscribe' ? open?.subscribe(frame) : open?.unsubscribe(frame.id),
      );
  });
  // `close` follows each error.
  socket.on('error', ignore);

  let missedPongs = 0;
  socket.on('pong', () => (missedPongs = 0));
  const pinger = setInterval(
    () => (++missedPongs > 4 ? socket.terminate() : socket.ping()),
    Math.max(operations.config.keepAliveMs, 5000),
  ).unref();
  socket.on('close', () => {
    clearInterval(pinger);
    clearTimeout(deadline);
  });
  return outlet;
}
