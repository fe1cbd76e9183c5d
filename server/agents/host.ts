import { DEFAULT_LIMITS } from '#basics';
import type { Logger } from '../support/logging.js';
import type { AgentRunOptions } from './agent.js';

/** What a runtime lends to an agent that keeps connections from one run to the next. */
export class Host {
  readonly #closers: (() => Promise<void>)[] = [];

  constructor(
    readonly logger: Logger,
    readonly limits: { readonly maxEventSize: number; readonly maxJsonDepth: number },
  ) {}

  onClose(close: () => Promise<void>): void {
    this.#closers.push(close);
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#closers.splice(0).map((close) => close()));
  }
}

/** It travels in a run's options, and so reaches an agent through any function that the app wraps it in. */
const HOST = Symbol('host');

let standalone: Host | undefined;

export const withHost = (run: AgentRunOptions, host: Host): AgentRunOptions =>
  Object.assign({ [HOST]: host }, run);

/** An agent that is called without a runtime gets a host that never closes. */
export const hostOf = (run: AgentRunOptions & { readonly [HOST]?: Host }): Host =>
  run[HOST] ?? (standalone ??= new Host(console, DEFAULT_LIMITS));
