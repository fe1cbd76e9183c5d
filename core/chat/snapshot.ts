import { HeddleError, isErrorCode } from '../errors.js';
import { share } from '../json/diff.js';
import { isEqual } from '../json/values.js';
import { findForks, type Branch } from '../log/branches.js';
import { timesOf } from '../log/times.js';
import type { Run } from '../log/types.js';
import type { Interrupt } from '../protocol/types.js';
import { Presenter } from './presenter.js';
import type { ChatSnapshot, ChatStatus } from './types.js';
import type { Visit } from './visit.js';

const NO_BRANCHES: ReadonlyMap<string, Branch> = /* @__PURE__ */ new Map();

/** The error of a failed run. An agent's own codes are open-ended, so they are kept in `cause`. */
export const runError = (error: NonNullable<Run['error']>): HeddleError =>
  new HeddleError(isErrorCode(error.code) ? error.code : 'run-failed', error.message, { cause: error });

/** Returns the function that reads a visit as a snapshot, reusing each part that has not changed. */
export function snapshotReader(visit: Visit): () => ChatSnapshot {
  const { log, outbox, calls, turns } = visit;
  const { threadId, settings, offer } = visit.options;
  const presenter = new Presenter(settings, (id) => calls.progressOf(id));
  let interrupts: readonly Interrupt[] = [];
  let branches = NO_BRANCHES;
  let revision = -1;
  let times: ReadonlyMap<string, string> = new Map();
  let failure: HeddleError | undefined;
  let state: { readonly source: unknown; readonly shown: unknown } | undefined;

  return () => {
    const { isLoaded } = visit;
    const run = isLoaded ? log.run : undefined;
    const logged = isLoaded ? log.messages : [];
    const hasUnsent = outbox.messages.length || outbox.queue.length;
    const messages = presenter.present(
      hasUnsent ? [...logged, ...outbox.messages, ...outbox.queue] : logged,
      offer.catalog,
    );
    interrupts = share(interrupts, isLoaded ? calls.interrupts : []);
    const source = visit.state;
    if (!state || source !== state.source) {
      // A state that was sent comes back from a runtime as a copy, which is no change.
      const isCopy = state && revision !== log.revision && isEqual(source, state.shown);
      state = { source, shown: isCopy ? state!.shown : source };
    }
    const isUntimed = log.active && logged.length && !times.has(logged.at(-1)!.id);
    if (isLoaded && (revision !== log.revision || isUntimed)) times = timesOf(log);
    if (isLoaded && revision !== log.revision) {
      revision = log.revision;
      const forks = [...findForks(log)];
      branches = forks.length
        ? new Map(forks.map(([id, { index, count }]) => [id, { index, count }]))
        : NO_BRANCHES;
      if (failure?.cause !== run?.error) failure = run?.error && runError(run.error);
    }

    const isBusy = !visit.isStalled && !!(turns.work || log.active || calls.runElsewhere);
    // Losing a race is no failure if the other tab sent the same answer.
    const wasOvertaken =
      outbox.isEmpty && (turns.error?.code === 'conflict' || turns.error?.code === 'thread-locked');
    const error =
      visit.linkError ??
      (wasOvertaken ? undefined : turns.error) ??
      (isBusy ? undefined : (visit.actionError ?? failure ?? presenter.error));
    let status: ChatStatus = 'idle';
    if (!isLoaded) status = error ? 'error' : 'loading';
    else if (isBusy) status = 'running';
    else if (error) status = 'error';
    else if (calls.awaitUser) status = 'waiting';
    return {
      threadId,
      status,
      messages,
      state: state.shown,
      interrupts,
      error,
      run,
      branches,
      times,
      feedback: visit.ratings.all,
    };
  };
}
