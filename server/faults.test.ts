import { execFileSync } from 'node:child_process';
import { Redis } from 'ioredis';
import Database from 'libsql';
import pg from 'pg';
import { describe, onTestFinished, test } from 'vitest';
import { hasDatabases, query, startRedis } from '../test/databases.js';
import { playFault, type Fault } from '../test/fault-play.js';
import { kill } from '../test/processes.js';
import { scratchFile, startProxy } from '../test/runtime.js';
import { createPostgresDatabase } from '../test/stores.js';

type Proxy = Awaited<ReturnType<typeof startProxy>>;
type Faults = Record<string, () => Promise<Fault>>;

const killed = (args: string[]): Fault => ({
  args,
  async begin(node) {
    await kill(node.child, 'SIGKILL');
    return () => node.restart();
  },
});

const refused =
  (proxy: Proxy): Fault['begin'] =>
  async () => {
    proxy.isDown = true;
    proxy.cut();
    return () => (proxy.isDown = false);
  };

/** The connections that were open stay silent for good. */
const silent =
  (proxy: Proxy): Fault['begin'] =>
  async () => {
    proxy.isSilent = true;
    proxy.freeze();
    return () => (proxy.isSilent = false);
  };

const SQLITE: Faults = {
  async 'a lock'() {
    const path = scratchFile();
    const begin = async () => {
      const other = new Database(path);
      other.exec('PRAGMA busy_timeout = 10000; BEGIN IMMEDIATE');
      return () => other.exec('ROLLBACK');
    };
    return { args: ['--sqlite', path], begin, canRead: true };
  },
  async 'a full disk'() {
    const limit = (pid: number, bytes: string) =>
      execFileSync('prlimit', ['--pid', `${pid}`, `--fsize=${bytes}:`]);
    return {
      args: ['--sqlite', scratchFile()],
      canRead: true,
      tellsUser: true,
      async begin({ child }) {
        limit(child.pid!, '0');
        return () => limit(child.pid!, 'unlimited');
      },
    };
  },
  'kill -9': async () => killed(['--sqlite', scratchFile()]),
};

const inPostgres = (make: (url: string, proxy: Proxy) => Fault['begin']) => async (): Promise<Fault> => {
  const url = await createPostgresDatabase();
  const proxy = await startProxy(url);
  return { args: ['--postgres', proxy.url], begin: make(url, proxy) };
};

const POSTGRES: Faults = {
  'a lock': inPostgres((url) => async () => {
    const other = new pg.Client(url);
    await other.connect();
    await other.query('BEGIN; LOCK heddle_threads IN EXCLUSIVE MODE');
    return () => other.end();
  }),
  // The other tests share this server's disk, so a trigger gives the error that a full one would.
  'a full disk': inPostgres((url) => async () => {
    await query(
      url,
      `CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'`,
    );
    for (const table of ['threads', 'format'])
      await query(
        url,
        `CREATE TRIGGER no_room BEFORE INSERT OR UPDATE ON heddle_${table} FOR EACH ROW EXECUTE FUNCTION no_room()`,
      );
    return () =>
      query(
        url,
        `CREATE OR REPLACE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'`,
      );
  }),
  'refused connections': inPostgres((_, proxy) => refused(proxy)),
  'silent connections': inPostgres((_, proxy) => silent(proxy)),
  'read-only connections': inPostgres((url, proxy) => async () => {
    const set = (value: string) =>
      query(
        url.replace(/\w+$/, 'postgres'),
        `ALTER DATABASE ${/\w+$/.exec(url)} SET default_transaction_read_only = ${value}`,
      );
    await set('on');
    proxy.cut();
    return () => set('off');
  }),
  'kill -9': async () => killed(['--postgres', await createPostgresDatabase()]),
};

async function ownRedis() {
  const server = await startRedis();
  const admin = new Redis(server.url).on('error', () => {});
  onTestFinished(() => (admin.disconnect(), server.remove()));
  return { server, admin };
}

type OwnRedis = Awaited<ReturnType<typeof ownRedis>>;

const inRedis = (make: (redis: OwnRedis, proxy: Proxy) => Fault['begin']) => async (): Promise<Fault> => {
  const redis = await ownRedis();
  const proxy = await startProxy(redis.server.url);
  return {
    args: ['--postgres', await createPostgresDatabase(), '--redis', proxy.url],
    begin: make(redis, proxy),
    canRead: true,
  };
};

const REDIS: Faults = {
  'a pause': inRedis(({ admin }) => async () => {
    await admin.call('CLIENT', 'PAUSE', '120000', 'WRITE');
    return () => admin.call('CLIENT', 'UNPAUSE');
  }),
  'full memory': inRedis(({ admin }) => async () => {
    await admin.config('SET', 'maxmemory', '1');
    return () => admin.config('SET', 'maxmemory', '0');
  }),
  'refused connections': inRedis((_, proxy) => refused(proxy)),
  'silent connections': inRedis((_, proxy) => silent(proxy)),
  'a failover': inRedis(({ admin }, proxy) => async () => {
    const { url } = (await ownRedis()).server;
    await admin.replicaof('127.0.0.1', Number(new URL(url).port));
    return () => (proxy.target = url);
  }),
  'kill -9': inRedis(({ server }) => async () => {
    await server.stop();
    return () => server.start();
  }),
};

// Most of a fault's time is spent waiting for time limits, so those of one part are played side by side.
async function playAll(faults: Faults): Promise<void> {
  const plays = Object.entries(faults).map(async ([name, make], seed) =>
    playFault(await make(), seed).catch((error: Error) => {
      throw Object.assign(error, { message: `With ${name}: ${error.message}` });
    }),
  );
  for (const result of await Promise.allSettled(plays)) if (result.status === 'rejected') throw result.reason;
}

describe('each operation under each fault', { timeout: 240_000 }, () => {
  test.skipIf(process.platform !== 'linux')('of SQLite', () => playAll(SQLITE));
  test.skipIf(!hasDatabases)('of PostgreSQL', () => playAll(POSTGRES));
  test.skipIf(!hasDatabases)('of Redis', () => playAll(REDIS));
});
