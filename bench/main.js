// Runs the suites that are named, or all. `--only Heddle` picks contenders, `--slow` adds the cases that take
// longest, and `--profile` saves CPU profiles.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { measure } from './harness/measure.js';
import { printTable, printVerdicts, report, verdicts } from './harness/report.js';

const SUITES = [
  'text',
  'paced',
  'json',
  'server',
  'bundle',
  'chat',
  'markdown',
  'tree',
  'open',
  'state',
  'list',
  'switch',
  'growth',
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true },
    rounds: { type: 'string', default: '5' },
    slow: { type: 'boolean' },
    profile: { type: 'string' },
  },
});
const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${SUITES.join(', ')}.`);
  process.exit(1);
}
if (!/^[1-9]\d*$/.test(values.rounds)) {
  console.error(`--rounds takes a whole number above 0, and got "${values.rounds}".`);
  process.exit(1);
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(2)}`,
);

// Each page is built once, by the first sample that needs it.
process.env.BENCH_PAGES = mkdtempSync(join(tmpdir(), 'heddle-bench-pages-'));
process.on('exit', () => rmSync(process.env.BENCH_PAGES, { recursive: true }));

const targets = [];
const durations = [];
for (const name of positionals.length ? positionals : SUITES) {
  const began = performance.now();
  const url = import.meta.resolve(`./suites/${name}.js`);
  const suite = await import(url);
  const rounds = suite.rounds ?? Number(values.rounds);
  console.log(`\n## ${name}\n\n${suite.title}`);
  try {
    const rows = await measure(url, suite, { ...values, rounds });
    if (rows.length) report(suite, rows);
    if (!values.only) targets.push(...verdicts(name, suite, rows));
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
  durations.push([`\`${name}\``, String(rounds), ((performance.now() - began) / 1000).toFixed(0)]);
}

if (targets.length) {
  console.log('\n## Targets');
  printVerdicts(targets);
}
console.log('\n## Time taken');
printTable([['benchmark', 'rounds', 'seconds'], ...durations], 1);
