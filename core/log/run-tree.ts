import type { Warn } from '../errors.js';
import { applyPatch } from '../json/patch.js';
import { lastTurn, toolCallsOf } from '../protocol/history.js';
import type { AgentEvent } from '../protocol/types.js';
import type { RunFold } from './fold.js';
import { Transcript } from './transcript.js';
import type { Checkpoint, LogMessage, Run, RunOrigin } from './types.js';

/** A run's place in the tree. */
export type RunNode = Pick<Checkpoint, 'run' | 'origin'>;

/** A log for those who only look at it. */
export type ReadonlyLog = Readonly<Omit<RunTree, 'apply' | 'restore' | 'select' | 'clear'>>;

/**
 * A thread as a tree of runs, and the conversation along one branch of it. Live streams, replay and the
 * server all go through `apply`. Whole runs need no fold, so a client shows a stored thread before that is here.
 */
export class RunTree {
  readonly transcript = new Transcript();
  /** The run in progress. It is always at the end of the selected branch. */
  active?: RunFold;
  /** The last run on the selected branch. */
  headId?: string;
  /** The run that started last, on any branch. */
  latestId?: string;
  /** Changes whenever the tree or the selected branch does. */
  revision = 0;
  #state: unknown = null;
  readonly #checkpoints = new Map<string, Checkpoint>();
  readonly #children = new Map<string | undefined, string[]>();
  readonly #warn: Warn;
  readonly #foldClass: () => typeof RunFold;

  /** @param foldClass Is asked as each run begins. */
  constructor(warn: Warn, foldClass: () => typeof RunFold) {
    this.#warn = warn;
    this.#foldClass = foldClass;
  }

  get messages(): readonly LogMessage[] {
    return this.transcript.messages;
  }

  /** `null` until a client or the agent sets it. */
  get state(): unknown {
    return this.active ? this.active.state.value : this.#state;
  }

  get run(): Run | undefined {
    return this.node(this.headId)?.run;
  }

  /** The last run on the selected branch that an agent took part in. */
  get agentRun(): Run | undefined {
    let node = this.node(this.headId);
    while (node?.origin.appendOnly) node = this.node(node.origin.parentRunId);
    return node?.run;
  }

  node(runId: string | undefined): RunNode | undefined {
    return this.active && this.active.run.id === runId ? this.active : this.checkpoint(runId);
  }

  checkpoint(runId: string | undefined): Checkpoint | undefined {
    return this.#checkpoints.get(runId!);
  }

  /** The calls that wait for the answers to a run's questions: those that it names, and the agent's own. */
  pausedCalls(runId: string | undefined): string[] {
    const { run, messages = [] } = this.checkpoint(runId) ?? {};
    if (!run?.interrupts.length) return [];
    const made = lastTurn(messages).flatMap(toolCallsOf);
    return [
      ...run.interrupts.flatMap(({ toolCallId }) => toolCallId ?? []),
      ...made.map(({ id }) => id),
    ].filter((id) => !run.pendingToolCallIds.includes(id));
  }

  /** The runs that continue from a run, or from the start of the thread, oldest first. */
  childrenOf(runId: string | undefined): RunNode[] {
    return (this.#children.get(runId) ?? []).map((id) => this.node(id)!);
  }

  /** The runs of the selected branch, oldest first. */
  path(): RunNode[] {
    return this.#pathTo(this.headId);
  }

  /** The conversation as it stood when a run had ended. */
  messagesAfter(runId: string | undefined): LogMessage[] {
    const messages: LogMessage[] = [];
    for (const checkpoint of this.#pathTo(runId) as Checkpoint[]) {
      messages.length = checkpoint.keep;
      for (const message of checkpoint.messages) messages.push(message);
    }
    return messages;
  }

  /** Takes the next strict event of the log. */
  apply(event: AgentEvent): void {
    if (event.type === 'RUN_STARTED') {
      this.select(event.parentRunId);
      const Fold = this.#foldClass();
      this.active = new Fold(event, this.transcript, this.#state, this.#warn);
      this.#link(event.runId, this.active.origin);
      this.headId = event.runId;
      return;
    }
    const fold = this.active;
    if (!fold) return;
    fold.apply(event);
    if (fold.run.status === 'running') return;
    this.#checkpoints.set(fold.run.id, fold.checkpoint());
    this.#state = fold.finalState;
    this.active = undefined;
    this.revision++;
  }

  /** Takes whole runs, oldest first, in place of their events, and selects the last. */
  restore(checkpoints: readonly Checkpoint[]): void {
    for (const checkpoint of checkpoints) {
      const { id } = checkpoint.run;
      if (!this.node(id)) this.#link(id, checkpoint.origin);
      if (this.active?.run.id === id) this.active = undefined;
      this.#checkpoints.set(id, checkpoint);
    }
    if (checkpoints.length) this.#rebuild(this.latestId);
  }

  /** Shows the conversation as it stood after a run. Without one, it shows the empty start. */
  select(runId: string | undefined): void {
    if (runId !== this.headId) this.#rebuild(runId);
  }

  clear(): void {
    this.#checkpoints.clear();
    this.#children.clear();
    this.active = this.latestId = undefined;
    this.#rebuild(undefined);
  }

  #pathTo(runId: string | undefined): RunNode[] {
    const path: RunNode[] = [];
    for (let node = this.node(runId); node; node = this.node(node.origin.parentRunId)) path.push(node);
    return path.reverse();
  }

  #link(runId: string, { parentRunId }: RunOrigin): void {
    this.#children.set(parentRunId, [...(this.#children.get(parentRunId) ?? []), runId]);
    this.latestId = runId;
    this.revision++;
  }

  #rebuild(runId: string | undefined): void {
    this.headId = runId;
    this.revision++;
    this.transcript.reset(this.messagesAfter(runId));
    this.#state = applyPatch<unknown>(
      null,
      (this.path() as Checkpoint[]).flatMap(({ statePatch }) => statePatch),
    );
  }
}
