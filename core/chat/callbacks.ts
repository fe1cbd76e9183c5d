import type { Subscription } from 'rxjs';
import type { Chat, ChatOptions } from './types.js';

/** Calls the latest options' callbacks for what happens in a chat from now on. */
export function listen<State>(chat: Chat<State>, latest: () => ChatOptions<State>): Subscription {
  let before = chat.snapshot;
  /** What is no news, either because it has been told or because it is history. */
  let { run: oldRun, error: oldError } = before;
  let toldThreadId: string | undefined;

  const listening = chat.snapshot$.subscribe((snapshot) => {
    const { threadId, status, run, error } = snapshot;
    const options = latest();
    const hasMoved = threadId !== before.threadId;
    if (hasMoved) toldThreadId = undefined;
    if (hasMoved || before.status === 'loading') oldRun = run;
    const hasFinished = before.status === 'running' && status !== 'running' && !error && run !== oldRun;
    const hasFailed = error && error !== oldError;
    const isNews = hasMoved || (run && !options.threadId);
    if (status !== 'running') oldRun = run;
    oldError = error ?? oldError;
    before = snapshot;

    if (isNews && threadId !== toldThreadId) options.onThreadChange?.((toldThreadId = threadId));
    if (hasFailed) options.onError?.(error);
    if (hasFinished && status !== 'loading') options.onFinish?.(snapshot);
  });
  listening.add(chat.events$.subscribe((event) => latest().onEvent?.(event)));
  return listening;
}
