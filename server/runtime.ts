import { createOperations, type Operations } from './runs/operations.js';
import { createApp } from './http/app.js';
import type { Outlet } from './live/outlet.js';
import type { StoredFeedback } from './store/extras.js';
import type { RuntimeOptions } from './options.js';
import type { ExportedThread } from './threads/threads.js';
import { startUpkeep } from './runs/upkeep.js';

/** Agents and their threads, behind HTTP routes. */
export interface Runtime {
  /** Answers a request under `basePath`. It needs no `this`, so it can be a route handler as it is. */
  readonly fetch: (request: Request) => Promise<Response>;
  /** Gives each of a user's threads, archived ones too, with all of its events. */
  exportThreads(user: string): AsyncIterable<ExportedThread>;
  /** Gives all users' thumbs and comments, oldest first. With `since`, only those given or changed from then on. */
  exportFeedback(options?: { readonly since?: Date }): AsyncIterable<StoredFeedback>;
  /** Deletes all of a user's threads for good, and says how many there were. */
  deleteThreads(user: string): Promise<number>;
  /** Refuses new runs, gives the others `shutdownGraceSeconds` to end, and closes the store, the coordinator and MCP connections. */
  close(): Promise<void>;
}

/** A runtime as the Node adapter sees it. */
export interface RuntimeInternals extends Runtime {
  readonly operations: Operations;
  readonly fetchBesideWebSocket: Runtime['fetch'];
  /** Has a connection closed when the runtime closes. */
  track(outlet: Outlet): void;
}

/**
 * Makes a runtime.
 *
 * @example
 * const runtime = createRuntime({ agents: { default: modelAgent({ model }) }, identify: singleUser() });
 * await serve(runtime, { port: 3000 });
 */
export function createRuntime(options: RuntimeOptions): Runtime {
  const operations = createOperations(options);
  const outlets = new Set<Outlet>();
  const stopUpkeep = startUpkeep(operations);
  let closing: Promise<void> | undefined;
  let isDrained = false;

  function track(outlet: Outlet): void {
    if (isDrained || outlet.closed.aborted) return outlet.close();
    outlets.add(outlet);
    outlet.closed.addEventListener('abort', () => outlets.delete(outlet));
  }

  async function close(): Promise<void> {
    await Promise.all([operations.runs.tasks.drain(operations.config.shutdownGraceMs), stopUpkeep()]);
    // The last events of those runs are on their way to the connections.
    await new Promise(setImmediate);
    isDrained = true;
    for (const outlet of outlets) outlet.close();
    await Promise.allSettled([
      operations.host.close(),
      operations.store.close(),
      operations.coordinator.close(),
    ]);
  }

  const app = createApp(operations, track);
  const answer =
    (hasWebSocket: boolean): Runtime['fetch'] =>
    (request) =>
      operations.afterwork.around(async () => app.fetch(request, { hasWebSocket }));
  const runtime: RuntimeInternals = {
    operations,
    track,
    fetch: answer(false),
    fetchBesideWebSocket: answer(true),
    exportThreads: (user) => operations.threads.exportAll(user),
    exportFeedback: ({ since } = {}) => operations.threads.feedbackSince(since?.toISOString() ?? ''),
    deleteThreads: (user) => operations.threads.deleteAll(user),
    close: () => (closing ??= close()),
  };
  return runtime;
}
