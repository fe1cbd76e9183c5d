import { HeddleError } from 'heddle';

/** The AI SDK's time limits, in milliseconds. A number is the limit for each request to the model. */
export type Timeout =
  | number
  | {
      /** The whole run. */
      readonly totalMs?: number;
      /** One request, and the tools that it calls. */
      readonly stepMs?: number;
      /** The wait for a response's first part. It needs version 7 of the AI SDK. */
      readonly firstChunkMs?: number;
      /** The wait between two parts of a response. */
      readonly chunkMs?: number;
      /** Each call to a server tool. */
      readonly toolMs?: number;
      /** The same for single tools, as in `{ searchMs: 5000 }`. */
      readonly tools?: Readonly<Record<`${string}Ms`, number | undefined>>;
    };

export const limitsOf = (timeout: Timeout | undefined): Exclude<Timeout, number> =>
  (typeof timeout === 'object' && timeout) || {};

export function toolTimeOf(timeout: Timeout | undefined, name: string): number | undefined {
  const { tools, toolMs } = limitsOf(timeout);
  return tools?.[`${name}Ms`] ?? toolMs;
}

/** The limits that the AI SDK can keep by itself, since they lie within one request. */
export function requestTimeOf(timeout: Timeout | undefined): Timeout {
  const { firstChunkMs, chunkMs } = limitsOf(timeout);
  return typeof timeout === 'number' ? timeout : { firstChunkMs, chunkMs };
}

/** A signal that aborts with its parent, or with a `timeout` error about `subject` once the time is up. */
export function deadline(parent: AbortSignal, ms: number | undefined, subject: string): AbortSignal {
  if (ms === undefined || parent.aborted) return parent;
  const clock = new AbortController();
  const signal = AbortSignal.any([parent, clock.signal]);
  const timer = setTimeout(
    () => clock.abort(new HeddleError('timeout', `${subject} took longer than ${ms} ms.`)),
    ms,
  );
  signal.addEventListener('abort', () => clearTimeout(timer), { once: true });
  return signal;
}

/** Ends the wait at an abort, even if the work ignores it. */
export function unlessAborted<T>(work: Promise<T>, parent: AbortSignal): Promise<T> {
  // Each wait gets its own signal, so that the listeners of many do not pile up on the parent.
  const signal = AbortSignal.any([parent]);
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
