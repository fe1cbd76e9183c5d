import type { AgentEvent, HeddleError } from 'heddle';
import { Hono } from 'hono';
import { extensionsOf } from '#protocol';
import type { Operations } from '../runs/operations.js';
import { threadNotFound } from '../support/errors.js';
import { Connection } from '../live/connection.js';
import { Feed } from '../live/feed.js';
import type { Outlet } from '../live/outlet.js';
import { SseOutlet } from '../live/sse-outlet.js';
import { issueTicket } from '../live/tickets.js';
import type { RunPlace } from '../runs/claim.js';
import type { EventSink } from '../runs/sink.js';
import { idOfKey } from '../store/keys.js';
import { readJson } from './body.js';
import type { RouteEnv } from './guards.js';
import { check, checkRunInput, liveRequestSchema } from './schemas.js';

/** A stored terminal event always has its type first. */
const isTerminal = (json: string): boolean =>
  json.startsWith('{"type":"RUN_FINISHED"') || json.startsWith('{"type":"RUN_ERROR"');

/** The routes that start runs and stream events. `track` learns of each connection that stays open. */
export function runRoutes(operations: Operations, track: (outlet: Outlet) => void): Hono<RouteEnv> {
  const { config, runs } = operations;
  const openStream = (request: Request): SseOutlet => {
    const outlet = new SseOutlet(request, config.keepAliveMs);
    track(outlet);
    return outlet;
  };

  return new Hono<RouteEnv>()
    .post('/agent/:agentId/start', async (c) => {
      const input = checkRunInput(await readJson(c.req.raw, config.limits));
      const { thread } = await runs.start(c.var.user, c.req.param('agentId'), input);
      return c.json({ threadId: input.threadId, runId: input.runId, createdAt: thread.createdAt }, 202);
    })
    .post('/agent/:agentId/run', async (c) => {
      const input = checkRunInput(await readJson(c.req.raw, config.limits));
      if (extensionsOf(input).ephemeral) {
        const run = await runs.admitEphemeral(c.var.user, c.req.param('agentId'), input);
        const outlet = openStream(c.req.raw);
        run(sinkOf(outlet), outlet.closed).then(
          () => outlet.close(),
          (error: HeddleError) => failStream(outlet, error),
        );
        return outlet.response;
      }
      const place = await runs.start(c.var.user, c.req.param('agentId'), input);
      const outlet = openStream(c.req.raw);
      streamRun(operations, place, outlet);
      return outlet.response;
    })
    .post('/live/ticket', async (c) => {
      await readJson(c.req.raw, config.limits);
      return c.json({ ticket: c.env.hasWebSocket ? await issueTicket(operations, c.var.user) : null });
    })
    .post('/live', async (c) => {
      const { subscriptions } = check(liveRequestSchema, await readJson(c.req.raw, config.limits));
      const outlet = openStream(c.req.raw);
      const connection = new Connection(operations, c.var.user, outlet);
      for (const subscription of subscriptions) connection.subscribe(subscription);
      return outlet.response;
    });
}

/** Sends one run from the log as plain AG-UI. */
function streamRun(operations: Operations, { thread, after }: RunPlace, outlet: Outlet): void {
  if (outlet.closed.aborted) return;
  const feed = new Feed(
    operations,
    thread.user,
    { threadId: idOfKey(thread.id), createdAt: thread.createdAt, after },
    outlet,
    {
      events(events) {
        const end = events.findIndex(isTerminal);
        outlet.send(end < 0 ? events : events.slice(0, end + 1));
        if (end >= 0) outlet.close();
      },
      deleted: () => failStream(outlet, threadNotFound()),
      failed: (error) => failStream(outlet, error),
      stalled: (error) => failStream(outlet, error),
    },
  );
  outlet.closed.addEventListener('abort', () => feed.close());
}

function failStream(outlet: Outlet, { code, message }: HeddleError): void {
  outlet.send([JSON.stringify({ type: 'RUN_ERROR', code, message } satisfies AgentEvent)]);
  outlet.close();
}

const sinkOf = (outlet: Outlet): EventSink => ({
  write: (_, json) => outlet.send([json]),
  get isFull() {
    return outlet.isFull;
  },
  drained: () => outlet.drained(),
});
