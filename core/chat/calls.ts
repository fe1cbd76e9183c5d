import type { ThreadLog } from '../log/thread-log.js';
import { interruptedResultId } from '../protocol/history.js';
import type { Interrupt } from '../protocol/types.js';
import { executeCall } from '../tools/execute.js';
import type { Offer } from './offer.js';
import type { Outbox } from './outbox.js';
import type { CallProgress } from './presenter.js';

/** How long a tab that only watches a run assumes that the tab which started it is running its tools. */
const OTHER_TAB_GRACE_MS = 3000;

/** The tool calls and interrupts that the last run left open, and who is to answer each. */
export class OpenCalls {
  readonly #executing = new Set<string>();
  #elsewhere?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly log: ThreadLog,
    private readonly outbox: Outbox,
    private readonly offer: Offer,
    private readonly maxJsonDepth: number,
    private readonly onChange: () => void,
  ) {}

  get interrupts(): readonly Interrupt[] {
    const { answers } = this.outbox;
    return (this.log.run?.interrupts ?? []).filter(
      ({ id }) => !answers.some(({ interruptId }) => interruptId === id),
    );
  }

  get pending(): string[] {
    return (this.log.run?.pendingToolCallIds ?? []).filter((id) => !this.outbox.result(id));
  }

  /** The pending calls that a person answers. */
  get questions(): string[] {
    return this.pending.filter((id) => {
      const name = this.log.transcript.call(id)?.function.name;
      return !this.#executing.has(id) && this.offer.tools.some((tool) => tool.name === name && !tool.handler);
    });
  }

  get awaitUser(): boolean {
    return this.interrupts.length > 0 || this.questions.length > 0;
  }

  get runElsewhere(): boolean {
    return !!this.#elsewhere;
  }

  /** Says whether another tab's run has just ended, so that its results should follow. */
  expectResults(expected: boolean): void {
    clearTimeout(this.#elsewhere);
    this.#elsewhere = undefined;
    if (!expected || !this.pending.length || this.awaitUser) return;
    this.#elsewhere = setTimeout(() => {
      this.#elsewhere = undefined;
      this.onChange();
    }, OTHER_TAB_GRACE_MS);
  }

  progressOf(id: string): CallProgress {
    const { transcript, active, run } = this.log;
    const result = transcript.result(id) ?? this.outbox.result(id);
    const isComplete = transcript.call(id)?.status === 'complete';
    // A backend may echo the result that stood in for one which it never told.
    if (isComplete && (!result || result.id === interruptedResultId(id))) return 'complete';
    if (result) return result;
    if (active?.calls.has(id)) return active.calls.get(id) ? 'inProgress' : 'executing';
    if (this.#executing.has(id)) return 'executing';
    // A call that needs approval is under way until the run which carries the answer has ended.
    const askedIn = active?.origin.resume ? active.origin.parentRunId : run?.id;
    if (this.log.pausedCalls(askedIn).includes(id)) return 'executing';
    if (!run?.pendingToolCallIds.includes(id)) return 'interrupted';
    return this.questions.includes(id) ? 'awaitsUser' : this.#elsewhere ? 'executing' : 'interrupted';
  }

  /** Marks calls as executing from now, though their handlers start a moment later. */
  reserve(ids: readonly string[]): void {
    for (const id of ids) this.#executing.add(id);
  }

  release(): void {
    this.#executing.clear();
  }

  /** Runs the reserved calls side by side, and puts their results in the outbox. An abort ends it at once. */
  async execute(signal: AbortSignal): Promise<void> {
    const options = { signal, maxJsonDepth: this.maxJsonDepth };
    const { tools } = this.offer;
    const { transcript } = this.log;
    const all = [...this.#executing].map(async (id) => {
      // Another tab may have answered the call since, or left its branch.
      const call = !transcript.result(id) && transcript.call(id);
      const result = call && (await executeCall(call, tools, options));
      if (signal.aborted) return;
      if (result) this.outbox.messages.push(result);
      this.#executing.delete(id);
      this.onChange();
    });
    await new Promise((resolve) => {
      signal.addEventListener('abort', resolve);
      void Promise.all(all)
        .then(resolve)
        .then(() => signal.removeEventListener('abort', resolve));
    });
  }

  get reserved(): number {
    return this.#executing.size;
  }
}
