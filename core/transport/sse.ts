import { HeddleError } from '../errors.js';
import { tryParse } from '../json/values.js';
import { eventTooLarge } from '../limits.js';

type Step = IteratorResult<unknown[]>;

export interface Batches extends AsyncIterable<unknown[]> {
  /** Hangs up. A loop that is waiting for more then ends as it does at the end of the body. */
  readonly close: () => unknown;
}

/**
 * Reads a `text/event-stream` body, and gives the JSON values that each network chunk completes. A payload
 * that is not JSON comes as `undefined`.
 *
 * @param room The characters by which an event may be longer still.
 */
export function readSse(response: Response, maxEventSize: number, room = 0): Batches {
  const type = response.headers.get('content-type') ?? '';
  if (!response.body || /html|json/i.test(type)) {
    void response.body?.cancel().catch(() => {});
    const got = /html/i.test(type) ? 'an HTML page' : type || 'no body';
    throw new HeddleError(
      'bad-response',
      `Expected an event stream, and got ${got}. Check the URL, and any proxy or sign-in page in front of it.`,
    );
  }
  const reader = response.body.getReader();
  const decoder = new TextDecoder();
  let values: unknown[] = [];
  /** The line and the event that are still arriving. */
  let line = '';
  let data: string | undefined;
  let endedInReturn = false;
  let tooLarge = false;
  let isOver = false;

  function feed(text: string): void {
    // A chunk may end between the halves of a CRLF.
    const rest = endedInReturn && text[0] === '\n' ? text.slice(1) : text;
    if (text) endedInReturn = text.endsWith('\r');
    const lines = rest.includes('\r') ? rest.replace(/\r\n?/g, '\n') : rest;
    let from = 0;
    for (let end; !tooLarge && (end = lines.indexOf('\n', from)) >= 0; from = end + 1) {
      endLine(line + lines.slice(from, end));
      line = '';
    }
    line += lines.slice(from);
    tooLarge ||= line.length > maxEventSize + room + 'data: '.length;
  }

  /** AG-UI has no use for the other fields. */
  function endLine(whole: string): void {
    if (whole.startsWith('data:')) {
      data = (data ? `${data}\n` : '') + whole.slice(whole[5] === ' ' ? 6 : 5);
      tooLarge = data.length > maxEventSize + room;
    } else if (!whole && data !== undefined) {
      values.push(tryParse(data));
      data = undefined;
    }
  }

  function take(chunk: ReadableStreamReadResult<Uint8Array>): Step | Promise<Step> {
    isOver = chunk.done;
    // Some servers end the body without the last event's blank line.
    feed(isOver ? '\n\n' : decoder.decode(chunk.value, { stream: true }));
    if (!values.length) return next();
    const value = values;
    values = [];
    return { done: false, value };
  }

  function next(): Promise<Step> {
    if (tooLarge) return close().then(() => Promise.reject(eventTooLarge(maxEventSize)));
    return isOver ? close() : reader.read().then(take, dropped);
  }

  async function close(): Promise<Step> {
    reader.cancel().catch(() => {});
    return { done: true, value: undefined };
  }

  // An async generator would be shorter, and would cost as much for each token as parsing it does.
  return { close, [Symbol.asyncIterator]: () => ({ next, return: close }) };
}

function dropped(cause: unknown): never {
  throw new HeddleError('incomplete', 'The connection dropped before the run ended. Try again.', { cause });
}
