import { HeddleError } from 'heddle';
import { Hono } from 'hono';
import type { Operations } from '../runs/operations.js';
import type { Outlet } from '../live/outlet.js';
import { serveEmbed } from './embed.js';
import { answerError, guardIdentity, type RouteEnv } from './guards.js';
import { healthCheck } from './health.js';
import { messageRoutes } from './message-routes.js';
import { guardOrigin } from './origins.js';
import { runRoutes } from './run-routes.js';
import { serveSandboxPage } from './sandbox.js';
import { threadRoutes } from './thread-routes.js';
import { transcribe } from './transcription.js';

/** All of a runtime's routes, behind its guards. */
export function createApp(operations: Operations, track: (outlet: Outlet) => void): Hono<RouteEnv> {
  const { options, config, runs } = operations;
  const checkHealth = healthCheck(operations);
  const app = new Hono<RouteEnv>().basePath(config.basePath || '/');
  return app
    .get('/embed.js', (c) => serveEmbed('embed.js', c.req.raw, c.env.hasWebSocket))
    .get('/embed/:part', (c) => serveEmbed(`embed/${c.req.param('part')}`, c.req.raw, c.env.hasWebSocket))
    .get('/sandbox', () => serveSandboxPage(config.allowedOrigins))
    .use(guardOrigin(operations))
    .get('/health', async (c) => {
      runs.tasks.assertOpen();
      await checkHealth();
      return c.json({ status: 'ok' });
    })
    .use(guardIdentity(operations))
    .get('/info', (c) =>
      c.json({ agents: Object.keys(options.agents), transcription: !!options.transcriptionModel }),
    )
    .post('/transcribe', async (c) => c.json({ text: await transcribe(operations, c.req.raw) }))
    .route('/', runRoutes(operations, track))
    .route('/', threadRoutes(operations))
    .route('/', messageRoutes(operations))
    .notFound((c) => {
      throw new HeddleError(
        'not-found',
        `There is no route ${c.req.method} ${c.req.path}. The runtime is at ${config.basePath || '/'}.`,
      );
    })
    .onError(answerError(operations.logger));
}
