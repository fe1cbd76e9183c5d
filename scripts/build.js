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

// Next.js with webpack warns of a missing import unless the nearest package.json calls that very path optional.
// The main one cannot, since package managers take only the names of packages there.
const optional = { optional: true };
const peerDependenciesMeta = {
  '@modelcontextprotocol/client': optional,
  '@modelcontextprotocol/client/stdio': optional,
};
writeFileSync(
  'dist/server/agents/model/mcp/sdk/package.json',
  JSON.stringify({ type: 'module', sideEffects: false, peerDependenciesMeta }, null, 2),
);
