import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { afterAll, inject, vi } from 'vitest';
import { PATIENCE_MS } from './patience.js';
import { makeFolder, removeFolder } from './run-folder.js';

const shared = inject('runFolder');

// Under a config without that set-up, each test file builds for itself.
let own: string | undefined;
afterAll(() => void (own && removeFolder(own)));

/** Of several processes, only one can create a folder. */
function claim(folder: string): boolean {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** The folder that `build` has filled. The first test file to ask for a name builds, and the others wait for it. */
export async function oncePerRun(name: string, build: (folder: string) => Promise<unknown>): Promise<string> {
  const folder = join(shared ?? (own ??= makeFolder()), name);
  const outcome = `${folder}.outcome`;
  if (claim(folder)) {
    const failure = await build(folder).then(() => '', inspect);
    writeFileSync(`${outcome}.draft`, failure);
    renameSync(`${outcome}.draft`, outcome);
  }
  await vi.waitUntil(() => existsSync(outcome), { timeout: 6 * PATIENCE_MS });
  const failure = readFileSync(outcome, 'utf8');
  if (failure) throw new Error(`Could not build ${name}. ${failure}`);
  return folder;
}
