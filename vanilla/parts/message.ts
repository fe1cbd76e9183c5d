import { filter, merge, share, Subject, type Observable } from 'rxjs';
import type { AssistantMessage, Branch, ChatMessage } from 'heddle';
import { joinContent, splitContent } from '#binding';
import { textOf } from '#protocol';
import { COPIED_MS, copy } from '../behaviour/copy.js';
import { giveFeedback } from '../behaviour/feedback.js';
import { closeOnEscape, connectTextBox } from '../behaviour/keys.js';
import type { Label } from '../behaviour/labels.js';
import { followsPrompt, textAbove } from '../behaviour/replies.js';
import { changes } from '../dom.js';
import { actionButton, buttonIn, focusSoon, type Actions, type Control, type Scope } from './control.js';
import type { Conversation } from './conversation.js';

/** What the user is doing with a message. */
interface Doing {
  readonly isEditing?: boolean;
  readonly isCopied?: boolean;
  readonly isReading?: boolean;
}

/** What the parts of one message share. */
export class MessageScope implements Scope {
  readonly #changed$ = new Subject<void>();
  /** A token in another message is no change. */
  readonly changes$: Observable<unknown>;
  readonly label: Label;
  doing: Doing = {};
  element?: HTMLElement;
  editor?: HTMLTextAreaElement;

