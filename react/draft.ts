import { useCallback, useMemo } from 'react';
import type { Draft, DraftActions } from 'heddle';
import { EMPTY_DRAFT } from '#binding';
import { composerFocus } from '#parts';
import { useRead } from './bridge.js';
import { useSharedChat } from './shared-chat.js';

/** A draft and its actions, which keep their references. */
export interface UseDraftResult extends Draft, DraftActions {
  /** Moves the focus to the chat's composer: the ready-made one, or a `ComposerInput`. */
  readonly focus: () => void;
}

/**
 * The message that the user is writing in the open thread. A keystroke renders only the components that call this.
 *
 * @example
 * const { text, setDraft, sendDraft } = useDraft();
 * return <input value={text} onChange={(event) => setDraft({ text: event.target.value })} />;
 */
export function useDraft({ agentId }: { readonly agentId?: string } = {}): UseDraftResult {
  const [, chat] = useSharedChat({ agentId }, () => undefined);
  const draft = useRead(
    chat.draft$,
    () => chat.draft,
    () => EMPTY_DRAFT,
  );
  const focus = useCallback(() => composerFocus.get(chat)?.(), [chat]);
  return useMemo(
    () => ({ ...draft, setDraft: chat.setDraft, sendDraft: chat.sendDraft, focus }),
    [draft, chat],
  );
}
