import type { RuntimeOptions } from './options.js';
import { Runs } from './runs/runs.js';
import { createServices, type Services } from './services.js';
import { Threads } from './threads/threads.js';

/** The parts of a runtime that requests are served from. */
export interface Engine extends Services {
  readonly threads: Threads;
  readonly runs: Runs;
}

export function createEngine(options: RuntimeOptions): Engine {
  const services = createServices(options);
  const threads = new Threads(services);
  return { ...services, threads, runs: new Runs(services, threads) };
}
