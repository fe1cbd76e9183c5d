import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function inOwnProcess(job, profile) {
  const child = fork(new URL('worker.js', import.meta.url), [JSON.stringify(job)], {
    execArgv: ['--expose-gc'],
    env: { ...process.env, NODE_ENV: 'production', BENCH_PROFILE: profile },
  });
  let samples;
  child.on('message', (message) => (samples = message));
  const [code] = await once(child, 'close');
  if (code !== 0 || !samples) throw new Error(`${job.contender} failed at size ${job.size}.`);
  return samples;
}

/**
 * Gives a row of medians for each size and contender. They take turns, each in a new process every round, so
 * that none inherits another's heap or compiled code, and a busy spell of the machine falls on all alike.
 */
export async function measure(url, suite, { only, rounds, profile, slow }) {
  if (profile) mkdirSync(profile, { recursive: true });
  const names = Object.keys(suite.contenders).filter((name) => !only || only.includes(name));
  const cases = suite.sizes
    .flatMap((size) => names.map((contender) => ({ size, contender, samples: [] })))
    .filter(({ size, contender }) => slow || !suite.isSlow?.(contender, size));
  for (let round = 0; round < rounds; round++) {
    for (const { size, contender, samples } of cases)
      samples.push(...(await inOwnProcess({ url, size, contender }, profile)));
  }
  return cases.map(({ size, contender, samples }) => ({
    size,
    contender,
    medians: Object.fromEntries(
      Object.keys(samples[0]).map((metric) => [metric, median(samples.map((sample) => sample[metric]))]),
    ),
  }));
}
