import {
  createRuntime,
  modelAgent,
  serve,
  singleUser,
  sqliteStore,
  withOpenGenerativeUI,
  type Agent,
  type Server,
} from 'heddle/server';
import { demos } from '../demos.js';
import { scriptedModel, type Pace } from '../scripted/model.js';
import type { Model } from '../scripted/turn.js';
import type { Assets } from './assets.js';
import { createSite } from './site.js';

interface DemoOptions {
  readonly port: number;
  /** The SQLite file for threads. */
  readonly database: string;
  readonly assets: Assets;
  /** Without it, each agent runs on its script. */
  readonly model?: Model;
  readonly pace?: Pace;
  /** Whether the model is asked for each thread's name. Default `true`. */
  readonly namesThreads?: boolean;
}

/** Serves every demo and one runtime on loopback. `url` is the index page. */
export async function startDemo(options: DemoOptions): Promise<Server> {
  const { port, database, assets, model, pace, namesThreads } = options;
  const agents = demos
    .flatMap((demo) => Object.entries(demo.agents))
    .map(([id, { script, openGenerativeUI, wrap = (agent: Agent) => agent, ...settings }]) => {
      // A script looks for the context and the state in the system prompt alone.
      const answerer = model
        ? { model }
        : { model: scriptedModel(script, pace), contextUpdates: 'replace' as const };
      const agent = wrap(modelAgent({ ...settings, ...answerer }));
      return [id, openGenerativeUI ? withOpenGenerativeUI(agent, openGenerativeUI) : agent];
    });
  const runtime = createRuntime({
    agents: Object.fromEntries(agents),
    identify: singleUser(),
    allowedHosts: ['localhost'],
    store: sqliteStore(database),
    generateThreadNames: namesThreads,
    shutdownGraceSeconds: 0,
  });
  const site = createSite(assets, model?.modelId);
  const server = await serve(runtime, { port, fallback: site.fetch });
  return { ...server, url: new URL(server.url).origin };
}
