import { Hono, type Context } from 'hono';
import type { Operations } from '../runs/operations.js';
import { threadNotFound } from '../support/errors.js';
import { wholeForm } from '../threads/log/forms.js';
import type { StoredThread } from '../store/store.js';
import { summaryOf } from '../wiring/channels.js';
import { readJson } from './body.js';
import type { RouteEnv } from './guards.js';
import {
  check,
  eventsQuerySchema,
  idSchema,
  listQuerySchema,
  stopSchema,
  threadChangesSchema,
} from './schemas.js';

/** The routes that read and change a user's threads. */
export function threadRoutes({ config, threads, runs }: Operations): Hono<RouteEnv> {
  const threadOf = (c: Context<RouteEnv>): Promise<StoredThread> =>
    threads.get(c.var.user, check(idSchema, c.req.param('id')));

  return new Hono<RouteEnv>()
    .get('/threads', async (c) =>
      c.json(await threads.list({ ...check(listQuerySchema, c.req.query()), user: c.var.user })),
    )
    .get('/threads/:id', async (c) => {
      const thread = await threadOf(c);
      const { log } = await threads.logs.load(thread);
      const { messages, state, run } = log;
      const json = JSON.stringify({ ...summaryOf(thread), seq: thread.seq, messages, state, run });
      return c.body(await threads.logs.filesOf(thread).putBack(json), 200, {
        'content-type': 'application/json',
      });
    })
    .get('/threads/:id/events', async (c) => {
      const { after } = check(eventsQuerySchema, c.req.query());
      const thread = await threadOf(c);
      const events = await wholeForm(threads.logs).events(
        thread,
        await threads.logs.page(thread, after),
        after,
      );
      const seq = after + events.length;
      const body = `{"seq":${seq},"hasMore":${seq < thread.seq},"events":[${events.join(',')}]}`;
      return c.body(body, 200, { 'content-type': 'application/json' });
    })
    .patch('/threads/:id', async (c) => {
      const changes = check(threadChangesSchema, await readJson(c.req.raw, config.limits));
      const thread = await threads.update((await threadOf(c)).id, changes);
      if (!thread) throw threadNotFound();
      return c.json(summaryOf(thread));
    })
    .delete('/threads/:id', async (c) => {
      await threads.delete(await threadOf(c));
      return c.json({ deleted: 1 });
    })
    .post('/threads/:id/stop', async (c) => {
      const { runId } = check(stopSchema, await readJson(c.req.raw, config.limits));
      return c.json({ stopped: await runs.stop(await threadOf(c), runId) });
    })
    .get('/user/threads', (c) => {
      const exported = threads.exportAll(c.var.user);
      const lines = new ReadableStream<Uint8Array>({
        async pull(controller) {
          const { done, value } = await exported.next();
          if (done) controller.close();
          else controller.enqueue(Buffer.from(`${JSON.stringify(value)}\n`));
        },
      });
      return c.body(lines, 200, { 'content-type': 'application/x-ndjson' });
    })
    .delete('/user/threads', async (c) => c.json({ deleted: await threads.deleteAll(c.var.user) }));
}
