import { HeddleError } from 'heddle';
import { Host } from '../agents/host.js';
import { Afterwork } from './afterwork.js';
import type { Coordinator } from '../coordinator/coordinator.js';
import { localCoordinator } from '../coordinator/local.js';
import { sparing, type Logger } from '../support/logging.js';
import { readConfig, type Config, type RuntimeOptions } from '../options.js';
import { sqliteStore } from '../store/sqlite/index.js';
import type { ThreadStore } from '../store/store.js';
import { Channels } from './channels.js';
import { within } from '../support/time-limit.js';

/** How long one call may take. A client waits 15 seconds for its answer. */
const STORE_LIMIT_MS = 10_000;
const COORDINATOR_LIMIT_MS = 5000;

/** What all parts of a runtime stand on. */
export interface Dependencies {
  readonly options: RuntimeOptions;
  readonly config: Config;
  readonly logger: Logger;
  readonly store: ThreadStore;
  readonly coordinator: Coordinator;
  readonly channels: Channels;
  readonly afterwork: Afterwork;
  readonly host: Host;
}

export function createDependencies(options: RuntimeOptions): Dependencies {
  const config = readConfig(options);
  const { logger = console } = options;
  const store = guarded(options.store ?? sqliteStore('heddle.db'), 'thread store', STORE_LIMIT_MS, logger);
  // The local one is memory, and can neither fail nor be silent.
  const coordinator = options.coordinator
    ? guarded(options.coordinator, 'coordinator', COORDINATOR_LIMIT_MS, logger)
    : localCoordinator();
  const channels = new Channels(coordinator, config.keyPrefix);
  return {
    options,
    config,
    logger,
    store,
    coordinator,
    channels,
    host: new Host(logger, config.limits),
    afterwork: new Afterwork(options.waitUntil, () => channels.sent(), logger),
  };
}

/** Logs each failure of a dependency, its silence too, and turns it into an `unavailable` error that is safe to send. */
function guarded<Dependency extends object>(
  dependency: Dependency,
  name: string,
  limitMs: number,
  logger: Logger,
): Dependency {
  const outages = sparing(logger);
  return new Proxy(dependency, {
    get: (target, key) => {
      const method = Reflect.get(target, key) as ((...args: unknown[]) => unknown) | undefined;
      if (!method) return undefined;
      return async (...args: unknown[]) => {
        try {
          return await within(limitMs, Reflect.apply(method, target, args));
        } catch (error) {
          outages.error(`The ${name} failed.`, { error });
          throw new HeddleError('unavailable', `The server’s ${name} is unavailable. Try again shortly.`);
        }
      };
    },
  });
}
