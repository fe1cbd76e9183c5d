// Checks the tarball with publint and Are the Types Wrong. Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Some versions of npm build again despite --ignore-scripts, so this packs a copy that has no `prepare`. */
function pack(folder) {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  delete manifest.scripts.prepare;
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  for (const path of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(path, join(folder, path), { recursive: true });
  return join(folder, execFileSync('npm', ['pack', '--silent'], { cwd: folder, encoding: 'utf8' }).trim());
}

const folder = mkdtempSync(join(tmpdir(), 'heddle-package-'));
try {
  const tarball = pack(folder);
  execFileSync('publint', ['run', tarball, '--strict'], { stdio: 'inherit' });
  // The package is ESM only, so `require` and TypeScript's node10 resolution are left out.
  execFileSync('attw', [tarball, '--profile', 'esm-only', '--no-definitely-typed'], { stdio: 'inherit' });
} finally {
  rmSync(folder, { recursive: true });
}
