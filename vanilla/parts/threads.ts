import { filter, merge, share, Subject, type Observable, type Subscription } from 'rxjs';
import type { Labels, ThreadListOptions, ThreadListSnapshot } from 'heddle';
import {
  createThreadListSession,
  threadListKey,
  type ChatSession,
  type ClientInternals,
  type ThreadListSession,
} from '#binding';
import { fillLabel, type Label } from '../behaviour/labels.js';
import { SEARCH_PAUSE_MS, succeeds } from '../behaviour/threads.js';
import { changes, listen } from '../dom.js';
import { actionButton, keepDrawn, type Control, type Scope } from './control.js';

/** What an app may set about a list of threads that it builds from parts. */
export interface ThreadsOptions extends Pick<ThreadListOptions, 'limit' | 'metadata' | 'includeArchived'> {
  /** Hears of the thread that the list has opened in its chat, a new one included. */
  readonly onSelect?: (threadId: string) => void;
}

const LOADING: ThreadListSnapshot = {
  threads: [],
  isLoading: true,
  isFetchingMore: false,
  hasMoreThreads: false,
  error: undefined,
};

/** What the parts of one list share. Making one has no effect. */
export class ThreadsScope implements Scope {
  readonly changed$ = new Subject<void>();
  readonly changes$: Observable<unknown>;
  list?: ThreadListSession;
  element?: HTMLElement;
  query = '';

  constructor(
    readonly chat: ChatSession,
    readonly options: () => ThreadsOptions & { readonly labels: Labels },
  ) {
    const threadChanged = changes();
    this.changes$ = merge(
      chat.snapshot$.pipe(filter(({ threadId }) => threadChanged(threadId))),
      this.changed$,
    ).pipe(share());
  }

  readonly label: Label = (key, values) => fillLabel(this.options().labels[key], values);

  get snapshot(): ThreadListSnapshot {
    return this.list?.snapshot ?? LOADING;
  }

  refresh(): void {
    this.changed$.next();
  }

  open(threadId?: string): void {
    this.chat.switchThread(threadId);
    this.options().onSelect?.(this.chat.snapshot.threadId);
  }
}

export const THREADS_ROOT: Control<ThreadsScope> = {
  look: ({ label, snapshot: { isLoading, threads } }) => ({
    attributes: {
      'aria-label': label('threadListLabel'),
      'data-loading': isLoading,
      'data-empty': !isLoading && !threads.length,
    },
  }),
  connect(scope, element, signal) {
    const { chat } = scope;
    const queryChanged = changes();
    let listening: Subscription | undefined;
    scope.element = element;
    keepDrawn(scope.changed$, signal, () => {
      const { limit, metadata, includeArchived } = scope.options();
      const query = { agentId: chat.agentId, limit, metadata, includeArchived, query: scope.query };
      if (!queryChanged(threadListKey(query))) return;
      listening?.unsubscribe();
      const list = (scope.list = createThreadListSession((chat.home as ClientInternals).runtime, query));
      listening = list.snapshot$.subscribe(() => scope.refresh());
      listening.add(() => list.dispose());
      list.open();
    });
    signal.addEventListener('abort', () => listening?.unsubscribe());
  },
};

export const THREADS_SEARCH: Control<ThreadsScope> = {
  look: ({ label }) => ({
    attributes: {
      type: 'search',
      maxlength: 500,
      dir: 'auto',
      'aria-label': label('threadListSearchLabel'),
      placeholder: label('threadListSearchLabel'),
    },
  }),
  connect(scope, input, signal) {
    let pause: ReturnType<typeof setTimeout> | undefined;
    function search(): void {
      scope.query = (input as HTMLInputElement).value;
      scope.refresh();
    }
    listen(
      input,
      'input',
      () => (clearTimeout(pause), (pause = setTimeout(search, SEARCH_PAUSE_MS))),
      signal,
    );
  },
};

export const THREADS_NOTICE: Control<ThreadsScope> = {
  look({ label, query, snapshot: { error, isLoading, threads } }) {
    const why = isLoading
      ? 'threadListLoadingText'
      : query.trim()
        ? 'threadListNoMatchText'
        : 'threadListEmptyText';
    return {
      text: error?.message ?? label(why),
      isAbsent: !error && threads.length > 0,
      attributes: { role: error && 'alert' },
    };
  },
};

export type ThreadsActionName = 'newThread' | 'loadMore';

export const THREADS_ACTION = /* @__PURE__ */ actionButton<ThreadsScope, ThreadsActionName>({
  newThread: { look: ({ label }) => ({ label: label('chatNewThreadLabel') }), run: (scope) => scope.open() },
  loadMore: {
    look: ({ label, snapshot }) => ({
      label: label('threadListLoadMoreLabel'),
      attributes: { 'aria-busy': String(snapshot.isFetchingMore) },
      isAbsent: !snapshot.hasMoreThreads,
    }),
    run: ({ list }) => succeeds(list!.fetchMoreThreads()),
  },
});
