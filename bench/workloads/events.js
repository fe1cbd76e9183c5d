export const SSE_HEADERS = { 'content-type': 'text/event-stream' };

export const toSse = (event) => `data: ${JSON.stringify(event)}\n\n`;

export const textEvents = (deltas, messageId = 'reply') => [
  { type: 'TEXT_MESSAGE_START', messageId, role: 'assistant' },
  ...deltas.map((delta) => ({ type: 'TEXT_MESSAGE_CONTENT', messageId, delta })),
  { type: 'TEXT_MESSAGE_END', messageId },
];

export const runOf = ({ threadId, runId }, events) => [
  { type: 'RUN_STARTED', threadId, runId },
  ...events,
  { type: 'RUN_FINISHED', threadId, runId },
];

/**
 * A `fetch` whose response has one event in each chunk: as fast as they are read, or `intervalMs` apart. The bytes
 * are made now, outside the measured time.
 */
export function fetchOf(events, intervalMs) {
  const encoder = new TextEncoder();
  const chunks = events.map((event) => encoder.encode(toSse(event)));
  return async () => {
    let next = 0;
    const pull = (stream) => (next < chunks.length ? stream.enqueue(chunks[next++]) : stream.close());
    let timer;
    const start = (stream) => {
      timer = setInterval(() => {
        if (next === chunks.length) clearInterval(timer);
        pull(stream);
      }, intervalMs);
    };
    const source = intervalMs ? { start, cancel: () => clearInterval(timer) } : { pull };
    return new Response(new ReadableStream(source), { headers: SSE_HEADERS });
  };
}
