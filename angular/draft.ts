import type { Draft, DraftActions } from 'heddle';
import { composerFocus } from '#parts';
import { toSignals, watch, type Signals } from './bridge.js';
import { toOptions, type Reactive } from './options.js';
import { injectSharedChat } from './shared-chat.js';

/** A draft's text and files as signals, with its actions. */
export interface DraftSignals extends Signals<Draft>, DraftActions {
  /** Moves the focus to the chat's composer: the ready-made one, or a `ComposerInput`. */
  readonly focus: () => void;
}

/**
 * The message that the user is writing in the open thread. A keystroke touches only the views that read it.
 *
 * @example
 * readonly draft = injectDraft();
 * // <input #box [value]="draft.text()" (input)="draft.setDraft({ text: box.value })" />
 */
export function injectDraft(options: Reactive<{ readonly agentId?: string }> = {}): DraftSignals {
  const { chat, actions } = injectSharedChat(toOptions<{ readonly agentId?: string }>(options));
  const draft = watch(
    chat,
    ({ draft$ }) => draft$,
    ({ draft }) => draft,
  );
  return {
    ...toSignals(draft, ['text', 'files']),
    setDraft: actions.setDraft,
    sendDraft: actions.sendDraft,
    focus: () => composerFocus.get(chat())?.(),
  };
}
