import { useState, type FormEvent, type ReactNode } from 'react';
import type { Thread, ThreadListActions } from 'heddle';
import { useConnectionStatus, useThreads } from 'heddle/react';
import { CONNECTION_LABELS, nameOf, succeeds, takeText, THREADS_PER_PAGE } from '../chat.js';
import { followLink, openThread, route, threadHref } from '../route.js';
import { useStore } from './mount.js';
import { IconButton } from './parts.js';

function ThreadRow({
  thread,
  list,
  onOpen,
}: {
  thread: Thread;
  list: ThreadListActions;
  onOpen: () => void;
}): ReactNode {
  const [mode, setMode] = useState<'link' | 'rename' | 'delete'>('link');
  const { id, archived } = thread;
  const isOpen = useStore(route) === id;

  async function rename(event: FormEvent): Promise<void> {
    if (await succeeds(list.renameThread(id, takeText(event)))) setMode('link');
  }

  async function remove(): Promise<void> {
    if ((await succeeds(list.deleteThread(id))) && route.get() === id) openThread();
  }

  return (
    <li className="thread" onKeyDown={({ key }) => key === 'Escape' && setMode('link')}>
      {mode === 'link' && (
        <>
          <a
            href={threadHref(id)}
            aria-current={isOpen}
            data-archived={archived}
            onClick={(event) => {
              followLink(event, id);
              onOpen();
            }}
          >
            {nameOf(thread)}
          </a>
          <span className="actions">
            <IconButton icon="edit" label="Rename" onClick={() => setMode('rename')} />
            {archived ? (
              <IconButton
                icon="unarchive"
                label="Unarchive"
                onClick={() => succeeds(list.unarchiveThread(id))}
              />
            ) : (
              <IconButton icon="archive" label="Archive" onClick={() => succeeds(list.archiveThread(id))} />
            )}
            <IconButton icon="delete" label="Delete" onClick={() => setMode('delete')} />
          </span>
        </>
      )}
      {mode === 'rename' && (
        <form onSubmit={rename}>
          <input name="text" aria-label="Thread name" defaultValue={nameOf(thread)} required autoFocus />
          <IconButton icon="check" label="Save name" type="submit" />
          <IconButton icon="close" label="Cancel" onClick={() => setMode('link')} />
        </form>
      )}
      {mode === 'delete' && (
        <div className="confirm">
          <p>Delete “{nameOf(thread)}” for good?</p>
          <button className="button danger" onClick={remove}>
            Delete
          </button>
          <button className="button" autoFocus onClick={() => setMode('link')}>
            Cancel
          </button>
        </div>
      )}
    </li>
  );
}

export function Sidebar({ agentId, onOpen }: { agentId: string; onOpen: () => void }): ReactNode {
  const [includeArchived, setIncludeArchived] = useState(false);
  const list = useThreads({ agentId, includeArchived, limit: THREADS_PER_PAGE });
  const connection = useConnectionStatus();
  return (
    <nav className="sidebar" aria-label="Threads">
      <button
        className="button"
        data-icon="plus"
        onClick={() => {
          openThread();
          onOpen();
        }}
      >
        New thread
      </button>
      <div className="threads">
        <ul>
          {list.threads.map((thread) => (
            <ThreadRow key={thread.id} thread={thread} list={list} onOpen={onOpen} />
          ))}
        </ul>
        {!list.isLoading && !list.threads.length && (
          <p className="empty">Your conversations will be kept here.</p>
        )}
        {list.hasMoreThreads && (
          <button
            className="button quiet"
            disabled={list.isFetchingMore}
            onClick={() => succeeds(list.fetchMoreThreads())}
          >
            Load more
          </button>
        )}
      </div>
      {list.error && (
        <p className="failure" role="alert">
          {list.error.message}
        </p>
      )}
      <footer>
        <label>
          <input type="checkbox" onChange={({ target }) => setIncludeArchived(target.checked)} /> Show
          archived
        </label>
        <span className="connection" role="status" data-status={connection}>
          {CONNECTION_LABELS[connection]}
        </span>
      </footer>
    </nav>
  );
}
