import { HeddleError } from '../errors.js';
import { tryParse } from '../json/values.js';
import type { ClientFrame, ServerFrame, Subscription } from './frames.js';
import { EVENT_STREAM, type Http } from './http.js';
import { ssePart } from './parts.js';

/** One attempt at a live connection, as the two carriers see it. */
export interface Line {
  readonly signal: AbortSignal;
  subscriptions(): Subscription[];
  receive(frame: ServerFrame): void;
  /** Set by the carrier, and called when a subscription begins or ends. */
  send?: (frame: ClientFrame) => void;
}

export const connectionLost = (): HeddleError =>
  new HeddleError('network', 'The connection to the server was lost.');

/** Carries frames over a WebSocket until it closes. Resolves to whether the server ever spoke on it. */
export async function overWebSocket(http: Http, line: Line): Promise<boolean> {
  if (typeof WebSocket === 'undefined') return false;
  // A browser cannot put headers on a WebSocket, so an ordinary request trades them for a one-time ticket.
  const { ticket } = await http.json<{ ticket: string | null }>('/live/ticket', { body: {} });
  if (!ticket || line.signal.aborted) return false;
  return new Promise<boolean>((resolve) => {
    let heard = false;
    const socket = new WebSocket(
      new URL(`${http.url}/live`, globalThis.location?.href).href.replace(/^http/, 'ws'),
    );
    const send = (frame: ClientFrame): void => socket.send(JSON.stringify(frame));
    const close = (): void => {
      clearTimeout(handshake);
      line.signal.removeEventListener('abort', close);
      line.send = undefined;
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close();
      resolve(heard);
    };
    // Some proxies neither pass an upgrade on nor refuse it.
    const handshake = setTimeout(() => heard || close(), 5000);
    socket.onopen = () => {
      send({ type: 'auth', ticket });
      for (const subscription of line.subscriptions()) send({ type: 'subscribe', ...subscription });
      line.send = send;
    };
    socket.onmessage = ({ data }) => {
      heard = true;
      line.receive(tryParse(data as string) as ServerFrame);
    };
    socket.onclose = close;
    socket.onerror = () => {};
    line.signal.addEventListener('abort', close);
  }).catch(() => false);
}

/** Carries frames over SSE until it ends. The request names its subscriptions, so a new one replaces it. */
export async function overSse(http: Http, line: Line): Promise<void> {
  const { readSse } = await ssePart.load();
  for (let replaced = true; replaced && !line.signal.aborted;) {
    replaced = false;
    const request = new AbortController();
    const abort = (): void => request.abort();
    line.signal.addEventListener('abort', abort);
    line.send = () => {
      replaced = true;
      abort();
    };
    try {
      const body = { subscriptions: line.subscriptions() };
      const response = await http.request('/live', { body, accept: EVENT_STREAM, signal: request.signal });
      // A frame holds many events, each of which the runtime has measured.
      for await (const frames of readSse(response, Infinity)) {
        for (const frame of frames) if (frame && !request.signal.aborted) line.receive(frame as ServerFrame);
        if (request.signal.aborted) break;
      }
    } catch (error) {
      if (!replaced) throw error;
    } finally {
      line.signal.removeEventListener('abort', abort);
    }
  }
}
