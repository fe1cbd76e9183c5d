import { createStore } from './store.js';

const threadHref = (id: string): string => `?${new URLSearchParams({ thread: id })}`;

/** Even an empty thread has its id in the URL, so a reload finds it however soon it comes. */
function readUrl(): string {
  const id = new URLSearchParams(location.search).get('thread') || crypto.randomUUID();
  history.replaceState(null, '', threadHref(id));
  return id;
}

/** The id of the open thread. */
export const route = createStore(readUrl());

addEventListener('popstate', () => route.set(readUrl()));

export function openThread(id: string): void {
  if (id === route.get()) return;
  history.pushState(null, '', threadHref(id));
  route.set(id);
}
