// One contender at one size: the suite's warm-up, and then its samples. A wrong result throws.
const { url, size, contender } = JSON.parse(process.argv[2]);
const { contenders, warmUps = 0, warmUpSize = size, samples: wanted = 1, close } = await import(url);

/** A contender that takes seconds for one sample gives fewer of them. */
const SAMPLING_MS = 5000;

try {
  for (let i = 0; i < warmUps; i++) await contenders[contender](warmUpSize);
  const samples = [];
  const began = performance.now();
  do samples.push(await contenders[contender](size));
  while (samples.length < wanted && performance.now() - began < SAMPLING_MS);
  await new Promise((resolve) => process.send(samples, resolve));
} finally {
  await close?.();
}
process.exit(0);
