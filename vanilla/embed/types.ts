import type { Chat, Labels, ThreadMetadata } from 'heddle';
import type {
  ActivityProps,
  AssistantMessageProps,
  ChatParts,
  ChatViewOptions,
  ComposerProps,
  HeaderProps,
  UserMessageProps,
  WelcomeScreenProps,
} from '../view/chat/options.js';
import type { CodeProps, LinkProps } from '../markdown/options.js';
import type { ProseOptions } from '../view/prose.js';
import type { RequestOptions } from './connection.js';
import type { DomView } from './dom-view.js';
import type { ChatEventDetails } from './events.js';
import type { PageRegistration } from './registration.js';

type Writable<T> = { -readonly [K in keyof T]: T[K] };

type DomParts = ChatParts<
  DomView<AssistantMessageProps>,
  DomView<UserMessageProps>,
  DomView<ActivityProps>,
  DomView<WelcomeScreenProps>,
  DomView<HeaderProps>,
  DomView<ComposerProps>
>;

/** What a script may set on a `<heddle-chat>`, before or after it upgrades. */
export type ChatProperties = Writable<
  Omit<PageRegistration, 'agentId'> &
    Pick<
      ChatViewOptions,
      'attachments' | 'composerDisabled' | 'beforeSend' | 'mentions' | 'commands' | 'toolsMenu' | 'onFeedback'
    > & {
      markdown?: ProseOptions<DomView<LinkProps>, DomView<CodeProps>>;
    } & DomParts &
    RequestOptions
>;

/** The properties that reflect attributes. */
export type Reflected = Writable<
  Partial<Record<'url' | 'agentUrl' | 'agentId' | 'threadId', string>> &
    Pick<ChatViewOptions, 'mode' | 'theme' | 'showHeader' | 'showToolCalls' | 'showUsage'>
>;

/** `<heddle-chat>`. */
export interface HeddleChatElement extends HTMLElement, ChatProperties, Reflected {
  /** The conversation. There is one while the element is on the page and has a URL. */
  readonly chat: Chat | undefined;
  /** The state that the page and the agent share. */
  state: unknown;
  /** Whether a popup or sidebar is open. It reflects the attribute. */
  open: boolean;
  /** Sends a message as the user. */
  send(...args: Parameters<Chat['send']>): Promise<void>;
  /** Adds to what this chat has, and returns the function that takes it back. */
  register(registration: PageRegistration): () => void;
}

/** `<heddle-thread-list>`. */
export interface HeddleThreadListElement extends HTMLElement {
  /** Laid over those of its chat. */
  labels?: Partial<Labels>;
  /** Lists only the threads whose metadata has each of these members. */
  metadata?: ThreadMetadata;
}

export type ChatEvents = { [Type in keyof ChatEventDetails]: CustomEvent<ChatEventDetails[Type]> };

declare global {
  interface HTMLElementTagNameMap {
    'heddle-chat': HeddleChatElement;
    'heddle-thread-list': HeddleThreadListElement;
  }
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface GlobalEventHandlersEventMap extends ChatEvents {}
}
