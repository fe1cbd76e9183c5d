// Builds the package into dist/.
import { execSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

rmSync('dist', { recursive: true, force: true });
execSync('tsup && tsc -p scripts/build && ngc -p angular/tsconfig.build.json', { stdio: 'inherit' });
chmodSync('dist/server/cli/main.js', 0o755);

// `heddle/server` must type-check in an app that lacks the optional `ai`, even without `skipLibCheck`.
for (const name of readdirSync('dist/server', { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
  const path = `dist/server/${name}`;
  const text = readFileSync(path, 'utf8');
  writeFileSync(path, text.replace(/^import type .* from 'ai';$/gm, '// @ts-ignore: an optional peer\n$&'));
}
