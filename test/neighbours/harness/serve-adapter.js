import { Buffer } from 'node:buffer';
import { createServer } from 'node:http';
import { createRuntime, nodeHandlers, singleUser, sqliteStore } from 'heddle/server';

/** Answers one AG-UI request with an adapter's events, untouched. */
async function stream(adapter, request, response) {
  const input = JSON.parse(Buffer.concat(await request.toArray()).toString());
  const copy = Object.assign(adapter.clone(), { threadId: input.threadId });
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  const subscription = copy.run(input).subscribe({
    next: (event) => response.write(`data: ${JSON.stringify(event)}\n\n`),
    error: () => response.destroy(),
    complete: () => response.end(),
  });
  response.on('close', () => {
    subscription.unsubscribe();
    if (!response.writableEnded) copy.abortRun();
  });
}

/** Serves each adapter as a plain endpoint at `/<id>`, and as an agent of a runtime at `/api/heddle`. */
export function serveAdapters(agents) {
  const log = (message, { error } = {}) => console.log('Heddle logged:', message, String(error ?? ''));
  const runtime = createRuntime({
    agents,
    identify: singleUser(),
    abstractAgents: {},
    store: sqliteStore(':memory:'),
    logger: { warn: log, error: log },
  });
  const heddle = nodeHandlers(runtime);
  const server = createServer((request, response) =>
    heddle.request(request, response, () =>
      stream(agents[request.url.slice(1) || 'default'], request, response),
    ),
  );
  server.on('upgrade', heddle.upgrade);
  server.listen(0, '127.0.0.1', () => console.log(`running on http://127.0.0.1:${server.address().port}`));
}
