import {
  createRuntime,
  modelAgent,
  serve,
  singleUser,
  sqliteStore,
  withOpenGenerativeUI,
  type Server,
} from 'heddle/server';
import { demos } from '../demos.js';
import { scriptedModel, type Model, type Pace } from '../scripted/model.js';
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
}

/** Serves every demo and one runtime on loopback. `url` is the index page. */
export async function startDemo({ port, database, assets, model, pace }: DemoOptions): Promise<Server> {
  const agents = demos
    .flatMap((demo) => Object.entries(demo.agents))
    .map(([id, { script, openGenerativeUI, ...options }]) => {
      // A script looks for the context and the state in the system prompt alone.
      const answerer = model
        ? { model }
        : { model: scriptedModel(script, pace), contextUpdates: 'replace' as const };
      const agent = modelAgent({ ...options, ...answerer });
      return [id, openGenerativeUI ? withOpenGenerativeUI(agent, openGenerativeUI) : agent];
    });
  const runtime = createRuntime({
    agents: Object.fromEntries(agents),
    identify: singleUser(),
    store: sqliteStore(database),
    shutdownGraceSeconds: 0,
  });
  const site = createSite(assets, model?.modelId);
  const server = await serve(runtime, { port, fallback: site.fetch });
  return { ...server, url: new URL(server.url).origin };
}
