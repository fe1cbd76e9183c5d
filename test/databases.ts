import { execFileSync } from 'node:child_process';
import { chownSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { freePort, kill, launch } from './processes.js';
import { findProgram } from './programs.js';

const initdb = findProgram({
  names: ['initdb'],
  setting: 'INITDB_PATH',
  debianPackage: 'postgresql',
  folders: ['/usr/lib/postgresql/*/bin'],
});
const redisServer = findProgram({
  names: ['redis-server'],
  setting: 'REDIS_SERVER_PATH',
  debianPackage: 'redis-server',
});

export const hasDatabases = !!initdb && !!redisServer;

/** A server that can be stopped as by a crash, and started again on the same port. */
async function service(folder: string, crash: NodeJS.Signals, boot: () => ReturnType<typeof launch>) {
  let { child } = await boot();
  const stop = () => kill(child, crash);
  return {
    stop,
    start: async () => void ({ child } = await boot()),
    remove: () => stop().then(() => rmSync(folder, { recursive: true, force: true })),
    get pid() {
      return child.pid!;
    },
  };
}

export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-postgres-'));
  // PostgreSQL refuses to run as root, so root runs it as nobody.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  execFileSync(initdb!, ['-D', folder, '-U', 'heddle', '-A', 'trust', '-E', 'UTF8', '--no-sync'], options);
  const port = await freePort();
  const args = ['-D', folder, '-p', `${port}`, '-h', '127.0.0.1', '-k', ''];
  const postgres = join(dirname(realpathSync(initdb!)), 'postgres');
  const server = await service(folder, 'SIGQUIT', () =>
    launch(postgres, args, /ready to accept connections/, options),
  );
  const urlOf = (name: string) => `postgres://heddle@127.0.0.1:${port}/${name}`;
  let databases = 0;
  return Object.assign(server, {
    /** The URL of a new, empty database. */
    async createDatabase() {
      const name = `test_${++databases}`;
      await query(urlOf('postgres'), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
  });
}

export async function query(url: string, sql: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

export async function startRedis() {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-redis-'));
  const port = await freePort();
  const args = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--dir', folder];
  const server = await service(folder, 'SIGKILL', () =>
    launch(redisServer!, args, /ready to accept connections/i),
  );
  return Object.assign(server, { url: `redis://127.0.0.1:${port}` });
}
