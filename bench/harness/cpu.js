import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';

/** The CPU time of the whole process during some work, in ms. It includes the collector's and compiler's threads. */
export async function cpuTime(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** With `--profile`, saves a profile of this work alone, without the loading and the warm-up before it. */
export async function profiled(work) {
  const folder = process.env.BENCH_PROFILE;
  if (!folder) return work();
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 200 });
  await session.post('Profiler.start');
  const result = await work();
  const { profile } = await session.post('Profiler.stop');
  writeFileSync(`${folder}/node.${Date.now()}.cpuprofile`, JSON.stringify(profile));
  return result;
}
