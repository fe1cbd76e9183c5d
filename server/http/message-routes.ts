import { HeddleError } from 'heddle';
import { Hono, type Context } from 'hono';
import type { Operations } from '../runs/operations.js';
import { needs } from '../support/errors.js';
import type { StoredThread } from '../store/store.js';
import { readJson } from './body.js';
import type { RouteEnv } from './guards.js';
import { check, feedbackSchema, idSchema } from './schemas.js';

/** Whatever a file holds, a browser may only save it. */
const INERT = {
  'content-type': 'application/octet-stream',
  'content-disposition': 'attachment',
  'content-security-policy': "sandbox; default-src 'none'",
};

/** The routes for what is in a thread: its messages and its files. */
export function messageRoutes({ config, store, channels, threads, runs }: Operations): Hono<RouteEnv> {
  const threadOf = (c: Context<RouteEnv>): Promise<StoredThread> =>
    threads.get(c.var.user, check(idSchema, c.req.param('id')));

  return new Hono<RouteEnv>()
    .get('/threads/:id/files/:fileId{[0-9a-f]{64}}', async (c) => {
      const thread = await threadOf(c);
      const bytes = await store.getFile?.(thread.id, c.req.param('fileId'));
      if (!bytes || !(await threads.reread(thread)))
        throw new HeddleError('not-found', 'There is no such file.');
      return c.body(bytes as Uint8Array<ArrayBuffer>, 200, INERT);
    })
    .post('/threads/:id/messages/:messageId/feedback', async (c) => {
      const { rating, comment } = check(feedbackSchema, await readJson(c.req.raw, config.limits));
      const [thread, messageId] = [await threadOf(c), check(idSchema, c.req.param('messageId'))];
      if (!(await threads.logs.hasMessage(thread, messageId)))
        throw new HeddleError('not-found', 'There is no such message in this thread.');
      const feedback = rating ? { rating, ...(comment && { comment }), ratedAt: threads.now() } : undefined;
      await needs(store.putFeedback, 'keep feedback')(thread.id, messageId, feedback);
      channels.amended(thread);
      return c.json({ rating });
    })
    .delete('/threads/:id/messages/:messageId', async (c) => {
      await runs.erase(await threadOf(c), check(idSchema, c.req.param('messageId')));
      return c.json({ erased: 1 });
    });
}
