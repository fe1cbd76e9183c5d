import { HeddleError } from 'heddle';
import { Hono } from 'hono';
import type { Engine } from '../engine.js';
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
export function createApp(engine: Engine, track: (outlet: Outlet) => void): Hono<RouteEnv> {
  const { options, config, runs } = engine;
  const checkHealth = healthCheck(engine);
  const app = new Hono<RouteEnv>().basePath(config.basePath || '/');
  return app
    .get('/embed.js', (c) => serveEmbed(c.req.raw, c.env.hasWebSocket))
    .get('/sandbox', () => serveSandboxPage(config.allowedOrigins))
    .use(guardOrigin(engine))
    .get('/health', async (c) => {
      runs.tasks.assertOpen();
      await checkHealth();
      return c.json({ status: 'ok' });
    })
    .use(guardIdentity(engine))
    .get('/info', (c) =>
      c.json({ agents: Object.keys(options.agents), transcription: !!options.transcriptionModel }),
    )
    .post('/transcribe', async (c) => c.json({ text: await transcribe(engine, c.req.raw) }))
    .route('/', runRoutes(engine, track))
    .route('/', threadRoutes(engine))
    .route('/', messageRoutes(engine))
    .notFound((c) => {
      throw new HeddleError(
        'not-found',
        `There is no route ${c.req.method} ${c.req.path}. The runtime is at ${config.basePath || '/'}.`,
      );
    })
    .onError(answerError(engine.logger));
}
