import { BehaviorSubject, NEVER, type Observable, type Subscription } from 'rxjs';
import type { ChatHome, ChatSession } from '../chat/chat.js';
import {
  completeAt,
  type CompletionSnapshot,
  type Format,
  type TextCompletionOptions,
} from '../completion/completion.js';
import { NO_SUGGESTIONS, watchSuggestions, type SuggestionsSnapshot } from '../completion/suggestions.js';

export type { Format } from '../completion/completion.js';
export { responseSchemaOf, valueFormat } from '../completion/structured.js';
export { TEXT_FORMAT } from '../completion/text.js';
export { treeFormat } from './tree-format.js';
export { createReplyTyper } from './typed-replies.js';

/** Something that a component reads, and that works only while open. Making one has no effect. */
export interface Session<Snapshot> {
  readonly snapshot: Snapshot;
  readonly snapshot$: Observable<Snapshot>;
  open(): void;
  close(): void;
}

export interface CompletionActions {
  /** Asks again with the same input. */
  readonly reload: () => void;
  /** Cancels the request. The partial value stays. */
  readonly stop: () => void;
}

function toSession<Snapshot>(
  source$: Observable<Snapshot>,
  latest$: BehaviorSubject<Snapshot>,
): Session<Snapshot> {
  let subscription: Subscription | undefined;
  return {
    get snapshot() {
      return latest$.value;
    },
    snapshot$: latest$,
    open: () => void (subscription ??= source$.subscribe((snapshot) => latest$.next(snapshot))),
    close() {
      subscription?.unsubscribe();
      subscription = undefined;
    },
  };
}

export const createSuggestionsSession = (chat: ChatSession): Session<SuggestionsSnapshot> =>
  toSession(watchSuggestions(chat), new BehaviorSubject(NO_SUGGESTIONS));

/** Changes when the options call for another request. */
export const completionKey = (
  { input, agentId, system, model, context }: TextCompletionOptions,
  format: Format<unknown>,
): string => JSON.stringify([input, format.responseSchema?.(), agentId, system, model, context]);

/** It stays `idle` while there is no input. */
export function createCompletionSession<Value>(
  home: ChatHome,
  options: TextCompletionOptions,
  format: Format<Value>,
): Session<CompletionSnapshot<Value>> & { readonly actions: CompletionActions } {
  const hasInput = options.input != null && options.input !== '';
  const latest$ = new BehaviorSubject<CompletionSnapshot<Value>>({
    status: hasInput ? 'running' : 'idle',
    value: undefined,
    error: undefined,
  });
  const session = toSession(hasInput ? completeAt(home, options, format) : NEVER, latest$);
  const actions: CompletionActions = {
    reload() {
      session.close();
      session.open();
    },
    stop() {
      session.close();
      if (latest$.value.status === 'running') latest$.next({ ...latest$.value, status: 'idle' });
    },
  };
  return Object.assign(session, { actions });
}
