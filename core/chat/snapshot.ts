import { HeddleError, isErrorCode } from '../errors.js';
import { share } from '../json/diff.js';
import { isEqual } from '../json/values.js';
import { findForks, type Branch } from '../log/branches.js';
import { timesOf } from '../log/times.js';
import type { Run } from '../log/types.js';
import type { Interrupt } from '../protocol/types.js';
import { awaitsUser, openInterrupts, progressOf } from './machine/calls.js';
import { isLostRace } from './machine/link.js';
import { isEmpty } from './machine/outbox.js';
import type { ChatState, Facts } from './machine/types.js';
import { Presenter } from './presenter.js';
import type { ChatSnapshot } from './types.js';
import type { Visit } from './visit.js';

const NO_BRANCHES: ReadonlyMap<string, Branch> = /* @__PURE__ */ new Map();

/** The error of a failed run. An agent's own codes are open-ended, so they are kept in `cause`. */
export const runError = (error: NonNullable<Run['error']>): HeddleError =>
  new HeddleError(isErrorCode(error.code) ? error.code : 'run-failed', error.message, { cause: error });

/** @param lastFailure What went wrong last, other than with the turn or the link. It shows only at rest. */
function statusOf(
  state: ChatState,
  facts: Facts,
  lastFailure: HeddleError | undefined,
): Pick<ChatSnapshot, 'status' | 'error'> {
  const { turn, link, outbox } = state;
  const isWorking = turn.name !== 'resting' && turn.name !== 'left';
  const isBusy = link.name !== 'stalled' && (isWorking || !!facts.log.active || link.name === 'yielding');
  const refusal = turn.name === 'resting' ? turn.error : undefined;
  // Losing a race is no failure if the other tab sent the same answer.
  const wasOvertaken = isEmpty(outbox) && isLostRace(refusal);
  const error = link.error ?? (wasOvertaken ? undefined : refusal) ?? (isBusy ? undefined : lastFailure);
  if (link.name === 'loading') return { status: error ? 'error' : 'loading', error };
  if (isBusy) return { status: 'running', error };
  return { status: error ? 'error' : awaitsUser(state, facts) ? 'waiting' : 'idle', error };
}

/** Returns the function that reads a visit as a snapshot, reusing each part that has not changed. */
export function snapshotReader(visit: Visit): () => ChatSnapshot {
  const { facts } = visit;
  const { log } = facts;
  const { threadId, settings, offer } = visit.options;
  const presenter = new Presenter(settings, (id) => progressOf(visit.state, facts, id));
  let interrupts: readonly Interrupt[] = [];
  let branches = NO_BRANCHES;
  let revision = -1;
  let times: ReadonlyMap<string, string> = new Map();
  let failure: HeddleError | undefined;
  let state: { readonly source: unknown; readonly shown: unknown } | undefined;

  return () => {
    const { link, outbox } = visit.state;
    const isLoaded = link.name !== 'loading';
    const run = isLoaded ? log.agentRun : undefined;
    const logged = isLoaded ? log.messages : [];
    const hasUnsent = outbox.messages.length || outbox.queue.length;
    const messages = presenter.present(
      hasUnsent ? [...logged, ...outbox.messages, ...outbox.queue] : logged,
      offer,
    );
    interrupts = share(interrupts, isLoaded ? openInterrupts(visit.state, facts) : []);
    const source = visit.sharedState;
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

    const { status, error } = statusOf(visit.state, facts, visit.actionError ?? failure ?? presenter.error);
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
      feedback: visit.feedback,
    };
  };
}
