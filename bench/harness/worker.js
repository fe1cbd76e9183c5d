// One contender at one size: the suite's warm-up, and then its samples. A wrong result throws.
import { profiled } from './cpu.js';

const { url, size, contender } = JSON.parse(process.argv[2]);
const suite = await import(url);
const { contenders, warmUps = 0, warmUpSize = size, samples = 1, close } = suite;
const { warmUp = (name) => contenders[name](warmUpSize) } = suite;

/** A slow contender stops early, both in its warm-up and in its samples. A single round gets longer for those. */
const WARM_UP_MS = 500;
const SAMPLING_MS = suite.rounds === 1 ? 5000 : 400;

/** The clock starts after the first time, which also loads the code and sets things up. */
async function repeat(count, ms, work) {
  const results = count ? [await work()] : [];
  const began = performance.now();
  while (results.length < count && performance.now() - began < ms) results.push(await work());
  return results;
}

try {
  await repeat(warmUps, WARM_UP_MS, () => warmUp(contender, size));
  const taken = await profiled(() => repeat(samples, SAMPLING_MS, () => contenders[contender](size)));
  await new Promise((resolve) => process.send(taken, resolve));
} finally {
  await close?.();
}
process.exit(0);
