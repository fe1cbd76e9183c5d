// Builds the package into dist/.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { buildEmbed } from './build-embed.js';

rmSync('dist', { recursive: true, force: true });
await buildEmbed();
execSync('tsc -p tsconfig.build.json && ngc -p tsconfig.angular.json', { stdio: 'inherit' });
chmodSync('dist/server/cli/main.js', 0o755);
