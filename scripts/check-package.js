// Checks the tarball with publint and Are the Types Wrong. Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'heddle-package-'));
try {
  const pack = ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder];
  // Some versions of npm build despite --ignore-scripts, and print that before the file's name.
  const tarball = join(folder, execFileSync('npm', pack, { encoding: 'utf8' }).trim().split('\n').at(-1));
  execFileSync('publint', ['run', tarball, '--strict'], { stdio: 'inherit' });
  // The package is ESM only, so `require` and TypeScript's node10 resolution are left out.
  execFileSync('attw', [tarball, '--profile', 'esm-only', '--no-definitely-typed'], { stdio: 'inherit' });
} finally {
  rmSync(folder, { recursive: true });
}
