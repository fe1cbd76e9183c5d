import { HeddleError } from 'heddle';
import type { Coordinator } from './coordinator/coordinator.js';
import { localCoordinator } from './coordinator/local.js';
import { sparing } from './logging.js';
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
  const outages = sparing(logger);
  return new Proxy(dependency, {
    get:
      (target, method) =>
      async (...args: unknown[]) => {
        try {
          return await Reflect.apply(Reflect.get(target, method) as () => unknown, target, args);
        } catch (error) {
          outages.error(`The ${name} failed.`, { error });
          throw new HeddleError('unavailable', `The server’s ${name} is unavailable. Try again shortly.`);
        }
      },
  });
}
