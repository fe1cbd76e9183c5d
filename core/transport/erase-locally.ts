import { HeddleError } from '../errors.js';
import { Erasure } from '../log/erasure.js';
import type { RunTree } from '../log/run-tree.js';
import { firstSegmentId } from '../protocol/segments.js';
import type { EventFilter } from './backend.js';

/**
 * Takes a message out of every branch of a plain endpoint's thread, as a runtime does with a stored one. Gives the
 * filter that keeps it out of later runs, since a backend with a history of its own goes on repeating it.
 */
export function eraseLocally(log: RunTree, messageId: string): EventFilter {
  if (log.active)
    throw new HeddleError('thread-locked', 'A run is going on. Erase the message when it has ended.');
  const runs = log.childrenOf(undefined);
  for (const { run } of runs) runs.push(...log.childrenOf(run.id));
  const checkpoints = runs.map(({ run }) => log.checkpoint(run.id)!);
  const versions = checkpoints
    .flatMap(({ messages }) => messages)
    .filter(({ id }) => firstSegmentId(id) === firstSegmentId(messageId));
  if (!versions.length) throw new HeddleError('not-found', 'There is no such message in this thread.');

  const erasure = new Erasure(versions);
  log.restore(checkpoints.map((each) => erasure.applyToRun(each)));
  return (event) => [erasure.apply(event)];
}
