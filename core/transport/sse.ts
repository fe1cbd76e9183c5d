import { createParser } from 'eventsource-parser';
import { HeddleError } from '../errors.js';
import { tryParse } from '../json/values.js';

type Step = IteratorResult<unknown[]>;

/**
 * Reads a `text/event-stream` body, and gives the JSON values that each network chunk completes. A payload
 * that is not JSON comes as `undefined`.
 */
export function readSse(response: Response, maxEventSize: number): AsyncIterable<unknown[]> {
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
  const parser = createParser({
    // The buffer also holds the field's name and the line's end.
    maxBufferSize: maxEventSize + 16,
    onError: ({ type }) => (tooLarge ||= type === 'max-buffer-size-exceeded'),
    onEvent: ({ data }) => {
      tooLarge ||= data.length > maxEventSize;
      if (!tooLarge) values.push(tryParse(data));
    },
  });
  let isOver = false;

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
    if (tooLarge) return close().then(refuse);
    return isOver ? close() : reader.read().then(take, dropped);
  }

  async function close(): Promise<Step> {
    reader.cancel().catch(() => {});
    return { done: true, value: undefined };
  }

  function refuse(): never {
    throw new HeddleError('limit', `An event is longer than ${maxEventSize} characters (maxEventSize).`);
  }

  // An async generator would be shorter, and would cost as much for each token as parsing it does.
  return { [Symbol.asyncIterator]: () => ({ next, return: close }) };
}

function dropped(cause: unknown): never {
  throw new HeddleError('incomplete', 'The connection dropped before the run ended. Try again.', { cause });
}