  /** @param last The message as it was last seen, for when it has left the chat. */
  constructor(
    readonly conversation: Conversation,
    private last: ChatMessage,
  ) {
    const hasChanged = changes();
    const isOther = (): boolean =>
      hasChanged(
        this.message,
        this.endsTurn,
        this.isBusy,
        this.branch,
        this.rating,
        conversation.options(),
        conversation.speaker?.isAvailable,
      );
    this.changes$ = merge(conversation.changes$.pipe(filter(isOther)), this.#changed$).pipe(share());
    this.label = conversation.label;
  }

  get message(): ChatMessage {
    return (this.last = this.conversation.message(this.last.id) ?? this.last);
  }

  get endsTurn(): boolean {
    return this.conversation.endsTurn(this.message);
  }

  /** The chat cannot branch now. */
  get isBusy(): boolean {
    return /running|loading/.test(this.conversation.chat.snapshot.status);
  }

  get branch(): Branch | undefined {
    return this.doing.isEditing ? undefined : this.conversation.chat.snapshot.branches.get(this.last.id);
  }

  get rating(): 'up' | 'down' | undefined {
    return this.conversation.chat.snapshot.feedback.get(this.last.id)?.rating;
  }

  /** It is the user's own, has been sent, and is not being edited. */
  get isPrompt(): boolean {
    return this.message.role === 'user' && this.message.status !== 'queued' && !this.doing.isEditing;
  }

  /** What Copy gives: Markdown as it was written, and components as they read. */
  get source(): string {
    const { message, conversation } = this;
    if (message.role === 'user') return splitContent(message.content).text;
    if (message.role !== 'assistant') return textOf(message);
    if (message.ui?.some(({ kind }) => kind !== 'text')) return conversation.textOf(message.id);
    return message.content || (message.files ? textAbove(conversation.chat.snapshot, message.id) : '');
  }

  begin(doing: Doing): void {
    this.doing = { ...this.doing, ...doing };
    this.#changed$.next();
  }

  endEditing(): void {
    this.begin({ isEditing: false });
    focusSoon(() => buttonIn(this.element, 'edit'));
  }

  save(): void {
    const { message, editor } = this;
    if (message.role !== 'user' || !editor) return;
    const content = joinContent({ ...splitContent(message.content), text: editor.value });
    if (!content.length || this.isBusy) return;
    this.begin({ isEditing: false });
    void this.conversation.chat.edit(message.id, content);
    focusSoon(() => this.conversation.composer.input);
  }

  /** The other version is another element, so the focus moves to the picker that takes this one's place. */
  step(by: 1 | -1): void {
    const { conversation, element, branch, message } = this;
    const pickers = (): Element[] => [...(conversation.element?.querySelectorAll('[data-branch]') ?? [])];
    const place = pickers().indexOf(element!);
    const [same, other] = by > 0 ? ['next', 'previous'] : ['previous', 'next'];
    conversation.chat.selectBranch(message.id, branch!.index + by);
    focusSoon(() => {
      const picker = pickers()[place];
      return picker === element ? undefined : (buttonIn(picker, same!) ?? buttonIn(picker, other!));
    });
  }
}

export const MESSAGE_ROOT: Control<MessageScope> = {
  look: ({ message: { role, status }, doing, branch, endsTurn, label }) => ({
    attributes: {
      'aria-label': label(
        role === 'user'
          ? 'userMessageLabel'
          : role === 'reasoning'
            ? 'reasoningDoneLabel'
            : 'assistantMessageLabel',
      ),
      'data-role': role,
      'data-status': status,
      'data-editing': doing.isEditing,
      'data-ends-turn': endsTurn,
      'data-branch': branch && branch.index + 1,
    },
  }),
  connect(scope, element, signal) {
    scope.element = element;
    closeOnEscape(element, () => !!scope.doing.isEditing && scope.endEditing());
    signal.addEventListener('abort', () => scope.doing.isReading && scope.conversation.speaker?.stop());
  },
};

export const MESSAGE_EDITOR: Control<MessageScope> = {
  look: ({ doing, label }) => ({
    isAbsent: !doing.isEditing,
    attributes: { dir: 'auto', 'aria-label': label('userMessageToolbarEditMessageLabel') },
  }),
  connect(scope, element, signal) {
    const editor = (scope.editor = element as HTMLTextAreaElement);
    editor.value = scope.source;
    connectTextBox(editor, () => scope.save(), signal);
    editor.focus();
  },
};

export const MESSAGE_POSITION: Control<MessageScope> = {
  look: ({ branch, label }) => ({
    isAbsent: !branch,
    text: branch && label('branchPositionText', { index: branch.index + 1, count: branch.count }),
  }),
};

export type MessageActionName =
  | 'copy'
  | 'edit'
  | 'save'
  | 'cancel'
  | 'regenerate'
  | 'thumbsUp'
  | 'thumbsDown'
  | 'readAloud'
  | 'previous'
  | 'next';

type Action = Actions<MessageScope, 'one'>['one'];

const thumb = (rating: 'up' | 'down'): Action => ({
  look: (scope) => ({
    label: scope.label(
      rating === 'up' ? 'assistantMessageToolbarThumbsUpLabel' : 'assistantMessageToolbarThumbsDownLabel',
    ),
    attributes: { 'aria-pressed': String(scope.rating === rating) },
    isAbsent: !scope.endsTurn,
  }),
  run({ conversation, message, rating: current }) {
    const given = { message: message as AssistantMessage, rating: current === rating ? null : rating };
    giveFeedback(conversation.chat, given, conversation.options().onFeedback);
  },
});

const step = (by: 1 | -1): Action => ({
  look: ({ label, branch, isBusy }) => ({
    label: label(by > 0 ? 'branchNextLabel' : 'branchPreviousLabel'),
    disabled: isBusy || !branch || branch.index === (by > 0 ? branch.count - 1 : 0),
    isAbsent: !branch,
  }),
  run: (scope) => scope.step(by),
});

export const MESSAGE_ACTION = /* @__PURE__ */ actionButton<MessageScope, MessageActionName>({
  copy: {
    look: ({ label, doing, isPrompt, endsTurn }) => ({
      label: label(
        doing.isCopied
          ? 'messageCopiedLabel'
          : isPrompt
            ? 'userMessageToolbarCopyMessageLabel'
            : 'assistantMessageToolbarCopyMessageLabel',
      ),
      attributes: { 'data-copied': doing.isCopied },
      isAbsent: !isPrompt && !endsTurn,
    }),
    async run(scope, button) {
      scope.begin({ isCopied: await copy(scope.source, button) });
      setTimeout(() => scope.begin({ isCopied: false }), COPIED_MS);
    },
  },
  edit: {
    look: ({ label, isPrompt, isBusy }) => ({
      label: label('userMessageToolbarEditMessageLabel'),
      disabled: isBusy,
      isAbsent: !isPrompt,
    }),
    run: (scope) => scope.begin({ isEditing: true }),
  },
  save: {
    look: ({ label, doing, isBusy }) => ({
      label: label('userMessageEditSaveLabel'),
      disabled: isBusy,
      isAbsent: !doing.isEditing,
    }),
    run: (scope) => scope.save(),
  },
  cancel: {
    look: ({ label, doing }) => ({ label: label('userMessageEditCancelLabel'), isAbsent: !doing.isEditing }),
    run: (scope) => scope.endEditing(),
  },
  regenerate: {
    look: ({ label, endsTurn, isBusy, conversation, message }) => ({
      label: label('assistantMessageToolbarRegenerateLabel'),
      disabled: isBusy,
      isAbsent: !endsTurn || !followsPrompt(conversation.chat.snapshot, message.id),
    }),
    run: ({ conversation, message }) => conversation.chat.regenerate(message.id),
  },
  thumbsUp: /* @__PURE__ */ thumb('up'),
  thumbsDown: /* @__PURE__ */ thumb('down'),
  readAloud: {
    look: ({ label, doing, endsTurn, conversation }) => ({
      label: label(
        doing.isReading ? 'assistantMessageToolbarStopReadingLabel' : 'assistantMessageToolbarReadAloudLabel',
      ),
      attributes: { 'data-reading': doing.isReading },
      isAbsent: !endsTurn || !conversation.speaker?.isAvailable,
    }),
    run(scope) {
      const { conversation, doing, message } = scope;
      if (doing.isReading) return conversation.speaker!.stop();
      scope.begin({ isReading: true });
      conversation.speaker!.speak(conversation.textOf(message.id), () => scope.begin({ isReading: false }));
    },
  },
  previous: /* @__PURE__ */ step(-1),
  next: /* @__PURE__ */ step(1),
});

/** The element that holds what a message says. An editor takes its place. */
export const MESSAGE_BODY: Control<MessageScope> = {
  look: ({ doing }) => ({ isAbsent: doing.isEditing }),
  connect({ conversation: { bodies }, message: { id } }, element, signal) {
    bodies.set(id, element);
    signal.addEventListener('abort', () => bodies.get(id) === element && bodies.delete(id));
  },
};
