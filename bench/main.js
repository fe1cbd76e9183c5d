// Runs the suites that are named, or all. `--only Heddle` picks contenders, and `--profile` saves CPU profiles.
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { measure } from './harness/measure.js';
import { report } from './harness/report.js';

const SUITES = [
  'text',
  'json',
  'server',
  'bundle',
  'chat',
  'open',
  'tree',
  'state',
  'markdown',
  'list',
  'switch',
  'growth',
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true },
    rounds: { type: 'string' },
    profile: { type: 'string' },
  },
});
const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${SUITES.join(', ')}.`);
  process.exit(1);
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(2)}`,
);
for (const name of positionals.length ? positionals : SUITES) {
  const url = import.meta.resolve(`./suites/${name}.js`);
  const suite = await import(url);
  console.log(`\n${name}: ${suite.title}`);
  report(suite, await measure(url, suite, values), { isWhole: !values.only });
}
