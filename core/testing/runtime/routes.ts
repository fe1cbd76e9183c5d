import { map, merge, NEVER, startWith } from 'rxjs';
import { HeddleError, toHeddleError, type ErrorCode } from '../../errors.js';
import type { MessageFeedback } from '../../log/types.js';
import type { RunAgentInput } from '../../protocol/types.js';
import type { ServerFrame, Subscription, Thread } from '../../transport/frames.js';
import { EVENT_STREAM, USER_HEADER } from '../../transport/http.js';
import type { ScriptedAgent } from '../scripted-agent.js';
import type { KeptThreads } from './kept-threads.js';
import { listThreads } from './listing.js';

interface Call {
  /** The parts of the path that the route leaves open. */
  readonly ids: readonly [string, string];
  readonly search: URLSearchParams;
  readonly init: RequestInit;
}

/** It gives a response, or the JSON for one. */
type Route = (call: Call) => unknown;

const STATUS: Partial<Record<ErrorCode, number>> = { 'not-found': 404, conflict: 409, 'thread-locked': 409 };
const LONGEST_NAME = 200;
/** No connection drops here, so a client need not watch for silence. */
const HEARTBEAT: ServerFrame = { type: 'heartbeat', intervalMs: 86_400_000 };

const bodyOf = <Body>({ init }: Call): Body => JSON.parse(init.body as string) as Body;

function checkedChanges({ name, ...rest }: Partial<Thread>): Partial<Thread> {
  if (name === undefined) return rest;
  const trimmed = typeof name === 'string' ? name.trim() : '';
  if (trimmed && trimmed.length <= LONGEST_NAME) return { ...rest, name: trimmed };
  throw new HeddleError('invalid', `A thread’s name must be a text of 1 to ${LONGEST_NAME} characters.`);
}

function openStream(threads: KeptThreads, call: Call): Response {
  const { subscriptions } = bodyOf<{ subscriptions: Subscription[] }>(call);
  const topics = subscriptions.map(({ id, ...topic }) =>
    threads.watch(topic).pipe(map((frame): ServerFrame => ({ id, ...frame }))),
  );
  const encoder = new TextEncoder();
  let stream!: ReadableStreamDefaultController<Uint8Array>;
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => void (stream = controller),
    cancel: () => sending.unsubscribe(),
  });
  const sending = merge(NEVER, ...topics)
    .pipe(startWith(HEARTBEAT))
    .subscribe((frame) => stream.enqueue(encoder.encode(`data: ${JSON.stringify(frame)}\n\n`)));
  function hangUp(): void {
    if (!sending.closed) stream.close();
    sending.unsubscribe();
  }
  if (call.init.signal?.aborted) hangUp();
  call.init.signal?.addEventListener('abort', hangUp);
  return new Response(body, { headers: { 'content-type': EVENT_STREAM } });
}

/** Each is a method and the end of a path, in which `*` stands for an id. */
function routesOf(agents: ReadonlyMap<string, ScriptedAgent>, threads: KeptThreads): Record<string, Route> {
  function agentOf(id: string): ScriptedAgent {
    if (agents.has(id)) return agents.get(id)!;
    throw new HeddleError(
      'not-found',
      `There is no agent "${id}". There is: ${[...agents.keys()].join(', ')}.`,
    );
  }
  return {
    'GET /info': () => ({ agents: [...agents.keys()], transcription: false }),
    'POST /live/ticket': () => ({ ticket: null }),
    'POST /live': (call) => openStream(threads, call),
    'POST /agent/*/run': ({ ids, init }) => agentOf(ids[0]).fetch('', init),
    'POST /agent/*/start': (call) =>
      threads.start(call.ids[0], agentOf(call.ids[0]), bodyOf<RunAgentInput>(call)),
    'GET /threads': ({ search }) => listThreads(threads.all, search),
    'PATCH /threads/*': (call) => threads.update(call.ids[0], checkedChanges(bodyOf(call))),
    'DELETE /threads/*': ({ ids }) => threads.delete(ids[0]),
    'POST /threads/*/stop': (call) => ({
      stopped: threads.get(call.ids[0]).stop(bodyOf<{ runId: string }>(call).runId),
    }),
    'POST /threads/*/messages/*/feedback'(call) {
      const feedback = bodyOf<MessageFeedback | { rating: null }>(call);
      threads.get(call.ids[0]).rate(call.ids[1], feedback.rating ? feedback : undefined);
    },
  };
}

/** A `fetch` that answers as a runtime does, under any base URL. */
export function createFetch(
  agents: ReadonlyMap<string, ScriptedAgent>,
  threads: KeptThreads,
): ScriptedAgent['fetch'] {
  const routes = Object.entries(routesOf(agents, threads));

  async function answer(url: string, init: RequestInit): Promise<Response> {
    const [path = '', query] = url.split('?');
    for (const [key, route] of routes) {
      const [method, ending] = key.split(' ') as [string, string];
      const match = method === init.method && new RegExp(`${ending.replaceAll('*', '([^/]+)')}$`).exec(path);
      if (!match) continue;
      const ids = match.slice(1).map(decodeURIComponent) as [string, string];
      const result = await route({ ids, search: new URLSearchParams(query), init });
      return result instanceof Response ? result : Response.json(result ?? {});
    }
    throw new HeddleError(
      'invalid',
      `A scripted runtime cannot ${init.method} ${path}. Use createRuntime for that.`,
    );
  }

  return async (url, init) => {
    const response = await answer(url, init).catch((failure: unknown) => {
      const { code, message } = toHeddleError(failure, 'invalid');
      return Response.json({ error: { code, message } }, { status: STATUS[code] ?? 400 });
    });
    response.headers.set(USER_HEADER, 'scripted');
    return response;
  };
}
