import { merge, Subject, type Observable } from 'rxjs';
import type { ChatMessage, ChatSnapshot, Labels, Suggestion } from 'heddle';
import { Part, reuse } from '#basics';
import type { ChatSession } from '#binding';
import { createAnnouncer } from '../behaviour/announcer.js';
import type { ComposerOptions } from '../behaviour/composer.js';
import type { Feedback } from '../behaviour/feedback.js';
import { rescueFocus } from '../behaviour/focus.js';
import { acceptDrops } from '../behaviour/incoming-files.js';
import { isTouchScreen } from '../behaviour/keys.js';
import { fillLabel, type Label } from '../behaviour/labels.js';
import { isWorking, MessageWindow } from '../behaviour/message-window.js';
import { createSpeaker, type Speaker } from '../behaviour/speaker.js';
import { spokenText } from '../behaviour/spoken-text.js';
import { changes, listen } from '../dom.js';
import { markdownPart } from '../markdown/lazy.js';
import type { MarkdownOptions } from '../markdown/options.js';
import { approvalsOf, type Approval } from './approval.js';
import { PartsComposer } from './composer.js';
import { actionButton, keepDrawn, type Control, type Scope } from './control.js';

/** What an app may set about a chat that it builds from parts. Each is also an option of the ready-made chat. */
export interface ConversationOptions extends ComposerOptions {
  readonly markdown?: Pick<MarkdownOptions, 'imageOrigins' | 'highlight' | 'codeHeader'>;
  /** Hears of each thumb. */
  readonly onFeedback?: (feedback: Feedback) => void;
}

/** What a viewport offers the other parts. */
export interface Scrolling {
  readonly element: HTMLElement;
  isFollowing: boolean;
  jump(): void;
  /** Draws earlier messages, and keeps the reader's place. */
  showEarlier(): void;
}

const suggestionsPart = /* @__PURE__ */ new Part('suggestions', () => import('../behaviour/suggestions.js'));

const UNSEEN = 'position: fixed; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)';

/** The messages that are drawn for one snapshot. */
interface Shown {
  readonly of: ChatSnapshot;
  readonly drawn: readonly ChatMessage[];
  readonly ends: ReadonlySet<string>;
  readonly hasEarlier: boolean;
  readonly byId: ReadonlyMap<string, ChatMessage>;
}

/** What the parts of one chat share. Making one has no effect. */
export class Conversation implements Scope {
  readonly #changed$ = new Subject<void>();
  readonly changes$: Observable<unknown>;
  readonly composer: PartsComposer;
  /** By message id, the element that holds what it says. */
  readonly bodies = new Map<string, HTMLElement>();
  element?: HTMLElement;
  scrolling?: Scrolling;
  speaker?: Speaker;
  suggestions: readonly Suggestion[] = [];
  #window = new MessageWindow();
  #shown?: Shown;
  #approvals: readonly Approval[] = [];
  #isStale = false;

  constructor(
    readonly chat: ChatSession,
    readonly options: () => ConversationOptions & { readonly labels: Labels },
  ) {
    this.changes$ = merge(chat.snapshot$, this.#changed$);
    this.composer = new PartsComposer(chat, this.label, options, this.changes$);
  }

  readonly label: Label = (key, values) => fillLabel(this.options().labels[key], values);

  /** Says that something outside the chat's snapshot has changed, such as the options. */
  refresh(): void {
    this.#changed$.next();
  }

  get #view(): Shown {
    const { snapshot } = this.chat;
    const before = this.#shown;
    if (before?.of === snapshot && !this.#isStale) return before;
    if (before && before.of.threadId !== snapshot.threadId) this.#window = new MessageWindow();
    this.#isStale = false;
    const { drawn, ends } = this.#window.take(snapshot);
    const byId = new Map(drawn.map((message) => [message.id, message]));
    return (this.#shown = {
      of: snapshot,
      drawn: reuse(before?.drawn, drawn),
      ends,
      byId,
      hasEarlier: this.#window.hasEarlier,
    });
  }

  /** The end of the thread, and as much before it as the reader has scrolled to. */
  get messages(): readonly ChatMessage[] {
    return this.#view.drawn;
  }

