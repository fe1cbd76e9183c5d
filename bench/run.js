// `npm run bench`: installs the peers, builds Heddle, and hands over to main.js on the Node that the peers need.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const read = (path) => existsSync(local(path)) && JSON.parse(readFileSync(local(path), 'utf8'));

function run(command, args, cwd) {
  const { status } = spawnSync(command, args, { cwd: local(cwd), stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

Object.assign(process.env, {
  COPILOTKIT_TELEMETRY_DISABLED: 'true',
  DO_NOT_TRACK: '1',
  SCARF_ANALYTICS: 'false',
});

/** The peers need Node 22 or later. An older Node gets 24 from conda-forge, or from npm where micromamba is missing. */
function findNode() {
  if (parseInt(process.versions.node) >= 22) return process.execPath;
  const installed = () => ['.node/bin/node', '.node/node_modules/node/bin/node'].map(local).find(existsSync);
  if (installed()) return installed();
  if (spawnSync('micromamba', ['--version']).status === 0)
    run('micromamba', ['create', '-y', '-q', '-p', local('.node'), '-c', 'conda-forge', 'nodejs=24'], '.');
  else run('npm', ['install', '--prefix', '.node', '--ignore-scripts=false', '--no-save', 'node@24'], '.');
  return installed();
}

const isInstalled = ([name, version]) => read(`node_modules/${name}/package.json`).version === version;
if (!Object.entries(read('package.json').dependencies).every(isInstalled))
  run('npm', ['ci', '--ignore-scripts', '--legacy-peer-deps', '--loglevel=error'], '.');

run(process.execPath, ['scripts/install.js'], '..');
run('npm', ['run', 'build', '--silent'], '..');
// Through a link, Heddle gets the dependencies of its own lockfile, and not the peers' versions of them.
rmSync(local('node_modules/heddle'), { force: true });
symlinkSync(local('..'), local('node_modules/heddle'), 'junction');

run(findNode(), ['main.js', ...process.argv.slice(2)], '.');
