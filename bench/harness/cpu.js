/** The CPU time of the whole process during some work, in ms. It includes the collector's and compiler's threads. */
export async function cpuTime(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