  get approvals(): readonly Approval[] {
    return (this.#approvals = reuse(this.#approvals, approvalsOf(this.chat, this.#approvals)));
  }

  get hasEarlier(): boolean {
    return this.#view.hasEarlier;
  }

  get isEmpty(): boolean {
    return this.chat.snapshot.status === 'idle' && !this.messages.length;
  }

  message(id: string): ChatMessage | undefined {
    return this.#view.byId.get(id);
  }

  endsTurn(message: ChatMessage): boolean {
    return this.#view.ends.has(message.id);
  }

  showEarlier(): void {
    this.#window.showEarlier();
    this.#isStale = true;
    this.refresh();
  }

  textOf(messageId: string): string {
    const body = this.bodies.get(messageId);
    return body ? spokenText(body) : '';
  }
}

function watchSuggestions(conversation: Conversation, signal: AbortSignal): void {
  const { chat } = conversation;
  let isWatching = false;
  keepDrawn(merge(chat.registry.changes$, chat.status$), signal, () => {
    if (isWatching || !(isWatching = chat.registry.entries().some((each) => each.suggestions))) return;
    suggestionsPart.use((module) => {
      if (signal.aborted) return;
      const subscription = module.watchSuggestions(chat).subscribe(({ suggestions }) => {
        conversation.suggestions = suggestions;
        conversation.refresh();
      });
      signal.addEventListener('abort', () => subscription.unsubscribe());
    });
  });
}

export const CONVERSATION_ROOT: Control<Conversation> = {
  look: ({ chat: { snapshot }, isEmpty }) => ({
    attributes: {
      'data-status': snapshot.status,
      'data-empty': isEmpty,
      'data-working': isWorking(snapshot),
    },
  }),
  connect(conversation, element, signal) {
    const { chat, composer, label } = conversation;
    conversation.element = element;
    conversation.speaker = createSpeaker(element, () => conversation.refresh(), signal);
    // By the time of the first reply it is there.
    markdownPart.want();
    const announcer = createAnnouncer(label, (id) => conversation.textOf(id), signal);
    element.appendChild(announcer.element).removeAttribute('class');
    announcer.element.style.cssText = UNSEEN;
    signal.addEventListener('abort', () => announcer.element.remove());
    signal.addEventListener('abort', chat.addReader('app'));

    // On a touch screen, focus in the text box would raise a keyboard over the conversation.
    const refocus = (): void =>
      (isTouchScreen() ? conversation.scrolling?.element : composer.input)?.focus({ preventScroll: true });
    const keepFocus = (): void => rescueFocus(element, refocus);
    const [statusChanged, threadChanged] = [changes(), changes()];
    listen(element, 'click', keepFocus, signal, true);
    keepDrawn(chat.snapshot$, signal, () => {
      announcer.update(chat.snapshot);
      if (statusChanged(chat.snapshot.status)) keepFocus();
      if (threadChanged(chat.snapshot.threadId)) composer.report();
    });
    acceptDrops(
      element,
      () => !!composer.input && composer.takesFiles,
      (files) => composer.addFiles(files),
      signal,
    );
    watchSuggestions(conversation, signal);
    conversation.refresh();
  },
};

export type ConversationActionName = 'scrollToEnd' | 'showEarlier' | 'retry' | 'newThread';

export const CONVERSATION_ACTION = /* @__PURE__ */ actionButton<Conversation, ConversationActionName>({
  scrollToEnd: {
    look: ({ label, scrolling }) => ({
      label: label('chatScrollToBottomLabel'),
      isAbsent: scrolling?.isFollowing ?? true,
    }),
    run: ({ scrolling }) => scrolling?.jump(),
  },
  showEarlier: {
    look: ({ label, hasEarlier }) => ({ label: label('chatShowEarlierLabel'), isAbsent: !hasEarlier }),
    run: (conversation) => (conversation.scrolling ?? conversation).showEarlier(),
  },
  retry: {
    look({ label, chat: { snapshot } }) {
      const wasStopped = snapshot.status === 'idle' && snapshot.run?.status === 'cancelled';
      return { label: label('chatRetryLabel'), isAbsent: !snapshot.error && !wasStopped };
    },
    run: ({ chat }) => chat.retry(),
  },
  newThread: {
    look: ({ label }) => ({ label: label('chatNewThreadLabel') }),
    run: ({ chat }) => chat.switchThread(),
  },
});

export const CONVERSATION_ERROR: Control<Conversation> = {
  look: ({
    chat: {
      snapshot: { error },
    },
  }) => ({
    text: error?.message,
    isAbsent: !error,
    attributes: { role: 'alert', dir: 'auto', 'data-code': error?.code },
  }),
};

export const CONVERSATION_EMPTY: Control<Conversation> = {
  look: ({ label, isEmpty }) => ({ text: label('welcomeMessageText'), isAbsent: !isEmpty }),
};

export const SUGGESTION: Control<Conversation, Suggestion> = {
  look: (_, { title }) => ({ text: title, attributes: { type: 'button' } }),
  click: ({ chat }, { message }) => chat.send(message),
};
