import type { ChannelListener, Coordinator } from './coordinator.js';

/** A map whose entries expire. */
class Expiring<Value> {
  readonly #entries = new Map<string, { value: Value; until: number }>();
  #sweepAt = 1024;

  get(key: string): { value: Value; until: number } | undefined {
    const entry = this.#entries.get(key);
    return entry && entry.until > performance.now() ? entry : undefined;
  }

  set(key: string, value: Value, ttlMs: number): true {
    this.#entries.set(key, { value, until: performance.now() + ttlMs });
    if (this.#entries.size > this.#sweepAt) {
      for (const each of this.#entries.keys()) if (!this.get(each)) this.delete(each);
      this.#sweepAt = 2 * this.#entries.size + 1024;
    }
    return true;
  }

  delete(key: string): boolean {
    return this.#entries.delete(key);
  }
}

/** The coordinator of a runtime that has its store to itself. Its locks end with the process. */
export function localCoordinator(): Coordinator {
  const locks = new Expiring<string>();
  const counters = new Expiring<number>();
  const channels = new Map<string, Set<ChannelListener>>();
  return {
    acquire: async (key, holder, ttlMs) => !locks.get(key) && locks.set(key, holder, ttlMs),
    renew: async (key, holder, ttlMs) => locks.get(key)?.value === holder && locks.set(key, holder, ttlMs),
    release: async (key, holder) => locks.get(key)?.value === holder && locks.delete(key),
    holder: async (key) => locks.get(key)?.value,
    async count(key, windowMs) {
      const counter = counters.get(key);
      if (counter) return { count: ++counter.value, remainingMs: counter.until - performance.now() };
      counters.set(key, 1, windowMs);
      return { count: 1, remainingMs: windowMs };
    },
    async publish(channel, message) {
      for (const listener of channels.get(channel) ?? []) listener(message);
    },
    async subscribe(channel, listener) {
      const listeners = channels.get(channel) ?? new Set();
      channels.set(channel, listeners.add(listener));
      return () => {
        if (listeners.delete(listener) && !listeners.size) channels.delete(channel);
      };
    },
    async close() {},
  };
}
