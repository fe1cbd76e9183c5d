import type { Subscription } from 'rxjs';
import type { ChatSession } from '#binding';

/** Storage may be full, or denied to the page. A reload then starts a new thread, and nothing else changes. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export const recallThread = (key: string): string | undefined =>
  withStorage((storage) => storage.getItem(key)) || undefined;

/**
 * Notes the chat's thread for the next visit, once it has a run. If the `recalled` one turns out to be gone or
 * someone else's, the chat starts a new thread, and takes along what the user has written in the meantime.
 */
export function rememberThread(key: string, chat: ChatSession, recalled: string | undefined): Subscription {
  let noted = recalled;
  let onTrial = recalled;
  return chat.snapshot$.subscribe(({ threadId, status, messages, error, run }) => {
    if (threadId === onTrial && !run) {
      const isGone = error ? error.code === 'not-found' : status === 'idle';
      if (!isGone) return;
      onTrial = undefined;
      const { draft } = chat;
      chat.switchThread();
      chat.home.drafts.forget(threadId);
      if (draft.text || draft.files.length) chat.setDraft(draft);
      for (const message of messages)
        if (message.role === 'user' && message.status === 'queued') void chat.send(message.content);
      return;
    }
    onTrial = undefined;
    const next = run || status === 'loading' ? threadId : undefined;
    if (next === noted) return;
    noted = next;
    withStorage((storage) => (next ? storage.setItem(key, next) : storage.removeItem(key)));
  });
}
