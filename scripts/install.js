// Lets `npm start` and `npm test` work on a fresh clone. Both run from source, so nothing is built.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import process from 'node:process';

const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

const { dependencies, devDependencies } = read('package.json');
const { packages } = read('package-lock.json');

const isInstalled = (name) => {
  const installed = read(`node_modules/${name}/package.json`);
  return installed && installed.version === packages[`node_modules/${name}`]?.version;
};

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  process.stderr.write('Installing dependencies…\n');
  const { status } = spawnSync('npm install --include=dev --ignore-scripts', {
    stdio: 'inherit',
    shell: true,
  });
  process.exit(status ?? 1);
}
