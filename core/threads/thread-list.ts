import type { Subscription } from 'rxjs';
import { HeddleError } from '../errors.js';
import { reuse } from '../json/diff.js';
import { Store } from '../store.js';
import { backoff } from '../transport/backoff.js';
import type { Thread, ThreadPage, TopicFrame } from '../transport/frames.js';
import type { Http } from '../transport/http.js';
import { threadPath } from '../transport/paths.js';
import { needsRuntime, type RuntimeLink } from './runtime-link.js';
import type { ThreadList, ThreadListActions, ThreadListOptions, ThreadListSnapshot } from './types.js';

/** A list as the bindings hold it. Making one has no effect, so it is safe during a render. */
export interface ThreadListSession extends ThreadList {
  readonly actions: ThreadListActions;
  open(): void;
  close(): void;
}

type Change = Extract<TopicFrame, { type: 'thread' | 'deleted' }>;

/** The server's order. */
const isOlder = (a: Thread, b: Thread): boolean =>
  a.updatedAt === b.updatedAt ? a.id < b.id : a.updatedAt < b.updatedAt;

/** Changes when the options call for another list. */
export const threadListKey = ({
  agentId,
  includeArchived,
  limit,
  query,
  metadata,
}: ThreadListOptions): string => JSON.stringify([agentId, includeArchived, limit, query?.trim(), metadata]);

export function createThreadListSession(
  runtime: RuntimeLink | undefined,
  options: ThreadListOptions,
): ThreadListSession {
  const { agentId, includeArchived, limit, metadata } = options;
  const query = options.query?.trim();
  const hasMetadata = (thread: Thread): boolean =>
    Object.entries(metadata ?? {}).every(
      ([key, value]) => value === undefined || thread.metadata?.[key] === value,
    );
  /** Archived threads stay here, so that a late and older word about one cannot bring it back. */
  let known = new Map<string, Thread>();
  /** The last thread of the pages so far, while there are more. */
  let edge: { readonly cursor: string; readonly last: Thread } | undefined;
  /** For each request in flight, the changes that its answer may be too old to hold. */
  const races = new Set<Change[]>();
  let threads: readonly Thread[] = [];
  let isLoading = !!runtime;
  let error = runtime ? undefined : needsRuntime();
  let fetchingMore: Promise<void> | undefined;
  let generation = 0;
  let catchingUp: AbortController | undefined;
  let subscription: Subscription | undefined;

  const store = new Store((): ThreadListSnapshot => {
    const shown = [...known.values()]
      .filter(hasMetadata)
      .filter((each) => (includeArchived || !each.archived) && (!edge || !isOlder(each, edge.last)))
      .sort((a, b) => (isOlder(a, b) ? 1 : -1));
    threads = reuse(threads, shown);
    return { threads, isLoading, isFetchingMore: !!fetchingMore, hasMoreThreads: !!edge, error };
  });

  function put(thread: Thread, before = known.get(thread.id)): void {
    if (agentId && thread.agentId !== agentId) return;
    const isCurrent = before?.createdAt === thread.createdAt && before.revision >= thread.revision;
    known.set(thread.id, isCurrent ? before : thread);
  }

  function apply(change: Change): void {
    if (change.type === 'deleted') known.delete(change.threadId);
    // Only the server can tell whether a thread matches a query.
    else if (!query || known.has(change.thread.id)) put(change.thread);
  }

  function take(change: Change): void {
    if (change.type === 'deleted') runtime?.onDeleted(change.threadId);
    apply(change);
    for (const race of races) race.push(change);
  }

  /** Makes a request whose outcome becomes the list's `error`. */
  async function attempt(work: (http: Http) => Promise<void>): Promise<void> {
    const race: Change[] = [];
    races.add(race);
    try {
      if (!runtime) throw needsRuntime();
      await work(runtime.http);
      error = undefined;
    } catch (failure) {
      throw (error = failure as HeddleError);
    } finally {
      races.delete(race);
      race.forEach(apply);
      store.publish();
    }
  }

  /** Fetches pages from a cursor until they hold `count` threads. From the start, they replace the list. */
  async function load(http: Http, from: string | undefined, count: number): Promise<void> {
    const own = from ? generation : ++generation;
    const fetched: Thread[] = [];
    let cursor: string | null | undefined = from;
    try {
      do {
        const given = { agentId, includeArchived, limit, cursor, query, metadata: JSON.stringify(metadata) };
        const search = Object.entries(given).filter(([, value]) => value);
        const page: ThreadPage = await http.json(`/threads?${new URLSearchParams(search as string[][])}`);
        fetched.push(...page.threads);
        cursor = page.nextCursor;
      } while (cursor && fetched.length < count);
    } finally {
      if (own === generation) isLoading = false;
    }
    if (own !== generation) return;
    const before = known;
    if (!from) known = new Map();
    for (const thread of fetched) put(thread, before.get(thread.id));
    edge = cursor ? { cursor, last: fetched.at(-1)! } : undefined;
  }

  /** Fetches the list until that works, since the connection may stay up and never say `ready` again. */
  async function catchUp(): Promise<void> {
    catchingUp?.abort();
    const { signal } = (catchingUp = new AbortController());
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        return await attempt((http) => load(http, undefined, threads.length));
      } catch {
        if (!signal.aborted) await backoff(failures, signal);
      }
    }
  }

  function receive(frame: TopicFrame): void {
    if (frame.type === 'ready') {
      // Changes from here on arrive by themselves. This fetches what came before, at first and after a reconnect.
      void catchUp();
    } else if (frame.type === 'error' && isLoading) {
      error = new HeddleError(frame.code, frame.message);
      isLoading = false;
    } else if (frame.type === 'thread' || frame.type === 'deleted') {
      take(frame);
      if (query && frame.type === 'thread') void catchUp();
    }
    store.publish();
  }

  const update = (threadId: string, body: Partial<Thread>): Promise<void> =>
    attempt(async (http) => put(await http.json(threadPath(threadId), { method: 'PATCH', body })));

  const actions: ThreadListActions = {
    renameThread: (threadId, name) => update(threadId, { name }),
    setThreadMetadata: (threadId, metadata) => update(threadId, { metadata }),
    archiveThread: (threadId) => update(threadId, { archived: true }),
    unarchiveThread: (threadId) => update(threadId, { archived: false }),
    deleteThread: (threadId) =>
      attempt(async (http) => {
        await http.json(threadPath(threadId), { method: 'DELETE' });
        take({ type: 'deleted', threadId });
      }),
    async fetchMoreThreads() {
      if (!edge) return;
      const { cursor } = edge;
      fetchingMore ??= attempt((http) => load(http, cursor, 0).finally(() => (fetchingMore = undefined)));
      store.publish();
      return fetchingMore;
    },
  };

  const close = (): void => {
    catchingUp?.abort();
    subscription?.unsubscribe();
    subscription = undefined;
  };

  return {
    ...actions,
    actions,
    get snapshot() {
      return store.snapshot;
    },
    snapshot$: store.snapshot$,
    open: () => void (subscription ??= runtime?.live.watch(() => ({})).subscribe(receive)),
    close,
    dispose() {
      close();
      store.complete();
    },
  };
}
