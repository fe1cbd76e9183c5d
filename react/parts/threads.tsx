import { createContext, useMemo, type ReactNode } from 'react';
import type { Labels, Thread } from 'heddle';
import {
  THREAD_ACTION,
  THREAD_EDITOR,
  THREAD_ROOT,
  THREADS_ACTION,
  THREADS_NOTICE,
  THREADS_ROOT,
  THREADS_SEARCH,
  ThreadScope,
  ThreadsScope,
  type ThreadActionName,
  type ThreadsActionName,
  type ThreadsOptions,
} from '#parts';
import { useSharedChat } from '../shared-chat.js';
import { useLabels } from '../view-host.js';
import { useControl, useScope, useScoped, type PartProps } from './control.js';
import { drawList, type ListProps } from './conversation.js';
import { useRootScope } from './root.js';

const ThreadsContext = /* @__PURE__ */ createContext<ThreadsScope | undefined>(undefined);
const ThreadContext = /* @__PURE__ */ createContext<ThreadScope | undefined>(undefined);

const useList = (): ThreadsScope => useScope(ThreadsContext, 'ThreadsRoot');
const useThread = (): ThreadScope => useScope(ThreadContext, 'ThreadRoot');

/** The props of `ThreadsRoot`: its element's, and which threads it lists. */
export interface ThreadsRootProps extends Omit<PartProps<'nav'>, 'onSelect'>, ThreadsOptions {
  readonly agentId?: string;
  /** Laid over the configuration's. */
  readonly labels?: Partial<Labels>;
}

/**
 * Holds the parts of a list of the user's threads with an agent. Choosing one opens it in the scope's chat.
 *
 * @example
 * <ThreadsRoot>
 *   <ul><Threads>{(thread) => <ThreadRoot thread={thread}><ThreadAction action="open" /></ThreadRoot>}</Threads></ul>
 * </ThreadsRoot>
 */
export function ThreadsRoot({
  agentId,
  labels,
  limit,
  metadata,
  includeArchived,
  onSelect,
  ...props
}: ThreadsRootProps): ReactNode {
  const [, chat] = useSharedChat({ agentId }, () => undefined);
  const latest = { labels: useLabels(labels), limit, metadata, includeArchived, onSelect };
  const scope = useRootScope(chat, latest, (read) => new ThreadsScope(chat, read));
  return (
    <ThreadsContext.Provider value={scope}>
      {useControl(THREADS_ROOT, scope, undefined, 'nav', props)}
    </ThreadsContext.Provider>
  );
}

/**
 * The box that searches the list.
 *
 * @example
 * <ThreadsSearch placeholder="Find a chat" />
 */
export const ThreadsSearch = (props: PartProps<'input'>): ReactNode =>
  useControl(THREADS_SEARCH, useList(), undefined, 'input', props);

/**
 * Says why the list is empty, or what went wrong.
 *
 * @example
 * <ThreadsNotice className="quiet" />
 */
export const ThreadsNotice = (props: PartProps<'p'>): ReactNode =>
  useControl(THREADS_NOTICE, useList(), undefined, 'p', props);

/**
 * A button that acts on the whole list.
 *
 * @example
 * <ThreadsAction action="newThread">New chat</ThreadsAction>
 */
export const ThreadsAction = ({
  action,
  ...props
}: PartProps<'button'> & { readonly action: ThreadsActionName }): ReactNode =>
  useControl(THREADS_ACTION, useList(), action, 'button', props);

/**
 * Draws the threads that have been loaded.
 *
 * @example
 * <ul><Threads>{(thread) => <ThreadRoot thread={thread}>…</ThreadRoot>}</Threads></ul>
 */
export function Threads({ children }: ListProps<Thread>): ReactNode {
  const scope = useList();
  return drawList(
    useScoped(scope, () => scope.snapshot.threads),
    ({ id }) => id,
    children,
  );
}

/**
 * Holds the parts of one thread in the list.
 *
 * @example
 * <ThreadRoot thread={thread}><ThreadAction action="open" /></ThreadRoot>
 */
export function ThreadRoot({ thread, ...props }: PartProps<'li'> & { readonly thread: Thread }): ReactNode {
  const list = useList();
  const scope = useMemo(() => new ThreadScope(list, thread), [list, thread.id]);
  return (
    <ThreadContext.Provider value={scope}>
      {useControl(THREAD_ROOT, scope, undefined, 'li', props)}
    </ThreadContext.Provider>
  );
}

/**
 * The box for a thread's name, while it is being renamed.
 *
 * @example
 * <ThreadRoot thread={thread}><ThreadEditor /><ThreadAction action="rename" /></ThreadRoot>
 */
export const ThreadEditor = (props: PartProps<'input'>): ReactNode =>
  useControl(THREAD_EDITOR, useThread(), undefined, 'input', props);

/**
 * A button that acts on a thread. That of `open` shows the thread's name.
 *
 * @example
 * <ThreadAction action="archive" />
 */
export const ThreadAction = ({
  action,
  ...props
}: PartProps<'button'> & { readonly action: ThreadActionName }): ReactNode =>
  useControl(THREAD_ACTION, useThread(), action, 'button', props);
