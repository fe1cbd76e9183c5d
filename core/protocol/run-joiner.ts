import { isRecord } from '../json/values.js';
import { nextRunNotice, warningNotice } from './notices.js';

/** How long a response may stay open after a run's end, in case another run follows. */
const NEXT_RUN_MS = 750;
/** The same after a run with another id, which may be history that comes ahead of the one asked for. */
const OWN_RUN_MS = 5000;

/** Makes one run of all those in a response. It holds back each end, and the last one decides. */
export class RunJoiner {
  #ending?: Record<string, unknown>;
  /** Whether the run that was asked for has begun. One that does not say is taken to be it. */
  #isOwn?: boolean;
  #isJoined = false;
  #usage: unknown[] = [];
  #timer?: ReturnType<typeof setTimeout>;

  /** @param hangUp Ends the response, after which the caller calls `end`. */
  constructor(
    private readonly runId: string,
    private readonly emit: (event: unknown) => void,
    private readonly hangUp: () => void,
  ) {}

  push(event: unknown): void {
    const type = isRecord(event) && event.type;
    if (type === 'RUN_STARTED') return this.#start(event as Record<string, unknown>);
    if (this.#ending)
      return this.emit(warningNotice(`Skipped a ${String(type)} that came after the run’s end.`));
    if (type !== 'RUN_FINISHED' && type !== 'RUN_ERROR') return this.emit(event);
    this.#ending = event as Record<string, unknown>;
    this.#timer = setTimeout(this.hangUp, this.#isOwn === false ? OWN_RUN_MS : NEXT_RUN_MS);
  }

  /** Says that the response is over, in whatever way. Returns whether it had ended a run. */
  end(): boolean {
    const ending = this.#takeEnding();
    if (!ending) return false;
    const usage = this.#usage.length > 0 && { usage: this.#withUsageOf(ending) };
    this.emit({ ...ending, ...usage, ...(this.#isJoined && { runId: this.runId }) });
    return true;
  }

  #start(event: Record<string, unknown>): void {
    const ending = this.#takeEnding();
    if (ending) this.emit(nextRunNotice());
    if (ending && this.#isOwn !== false) {
      this.#usage = this.#withUsageOf(ending);
      this.#isJoined = true;
    }
    this.#isOwn ||= this.#isJoined || !event.runId || event.runId === this.runId;
    this.emit(this.#isJoined ? { ...event, runId: this.runId } : event);
  }

  #withUsageOf({ usage }: Record<string, unknown>): unknown[] {
    return Array.isArray(usage) ? [...this.#usage, ...usage] : this.#usage;
  }

  #takeEnding(): Record<string, unknown> | undefined {
    const ending = this.#ending;
    this.#ending = undefined;
    clearTimeout(this.#timer);
    return ending;
  }
}
