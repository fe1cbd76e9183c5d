import { copyFileSync } from 'node:fs';
import Database from 'libsql';
import pg from 'pg';
import { MIGRATIONS } from '../server/store/postgres/schema.js';
import { scratchFile } from './runtime.js';
import { createPostgresDatabase } from './stores.js';

/** A copy of a database that the release with this format wrote. */
export function formatInSqlite(format: number): string {
  const path = scratchFile();
  copyFileSync(new URL(`../server/store/formats/${format}.sqlite`, import.meta.url), path);
  return path;
}

export const formatOneInSqlite = () => formatInSqlite(1);

/** The same rows, in that release's tables for PostgreSQL. */
export async function formatOneInPostgres(): Promise<string> {
  const [source, url] = [new Database(formatOneInSqlite()), await createPostgresDatabase()];
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`${MIGRATIONS[0]} UPDATE heddle_format SET version = 1`);
  for (const table of ['threads', 'events', 'checkpoints'])
    for (const row of source.prepare(`SELECT * FROM ${table}`).raw().all() as unknown[][])
      await client.query(`INSERT INTO heddle_${table} VALUES (${row.map((_, at) => `$${at + 1}`)})`, row);
  await client.end();
  return url;
}
