import type { Redis } from 'ioredis';
import type { Coordinator } from '../coordinator.js';
import { missingPeer, unlessEmpty } from '../../support/peers.js';
import { CONNECTION_OPTIONS, RedisLink } from './link.js';

const ifHeld = (command: string): string =>
  `if redis.call('GET', KEYS[1]) == ARGV[1] then return redis.call(${command}) end return 0`;
const RENEW = ifHeld(`'PEXPIRE', KEYS[1], ARGV[2]`);
const RELEASE = ifHeld(`'DEL', KEYS[1]`);
const COUNT = `local count = redis.call('INCR', KEYS[1])
  if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
  return { count, redis.call('PTTL', KEYS[1]) }`;

async function loadIoredis(): Promise<{ Redis: typeof Redis }> {
  try {
    return unlessEmpty(await import('ioredis'));
  } catch (cause) {
    throw missingPeer('redisCoordinator', 'ioredis', cause);
  }
}

async function connect(source: string | Redis): Promise<RedisLink> {
  const ioredis = await loadIoredis();
  const link = new RedisLink(() =>
    typeof source === 'string'
      ? new ioredis.Redis(source, CONNECTION_OPTIONS)
      : source.duplicate(CONNECTION_OPTIONS),
  );
  await link.tried;
  return link;
}

/**
 * Lets runtimes that share a store act as one, through Redis (`npm install ioredis`). Given the app's client,
 * it opens two connections of its own with the same settings.
 *
 * @example
 * createRuntime({ agents, identify, store: postgresStore(dbUrl), coordinator: redisCoordinator('redis://cache') });
 */
export function redisCoordinator(source: string | Redis): Coordinator {
  let connecting: Promise<RedisLink> | undefined;
  const link = (): Promise<RedisLink> => (connecting ??= connect(source));
  const redis = async (): Promise<Redis> => (await link()).commands;

  return {
    acquire: async (key, holder, ttlMs) =>
      (await (await redis()).set(key, holder, 'PX', ttlMs, 'NX')) === 'OK',
    renew: async (key, holder, ttlMs) => (await (await redis()).eval(RENEW, 1, key, holder, ttlMs)) === 1,
    release: async (key, holder) => (await (await redis()).eval(RELEASE, 1, key, holder)) === 1,
    holder: async (key) => (await (await redis()).get(key)) ?? undefined,
    async count(key, windowMs) {
      const [count, remainingMs] = (await (await redis()).eval(COUNT, 1, key, windowMs)) as [number, number];
      return { count, remainingMs };
    },
    publish: async (channel, message) => void (await (await redis()).publish(channel, message)),
    subscribe: async (channel, listener) => (await link()).subscribe(channel, listener),
    close: async () => (await connecting)?.close(),
  };
}
