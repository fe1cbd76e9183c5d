// `npm run bench`: installs the peers, builds Heddle, and hands over to main.js on the Node that the peers need.
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installPinned, newerNode, root, run } from '../scripts/newer-node.js';

const here = import.meta.dirname;

Object.assign(process.env, {
  COPILOTKIT_TELEMETRY_DISABLED: 'true',
  DO_NOT_TRACK: '1',
  SCARF_ANALYTICS: 'false',
});

installPinned(here);
run(process.execPath, ['scripts/install.js']);
run('npm', ['run', 'build', '--silent']);
// Through a link, Heddle gets the dependencies of its own lockfile, and not the peers' versions of them.
rmSync(join(here, 'node_modules/heddle'), { force: true });
symlinkSync(root, join(here, 'node_modules/heddle'), 'junction');

run(newerNode(), ['main.js', ...process.argv.slice(2)], here);
