// Compares the public API with its snapshot, or with `--update` rewrites that. Run `npm run build` first.
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import { readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { readPublicApi } from './public-api.js';

const SNAPSHOT = 'test/public-api.txt';

const { text, problems } = readPublicApi();
if (process.argv.includes('--update')) writeFileSync(SNAPSHOT, text);

if (readFileSync(SNAPSHOT, 'utf8') !== text) {
  spawnSync('diff', ['-u', SNAPSHOT, '-'], { input: text, stdio: ['pipe', 'inherit', 'inherit'] });
  problems.push('The public API has changed. If that is meant, run `npm run check:api -- --update`.');
}
for (const problem of problems) console.error(problem);
if (problems.length) process.exitCode = 1;
else console.log(`The public API matches ${SNAPSHOT}.`);
