// Compares the public API with its snapshot and its reference, or with `--update` rewrites both. Run `npm run build`
// first.
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { readPublicApi } from './api/read.js';
import { referenceOf } from './api/reference.js';
import { snapshotOf } from './api/snapshot.js';

const { entries, problems } = readPublicApi();
const files = { 'test/public-api.txt': snapshotOf(entries), ...referenceOf(entries) };

for (const [path, text] of Object.entries(files)) {
  if (process.argv.includes('--update')) writeFileSync(path, text);
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  spawnSync('diff', ['-u', path, '-'], { input: text, stdio: ['pipe', 'inherit', 'inherit'] });
  problems.add(
    'The public API or its TSDoc has changed. If that is meant, run `npm run check:api -- --update`.',
  );
}
for (const problem of problems) console.error(problem);
if (problems.size) process.exitCode = 1;
else console.log('The public API matches its snapshot and its reference.');
