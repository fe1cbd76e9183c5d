import type { Subscription } from 'rxjs';
import type { Labels, Thread, ThreadMetadata } from 'heddle';
import {
  createThreadListSession,
  DEFAULT_LABELS,
  threadListKey,
  type ChatSession,
  type ClientInternals,
  type ThreadListSession,
} from '#binding';
import { joinDialog } from '../../behaviour/dialogs.js';
import { SEARCH_PAUSE_MS, succeeds } from '../../behaviour/threads.js';
import type { Theme } from '../chat/options.js';
import type { MountedView } from '../chat/view.js';
import BASE_STYLES from '../../styles/base.css?raw';
import MENU_STYLES from '../menu.css?raw';
import THREAD_STYLES from './threads.css?raw';
import { changes, h, Keyed, part, set, shadowOf, show, write } from '../../dom.js';
import { Wording } from '../wording.js';
import { createThreadRow, nameOf, type RowActions, type ThreadRow } from './row.js';

/** What the ready-made thread list takes, in every binding. */
export interface ThreadListViewOptions {
  readonly theme?: Theme;
  /** Threads in a page. Default 50. */
  readonly limit?: number;
  /** Lists only the threads whose metadata has each of these members. */
  readonly metadata?: ThreadMetadata;
  /** Hears of the thread that the list has opened in its chat, a new one included. */
  readonly onSelect?: (threadId: string) => void;
}

export interface ThreadListViewProps extends ThreadListViewOptions {
  readonly labels?: Labels;
}

/** Asks in a modal dialog, which gives the focus back by itself. */
function confirmDeletion(wording: Wording, parent: Element, thread: Thread, then: () => void): void {
  const question = wording.get('threadDeleteConfirmText', { name: nameOf(wording, thread) });
  const cancel = wording.textButton('threadDeleteCancelLabel', () => dialog.close());
  const confirm = wording.textButton('threadDeleteLabel', () => (dialog.close(), then()), 'danger');
  const dialog = part('dialog', 'dialog', h('p', '', question), h('div', 'actions', cancel, confirm));
  dialog.addEventListener('close', () => dialog.remove());
  parent.appendChild(set(dialog, { role: 'alertdialog', 'aria-label': question })).showModal();
}

/** Draws the threads of a chat's agent in a shadow root of `host`. Choosing one opens it in that chat. */
export function mountThreadList(
  host: HTMLElement,
  chat: ChatSession,
  props: ThreadListViewProps,
): MountedView<ThreadListViewProps> {
  const shadow = shadowOf(host, [BASE_STYLES, MENU_STYLES, THREAD_STYLES]);
  const wording = new Wording(shadow);
  const rows = new Keyed<ThreadRow>(part('ul', 'threads'));
  const fresh = wording.textButton('chatNewThreadLabel', () => open(), 'new-thread', 'compose');
  const note = part('p', 'note');
  const failure = set(part('p', 'error'), { role: 'alert' });
  const more = wording.textButton(
    'threadListLoadMoreLabel',
    () => succeeds(list.fetchMoreThreads()),
    'quiet',
  );
  const archive = set(h('input'), { type: 'checkbox' });
  const filter = part('label', 'filter', archive, wording.text(h('span'), 'threadListShowArchivedLabel'));
  const search = wording.name(
    set(part('input', 'search'), { type: 'search', maxlength: 500, dir: 'auto' }),
    'threadListSearchLabel',
  );
  const body = h('div', 'body', rows.element, note, more);
  const root = h(
    'div',
    'root themed',
    wording.name(part('nav', 'panel', fresh, search, failure, body, filter), 'threadListLabel'),
  );
  const [queryChanged, threadChanged] = [changes(), changes()];
  let list: ThreadListSession;
  let listening: Subscription | undefined;
  let typing: ReturnType<typeof setTimeout> | undefined;
  const life = new AbortController();
  shadow.append(root);
  joinDialog(host, life.signal);

  function open(threadId?: string): void {
    chat.switchThread(threadId);
    props.onSelect?.(chat.snapshot.threadId);
  }

  const actions: RowActions = {
    select: ({ id }) => open(id),
    rename: ({ id }, name) => succeeds(list.renameThread(id, name)),
    toggleArchived: ({ id, archived }) =>
      succeeds(archived ? list.unarchiveThread(id) : list.archiveThread(id)),
    remove: (thread) =>
      confirmDeletion(wording, root, thread, async () => {
        if ((await succeeds(list.deleteThread(thread.id))) && chat.snapshot.threadId === thread.id) open();
      }),
  };

  function draw(): void {
    const { threads, isLoading, isFetchingMore, hasMoreThreads, error } = list.snapshot;
    const focused = shadow.activeElement as HTMLElement | null;
    rows.update(
      threads,
      ({ id }) => id,
      (thread, row = createThreadRow(wording, thread, actions)) => {
        row.update(thread, thread.id === chat.snapshot.threadId);
        return row;
      },
    );
    wording.text(
      show(note, !threads.length && !error),
      isLoading
        ? 'threadListLoadingText'
        : search.value.trim()
          ? 'threadListNoMatchText'
          : 'threadListEmptyText',
    );
    write(show(failure, error), error?.message ?? '');
    set(show(more, hasMoreThreads), { 'aria-busy': isFetchingMore });
    // A row that has moved or gone has dropped the focus.
    if (focused && (focused !== shadow.activeElement || focused.hidden))
      (focused.isConnected && !focused.hidden ? focused : fresh).focus({ preventScroll: true });
  }

  function update(next: ThreadListViewProps): void {
    const { labels = DEFAULT_LABELS, theme, limit, metadata } = (props = next);
    wording.use(labels);
    set(root, { 'data-theme': theme });
    search.placeholder = wording.get('threadListSearchLabel');
    const query = {
      agentId: chat.agentId,
      limit,
      metadata,
      includeArchived: archive.checked,
      query: search.value,
    };
    if (!queryChanged(threadListKey(query))) return draw();
    if (listening) list.dispose();
    list = createThreadListSession((chat.home as ClientInternals).runtime, query);
    listening = list.snapshot$.subscribe(draw);
    list.open();
  }

  archive.addEventListener('change', () => update(props));
  search.addEventListener('input', () => {
    clearTimeout(typing);
    typing = setTimeout(() => update(props), SEARCH_PAUSE_MS);
  });
  // A page's shortcuts see the host as the target, and would take this typing for theirs.
  search.addEventListener(
    'keydown',
    (event) => event.key?.length === 1 && !event.ctrlKey && !event.metaKey && event.stopPropagation(),
  );
  update(props);
  const subscription = chat.snapshot$.subscribe(({ threadId }) => threadChanged(threadId) && draw());

  return {
    update,
    dispose() {
      subscription.unsubscribe();
      clearTimeout(typing);
      list.dispose();
      life.abort();
      shadow.replaceChildren();
    },
  };
}
