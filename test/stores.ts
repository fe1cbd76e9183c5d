import { existsSync, readFileSync, statSync } from 'node:fs';
import { sqliteStore, type ThreadStore } from 'heddle/server';
import { postgresStore } from 'heddle/server/postgres';
import { afterAll } from 'vitest';
import { hasDatabases, query, startPostgres } from './databases.js';
import { scratchFile } from './runtime.js';

export interface Database {
  open(): ThreadStore;
  /** The bytes that it holds. */
  size(): Promise<number>;
  /** Whether a text is anywhere in it. */
  holds(text: string): Promise<boolean>;
}

let postgres: ReturnType<typeof startPostgres> | undefined;
afterAll(async () => (await postgres)?.remove());

/** The URL of a new database, on a server that this test file shares. */
export const createPostgresDatabase = async () => (await (postgres ??= startPostgres())).createDatabase();

async function inSqlite(): Promise<Database> {
  const path = scratchFile();
  const files = () => [path, `${path}-wal`].filter(existsSync);
  return {
    open: () => sqliteStore(path),
    size: async () => files().reduce((sum, file) => sum + statSync(file).size, 0),
    holds: async (text) => files().some((file) => readFileSync(file).includes(text)),
  };
}

async function inPostgres(): Promise<Database> {
  const url = await createPostgresDatabase();
  const overTables = async (select: string): Promise<any[]> => {
    const tables = await query(url, `SELECT tablename FROM pg_tables WHERE tablename LIKE 'heddle_%'`);
    return query(
      url,
      tables.map(({ tablename }) => `SELECT ${select} FROM ${tablename} AS each`).join(' UNION ALL '),
    );
  };
  return {
    open: () => postgresStore(url),
    size: async () =>
      (await overTables('pg_column_size(each) AS size')).reduce((sum, { size }) => sum + size, 0),
    holds: async (text) => (await overTables('each::text AS row')).some(({ row }) => row.includes(text)),
  };
}

/** For `describe.each`: each kind of store, with a way to make an empty database of it. */
export const databases = [
  { name: 'SQLite', create: inSqlite },
  ...(hasDatabases ? [{ name: 'PostgreSQL', create: inPostgres }] : []),
];
