import { HeddleError } from 'heddle';
import type { Coordinator } from './coordinator/coordinator.js';
import { localCoordinator } from './coordinator/local.js';
import { readConfig, type Config, type Logger, type RuntimeOptions } from './options.js';
import { sqliteStore } from './store/sqlite.js';
import type { ThreadStore } from './store/store.js';
import { Channels } from './threads/channels.js';

/** What all parts of a runtime stand on. */
export interface Services {
  readonly options: RuntimeOptions;
  readonly config: Config;
  readonly logger: Logger;
  readonly store: ThreadStore;
  readonly coordinator: Coordinator;
  readonly channels: Channels;
}

const OUTAGE_LOG_INTERVAL_MS = 5000;

export function createServices(options: RuntimeOptions): Services {
  const config = readConfig(options);
  const { logger = console } = options;
  const store = guarded(options.store ?? sqliteStore('heddle.db'), 'thread store', logger);
  const coordinator = guarded(options.coordinator ?? localCoordinator(), 'coordinator', logger);
  return {
    options,
    config,
    logger,
    store,
    coordinator,
    channels: new Channels(coordinator, config.keyPrefix),
  };
}

/** Logs each failure of a dependency, and turns it into an `unavailable` error that is safe to send. */
function guarded<Dependency extends object>(
  dependency: Dependency,
  name: string,
  logger: Logger,
): Dependency {
  let quietUntil = 0;
  const fail = (error: unknown): never => {
    if (Date.now() >= quietUntil) {
      logger.error(`The ${name} failed.`, { error });
      quietUntil = Date.now() + OUTAGE_LOG_INTERVAL_MS;
    }
    throw new HeddleError('unavailable', `The server’s ${name} is unavailable. Try again shortly.`);
  };
  return new Proxy(dependency, {
    get:
      (target, method) =>
      async (...args: unknown[]) => {
        try {
          return await Reflect.apply(Reflect.get(target, method) as () => unknown, target, args);
        } catch (error) {
          return fail(error);
        }
      },
  });
}
