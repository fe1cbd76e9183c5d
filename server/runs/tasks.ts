import { HeddleError } from 'heddle';

const shuttingDown = (): HeddleError =>
  new HeddleError('unavailable', 'The server is shutting down. Try again.');

/** The runs in progress on this node, so that a shutdown can wait for them. */
export class Tasks {
  isClosing = false;
  readonly #running = new Map<AbortController, Promise<unknown>>();

  /** @param keepAlive Gets each task, for a host that would otherwise freeze the process. */
  constructor(private readonly keepAlive: (work: Promise<unknown>) => void) {}

  assertOpen(): void {
    if (this.isClosing) throw shuttingDown();
  }

  /** @param signal Stops the task too. */
  async run(task: (controller: AbortController) => Promise<void>, signal?: AbortSignal): Promise<void> {
    this.assertOpen();
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const work = task(controller);
    this.#running.set(controller, work);
    this.keepAlive(work);
    try {
      await work;
    } finally {
      this.#running.delete(controller);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Refuses new tasks, waits for the others, and fails those that outlast the grace period. */
  async drain(graceMs: number): Promise<void> {
    this.isClosing = true;
    const timer = setTimeout(
      () => this.#running.forEach((_, controller) => controller.abort(shuttingDown())),
      graceMs,
    );
    await Promise.allSettled(this.#running.values());
    clearTimeout(timer);
  }
}
