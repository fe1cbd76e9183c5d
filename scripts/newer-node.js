// For the scripts whose packages need Node 22 or later, while Heddle itself runs on 20.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

export const root = join(import.meta.dirname, '..');

/** Runs a program in a folder, and ends this process if it fails. */
export function run(command, args, cwd = root) {
  const { status, error } = spawnSync(command, args, { cwd, stdio: 'inherit' });
  if (error) process.stderr.write(`Could not run ${command}: ${error.message}\n`);
  if (status !== 0) process.exit(status ?? 1);
}

/** An older Node gets 24 from conda-forge, or from npm where micromamba is missing. It is kept in `.node`. */
export function newerNode() {
  if (parseInt(process.versions.node) >= 22) return process.execPath;
  const folder = join(root, '.node');
  const installed = () =>
    ['bin/node', 'node_modules/node/bin/node'].map((path) => join(folder, path)).find(existsSync);
  if (installed()) return installed();
  if (spawnSync('micromamba', ['--version']).status === 0)
    run('micromamba', ['create', '-y', '-q', '-p', folder, '-c', 'conda-forge', 'nodejs=24']);
  else run('npm', ['install', '--prefix', folder, '--ignore-scripts=false', '--no-save', 'node@24']);
  return installed();
}

/** Installs a folder's pinned dependencies, unless they are there. */
export function installPinned(folder) {
  const read = (path) =>
    existsSync(join(folder, path)) && JSON.parse(readFileSync(join(folder, path), 'utf8'));
  const isInstalled = ([name, version]) => read(`node_modules/${name}/package.json`).version === version;
  if (!Object.entries(read('package.json').dependencies).every(isInstalled))
    run('npm', ['ci', '--ignore-scripts', '--legacy-peer-deps', '--loglevel=error'], folder);
}
