import type { RuntimeOptions } from '../options.js';
import { Runs } from './runs.js';
import { createDependencies, type Dependencies } from '../wiring/dependencies.js';
import { Threads } from '../threads/threads.js';

/** The parts of a runtime that requests are served from. */
export interface Operations extends Dependencies {
  readonly threads: Threads;
  readonly runs: Runs;
}

export function createOperations(options: RuntimeOptions): Operations {
  const dependencies = createDependencies(options);
  const threads = new Threads(dependencies);
  return { ...dependencies, threads, runs: new Runs(dependencies, threads) };
}
