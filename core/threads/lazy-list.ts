import { BehaviorSubject } from 'rxjs';
import type { HeddleError } from '../errors.js';
import { Part } from '../part.js';
import { needsRuntime, type RuntimeLink } from './runtime-link.js';
import type { ThreadListSession } from './thread-list.js';
import type { ThreadList, ThreadListActions, ThreadListOptions, ThreadListSnapshot } from './types.js';

const listPart = /* @__PURE__ */ new Part('the list of threads', () => import('./thread-list.js'));

const emptyList = (error?: HeddleError): ThreadListSnapshot => ({
  threads: [],
  isLoading: !error,
  isFetchingMore: false,
  hasMoreThreads: false,
  error,
});

/** Opens a list that is loading until its code is here too, so that a client which shows none does not carry that. */
export function openLazyList(runtime: RuntimeLink | undefined, options: ThreadListOptions): ThreadList {
  const latest$ = new BehaviorSubject(emptyList(runtime ? undefined : needsRuntime()));
  let list: ThreadListSession | undefined;
  // The connection is made while the code is on its way.
  const connecting = listPart.module ? undefined : runtime?.live.watch(() => ({})).subscribe();
  listPart.load().catch((error: HeddleError) => runtime && latest$.next(emptyList(error)));
  const waiting = listPart.use(({ createThreadListSession }) => {
    list = createThreadListSession(runtime, options);
    list.snapshot$.subscribe(latest$);
    list.open();
  });
  waiting.add(connecting);

  const action =
    (name: keyof ThreadListActions) =>
    async (...args: unknown[]): Promise<void> => {
      const { createThreadListSession } = listPart.module ?? (await listPart.load());
      // If the list was disposed of meanwhile, what was asked of it is still to be done.
      const { actions } = list ?? createThreadListSession(runtime, options);
      await Reflect.apply(actions[name], undefined, args);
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
    dispose() {
      waiting.unsubscribe();
      list?.dispose();
      latest$.complete();
    },
  };
}
