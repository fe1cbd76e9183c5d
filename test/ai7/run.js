// `npm run test:ai7`: checks the model agent's types, and runs its tests, with version 7 of the AI SDK.
import process from 'node:process';
import { installPinned, newerNode, run } from '../../scripts/newer-node.js';

run(process.execPath, ['scripts/install.js']);
installPinned(import.meta.dirname);

const node = newerNode();
run(node, ['node_modules/typescript/bin/tsc', '--project', 'test/ai7']);
run(node, [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--config',
  'test/ai7/vitest.config.ts',
  ...process.argv.slice(2),
]);
