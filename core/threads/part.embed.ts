import { BehaviorSubject } from 'rxjs';
import { Part } from '../part.js';
import type { RuntimeLink, ThreadListSession } from './thread-list.js';
import type { ThreadList, ThreadListActions, ThreadListOptions, ThreadListSnapshot } from './types.js';

const listPart = /* @__PURE__ */ new Part('the list of threads', () => import('./thread-list.js'));

/** A list that is loading until its code is here too. */
export function createThreadList(
  runtime: RuntimeLink | undefined,
  options: ThreadListOptions,
): ThreadList & { open(): void } {
  const latest$ = new BehaviorSubject<ThreadListSnapshot>({
    threads: [],
    isLoading: true,
    isFetchingMore: false,
    hasMoreThreads: false,
    error: undefined,
  });
  let list: ThreadListSession;
  const waiting = listPart.use(({ createThreadListSession }) => {
    list = createThreadListSession(runtime, options);
    list.snapshot$.subscribe(latest$);
    list.open();
  });
  const action =
    (name: keyof ThreadListActions) =>
    async (...args: unknown[]): Promise<void> => {
      await listPart.load();
      if (list) await Reflect.apply(list[name], list, args);
    };
  return {
    get snapshot() {
      return latest$.value;
    },
    snapshot$: latest$.asObservable(),
    renameThread: action('renameThread'),
    setThreadMetadata: action('setThreadMetadata'),
    archiveThread: action('archiveThread'),
    unarchiveThread: action('unarchiveThread'),
    deleteThread: action('deleteThread'),
    fetchMoreThreads: action('fetchMoreThreads'),
    open() {},
    dispose() {
      waiting.unsubscribe();
      list?.dispose();
      latest$.complete();
    },
  };
}
