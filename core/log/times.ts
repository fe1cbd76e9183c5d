import type { ReadonlyLog } from './run-tree.js';

/** When each message of the selected branch came, in ISO 8601: the start of the run that brought it. */
export function timesOf(log: ReadonlyLog): Map<string, string> {
  const times = new Map<string, string>();
  const timeless = new Set<string>();
  for (const { run, origin } of log.path()) {
    const time = origin.startedAt === undefined ? undefined : new Date(origin.startedAt).toISOString();
    for (const { id } of log.checkpoint(run.id)?.messages ?? log.messages) {
      if (!time) timeless.add(id);
      else if (!times.has(id) && !timeless.has(id)) times.set(id, time);
    }
  }
  return times;
}
