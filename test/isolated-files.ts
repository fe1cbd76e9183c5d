import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');

const CHANGES_ITS_PROCESS =
  /@vitest-environment|globalThis|(set|configure)Global|@opentelemetry|@a2ui\/|process\.env|vi\.(mock|doMock|stub|useFake)/;
/** These wait the longest, and the isolated files start first. */
const STARTS_SERVERS = /test\/(cli|fault-play)\.js/;

function testsIn(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return /^(\.|node_modules$)/.test(entry.name) ? [] : testsIn(path);
    return path.endsWith('.test.ts') ? [path] : [];
  });
}

/** The test files in these folders that get a process of their own. */
export const isolatedFiles = (folders: readonly string[]): string[] =>
  folders.flatMap(testsIn).filter((path) => {
    const source = readFileSync(join(ROOT, path), 'utf8');
    return CHANGES_ITS_PROCESS.test(source) || STARTS_SERVERS.test(source);
  });
