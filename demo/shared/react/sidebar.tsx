import { useState, type ReactNode } from 'react';
import type { Thread } from 'heddle';
import * as H from 'heddle/react';
import { CONNECTION_LABELS, THREAD_ACTIONS, THREADS_PER_PAGE } from '../chat.js';
import { openThread } from '../route.js';

const drawThread = (thread: Thread): ReactNode => (
  <H.ThreadRoot thread={thread} className="thread">
    <H.ThreadEditor />
    {THREAD_ACTIONS.map((action) => (
      <H.ThreadAction key={action} action={action} />
    ))}
  </H.ThreadRoot>
);

export function Sidebar({ onOpen }: { onOpen: () => void }): ReactNode {
  const [includeArchived, setIncludeArchived] = useState(false);
  const connection = H.useConnectionStatus();
  const open = (threadId: string): void => (openThread(threadId), onOpen());
  return (
    <H.ThreadsRoot
      className="sidebar"
      limit={THREADS_PER_PAGE}
      includeArchived={includeArchived}
      onSelect={open}
    >
      <H.ThreadsAction action="newThread" className="button" data-icon="plus" />
      <div className="threads">
        <ul>
          <H.Threads>{drawThread}</H.Threads>
        </ul>
        <H.ThreadsNotice className="empty" />
        <H.ThreadsAction action="loadMore" className="button quiet" />
      </div>
      <footer>
        <label>
          <input type="checkbox" onChange={({ target }) => setIncludeArchived(target.checked)} /> Show
          archived
        </label>
        <span className="connection" role="status" data-status={connection}>
          {CONNECTION_LABELS[connection]}
        </span>
      </footer>
    </H.ThreadsRoot>
  );
}
