import { nanoid } from 'nanoid';
import { ignore, RateLimitError } from '../support/errors.js';
import type { Dependencies } from '../wiring/dependencies.js';

export interface Lock {
  /** Aborts if the lock expired and someone else took it. */
  readonly lost: AbortSignal;
  release(): Promise<void>;
}

const NONCE_LENGTH = 12;
/** Long enough for every node to reconnect and take its locks again. */
const SETTLING_MS = 2000;

/** The locks of a runtime. Each renews itself until it is released. */
export class Locks {
  readonly #renewals = new Set<() => void>();
  #settledAt = 0;

  constructor(private readonly dependencies: Dependencies) {
    // Nothing is sent on this channel. It only tells when the coordinator is back, perhaps with no memory.
    const onBack = (): void => {
      this.#settledAt = performance.now() + SETTLING_MS;
      for (const renew of this.#renewals) renew();
    };
    dependencies.coordinator.subscribe(`${dependencies.config.keyPrefix}locks`, onBack).catch(ignore);
  }

  /** Just after the coordinator is back, a free lock does not show that its holder has died. */
  get areSettling(): boolean {
    return performance.now() < this.#settledAt;
  }

  thread(threadId: string, runId: string): Promise<Lock | undefined> {
    return this.take(`lock:${threadId}`, runId);
  }

  /** The run that has a thread locked, with a way to free the lock should that run have ended. */
  async threadHolder(
    threadId: string,
  ): Promise<{ readonly runId: string; evict(): Promise<unknown> } | undefined> {
    const { coordinator, config } = this.dependencies;
    const key = `${config.keyPrefix}lock:${threadId}`;
    const holder = await coordinator.holder(key);
    return holder
      ? { runId: holder.slice(NONCE_LENGTH), evict: () => coordinator.release(key, holder) }
      : undefined;
  }

  /**
   * Takes one of a user's places for a run. Places are locks, so those of a node that dies come free. The requests of
   * MCP Apps have as many again, so that they never keep a run out.
   */
  async runSlot(user: string, kind: 'slot' | 'app-slot' = 'slot'): Promise<Lock | undefined> {
    const { maxConcurrentRuns } = this.dependencies.config.limits;
    if (maxConcurrentRuns === Infinity) return undefined;
    const slots = Math.ceil(maxConcurrentRuns);
    // From anywhere but the first, so that a user with many runs seldom has to try twice.
    const first = Math.floor(Math.random() * slots);
    for (let tried = 0; tried < slots; tried++) {
      const lock = await this.take(`${kind}:${(first + tried) % slots}:${user}`);
      if (lock) return lock;
    }
    throw new RateLimitError(
      `You have ${maxConcurrentRuns} ${kind === 'slot' ? 'runs' : 'requests of apps'} going already (maxConcurrentRuns). Wait for one to end.`,
      1,
    );
  }

  async take(name: string, label = ''): Promise<Lock | undefined> {
    const { coordinator, config } = this.dependencies;
    const key = config.keyPrefix + name;
    const holder = nanoid(NONCE_LENGTH) + label;
    if (!(await coordinator.acquire(key, holder, config.lockTtlMs))) return undefined;

    const loss = new AbortController();
    let released: Promise<void> | undefined;
    let renewing: Promise<void> | undefined;
    const renew = async (): Promise<void> => {
      // A coordinator that restarted has forgotten the lock, and it may still be free.
      const held =
        (await coordinator.renew(key, holder, config.lockTtlMs)) ||
        (await coordinator.acquire(key, holder, config.lockTtlMs));
      if (!held) loss.abort();
    };
    const beat = (): void =>
      void (renewing ??= renew()
        .catch(ignore)
        .finally(() => (renewing = undefined)));
    const timer = setInterval(beat, config.lockHeartbeatMs).unref();
    this.#renewals.add(beat);
    const release = async (): Promise<void> => {
      clearInterval(timer);
      this.#renewals.delete(beat);
      await renewing;
      await coordinator.release(key, holder).catch(ignore);
    };
    return { lost: loss.signal, release: () => (released ??= release()) };
  }
}
