import { createParser } from 'eventsource-parser';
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
  let tooLarge = false;
  let isOver = false;

  const parser = createParser({
    maxBufferSize: maxEventSize + room + 'data: '.length,
    onEvent({ data }) {
      tooLarge ||= data.length > maxEventSize + room;
      if (!tooLarge) values.push(tryParse(data));
    },
    onError: ({ type }) => (tooLarge ||= type === 'max-buffer-size-exceeded'),
  });

  function take(chunk: ReadableStreamReadResult<Uint8Array>): Step | Promise<Step> {
    isOver = chunk.done;
    // Some servers end the body without the last event's blank line.
    parser.feed(isOver ? '\n\n' : decoder.decode(chunk.value, { stream: true }));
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
