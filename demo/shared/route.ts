import { createStore } from './store.js';

export const threadHref = (id: string): string => `?${new URLSearchParams({ thread: id })}`;

/** Even an empty thread has its id in the URL, so a reload finds it however soon it comes. */
function readUrl(): string {
  const id = new URLSearchParams(location.search).get('thread') || crypto.randomUUID();
  history.replaceState(null, '', threadHref(id));
  return id;
}

/** The id of the open thread. */
export const route = createStore(readUrl());

addEventListener('popstate', () => route.set(readUrl()));

/** Opens a thread or, with no id, a new one. */
export function openThread(id: string = crypto.randomUUID()): void {
  if (id === route.get()) return;
  history.pushState(null, '', threadHref(id));
  route.set(id);
}

/** Follows a link to a thread in place, unless the click asks for another tab. */
export function followLink(
  event: Pick<MouseEvent, 'metaKey' | 'ctrlKey' | 'shiftKey' | 'preventDefault'>,
  id: string,
): void {
  if (event.metaKey || event.ctrlKey || event.shiftKey) return;
  event.preventDefault();
  openThread(id);
}
