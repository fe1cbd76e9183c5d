import {
  booleanAttribute,
  computed,
  Directive,
  inject,
  input,
  output,
  type InputSignal,
  type Signal,
} from '@angular/core';
import type { ChatMessage, ChatOptions, ContentPart, Labels, Suggestion } from 'heddle';
import type { Place } from '#binding';
import {
  CONVERSATION_ACTION,
  CONVERSATION_EMPTY,
  CONVERSATION_ERROR,
  CONVERSATION_ROOT,
  CONVERSATION_VIEWPORT,
  Conversation,
  SUGGESTION,
  type Approval,
  type ConversationActionName,
  type ConversationOptions,
  type MenuOption,
} from '#parts';
import type { ExposedComponent } from '../components.js';
import { injectLabels } from '../configuration.js';
import { PLACE, provided } from '../provider.js';
import { injectSharedChat } from '../shared-chat.js';
import { connectControl, injectRoot, rootScope, scopes, watchScope } from './control.js';

/** By each root, the place of what it holds, so that a card or a resource there shares its thread. */
const placesWithin = /* @__PURE__ */ new WeakMap<object, Signal<Place>>();

/**
 * Holds the parts of a chat. It takes dropped files, announces replies, and gives the lists to draw.
 *
 * @example
 * <div heddleConversationRoot #chat="heddleConversation">
 *   <div heddleConversationViewport>…</div>
 *   <form heddleComposerRoot><textarea heddleComposerInput></textarea></form>
 * </div>
 */
@Directive({
  selector: '[heddleConversationRoot]',
  exportAs: 'heddleConversation',
  providers: [{ provide: PLACE, useFactory: () => placesWithin.get(inject(HeddleConversationRoot)) }],
})
export class HeddleConversationRoot {
  readonly agentId = input<string>();
  readonly threadId = input<string>();
  /** The user has gone to another thread, as with "New chat". See `onThreadChange`. */
  readonly threadChange = output<string>();
  readonly components = input<readonly ExposedComponent[]>();
  /** Any other option of a `chatResource`, such as `tools`, `system` or `suggestions`. */
  readonly options = input<ChatOptions>();
  /** Laid over the configuration's. */
  readonly labels: InputSignal<Partial<Labels> | undefined> = input();
  readonly attachments: InputSignal<ConversationOptions['attachments']> = input();
  readonly composerDisabled = input(false, { transform: booleanAttribute });
  readonly beforeSend: InputSignal<ConversationOptions['beforeSend']> = input();
  readonly mentions: InputSignal<ConversationOptions['mentions']> = input();
  readonly commands: InputSignal<ConversationOptions['commands']> = input();
  readonly markdown: InputSignal<ConversationOptions['markdown']> = input();
  /** Hears of each thumb. */
  readonly feedback: InputSignal<ConversationOptions['onFeedback']> = input();

  /** The end of the thread, and as much before it as the reader has scrolled to. Tool results are left out. */
  readonly messages: Signal<readonly ChatMessage[]>;
  readonly suggestions: Signal<readonly Suggestion[]>;
  /** The questions that wait for the user, and that the app has no card for. */
  readonly approvals: Signal<readonly Approval[]>;
  /** The draft's files. */
  readonly files: Signal<readonly ContentPart[]>;
  /** The mentions or commands on offer now. */
  readonly menu: Signal<readonly MenuOption[]>;

  constructor() {
    const labels = injectLabels(this.labels);
    const { chat, place } = injectSharedChat(
      computed(() => ({
        ...this.options(),
        agentId: this.agentId() ?? this.options()?.agentId,
        threadId: this.threadId() ?? this.options()?.threadId,
        components: this.components() ?? this.options()?.components,
        onThreadChange: (threadId: string) => {
          this.options()?.onThreadChange?.(threadId);
          this.threadChange.emit(threadId);
        },
      })),
      provided(PLACE, { skipSelf: true }),
    );
    placesWithin.set(this, place);
    const scope = rootScope(
      chat,
      () => ({
        labels: labels(),
        attachments: this.attachments(),
        composerDisabled: this.composerDisabled(),
        beforeSend: this.beforeSend(),
        mentions: this.mentions(),
        commands: this.commands(),
        markdown: this.markdown(),
        onFeedback: this.feedback(),
      }),
      (session, read) => new Conversation(session, read),
    );
    const composer = computed(() => scope().composer);
    scopes.set(this, scope);
    this.messages = watchScope(scope, ({ messages }) => messages);
    this.suggestions = watchScope(scope, ({ suggestions }) => suggestions);
    this.approvals = watchScope(scope, ({ approvals }) => approvals);
    this.files = watchScope(composer, ({ chat: { draft } }) => draft.files);
    this.menu = watchScope(composer, ({ menu }) => menu);
    connectControl(CONVERSATION_ROOT, scope);
  }
}

export const injectConversation = (): Signal<Conversation> =>
  injectRoot(HeddleConversationRoot, 'heddleConversationRoot');

/**
 * What scrolls. It follows the end until the reader scrolls up, and draws earlier messages near its top.
 *
 * @example
 * <div heddleConversationViewport style="height: 480px">…</div>
 */
@Directive({ selector: '[heddleConversationViewport]' })
export class HeddleConversationViewport {
  constructor() {
    connectControl(CONVERSATION_VIEWPORT, injectConversation());
  }
}

/**
 * Shows while the thread has no messages.
 *
 * @example
 * <div heddleConversationEmpty><h2>Where to next?</h2></div>
 */
@Directive({ selector: '[heddleConversationEmpty]' })
export class HeddleConversationEmpty {
  constructor() {
    connectControl(CONVERSATION_EMPTY, injectConversation());
  }
}

/**
 * The chat's error, while it has one.
 *
 * @example
 * <p heddleConversationError class="error"></p>
 */
@Directive({ selector: '[heddleConversationError]' })
export class HeddleConversationError {
  constructor() {
    connectControl(CONVERSATION_ERROR, injectConversation());
  }
}

/**
 * A button that acts on the whole chat, and shows only while it can.
 *
 * @example
 * <button heddleConversationAction="scrollToEnd">↓</button>
 */
@Directive({ selector: '[heddleConversationAction]' })
export class HeddleConversationAction {
  readonly action = input.required<ConversationActionName>({ alias: 'heddleConversationAction' });

  constructor() {
    connectControl(CONVERSATION_ACTION, injectConversation(), this.action);
  }
}

/**
 * A button that sends a suggestion.
 *
 * @example
 * <button [heddleSuggestionAction]="suggestion" class="chip"></button>
 */
@Directive({ selector: '[heddleSuggestionAction]' })
export class HeddleSuggestionAction {
  readonly suggestion = input.required<Suggestion>({ alias: 'heddleSuggestionAction' });

  constructor() {
    connectControl(SUGGESTION, injectConversation(), this.suggestion);
  }
}
