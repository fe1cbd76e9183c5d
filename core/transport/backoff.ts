/** Waits before another attempt: up to 250 ms at first, doubling to 10 s, with jitter so that clients spread out. */
export function backoff(failures: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', done);
      resolve();
    };
    const timer = setTimeout(done, Math.min(250 * 2 ** failures, 10_000) * (0.25 + 0.75 * Math.random()));
    signal?.addEventListener('abort', done);
  });
}
