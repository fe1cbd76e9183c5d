import type { AssistantMessage, ChatMessage, ChatStatus, MessageContent, Suggestion } from 'heddle';
import type { ComposerOptions } from '../../behaviour/composer.js';
import type { Feedback } from '../../behaviour/feedback.js';
import type { MenuItem } from '../menu.js';
import type { ProseOptions } from '../prose.js';

export type { Feedback };
export type UserMessage = Extract<ChatMessage, { role: 'user' }>;
export type ActivityMessage = Extract<ChatMessage, { role: 'activity' }>;

/** `auto` follows the system. With no theme, a view follows the page's `color-scheme`. */
export type Theme = 'light' | 'dark' | 'auto';

/** What a replaced message is drawn from. Its tool cards and toolbar are still the chat's. */
export interface MessageProps<Message = ChatMessage> {
  readonly message: Message;
  /** The message's text so far. In a chat with components, that holds the JSON of its trees. */
  readonly text: string;
  readonly isStreaming: boolean;
}

/** What a replacement for the assistant's message is drawn from. */
export type AssistantMessageProps = MessageProps<AssistantMessage>;
/** What a replacement for the user's message is drawn from. */
export type UserMessageProps = MessageProps<UserMessage>;

/** What an activity message is drawn from. */
export interface ActivityProps {
  readonly message: ActivityMessage;
  readonly content: ActivityMessage['content'];
}

/** What a replaced welcome screen is drawn from. */
export interface WelcomeScreenProps {
  readonly suggestions: readonly Suggestion[];
  readonly send: (content: MessageContent) => Promise<void>;
}

/** What a replaced header is drawn from. */
export interface HeaderProps {
  readonly title: string;
  readonly newThread: () => void;
  /** Absent in an inline chat. */
  readonly close: (() => void) | undefined;
}

/** What a replaced composer is drawn from. */
export interface ComposerProps {
  readonly status: ChatStatus;
  readonly send: (content: MessageContent) => Promise<void>;
  readonly stop: () => void;
}

/** How the ready-made chat looks and what it offers, in every binding. */
export interface ChatViewOptions extends ComposerOptions {
  /** Default `inline`, which fills its element. */
  readonly mode?: 'inline' | 'popup' | 'sidebar';
  readonly theme?: Theme;
  /** Whether a popup or sidebar starts open, where no configuration holds the modal state. */
  readonly defaultOpen?: boolean;
  /** Default `true`. */
  readonly showHeader?: boolean;
  /** Whether a call with no card of its own gets the built-in one. Default `true`. */
  readonly showToolCalls?: boolean;
  /** Whether each turn ends with the tokens that it used, if the agent reports them. Default `false`. */
  readonly showUsage?: boolean;
  readonly markdown?: ProseOptions;
  /** The entries of the composer's tools menu, which is hidden without any. */
  readonly toolsMenu?: readonly MenuItem[];
  /** Shows the thumbs, and hears of them. A runtime stores them. */
  readonly onFeedback?: (feedback: Feedback) => void;
}

/** The app's own components, in place of the chat's. Each parameter is what a binding can mount for that part. */
export interface ChatParts<
  Assistant = unknown,
  User = Assistant,
  Activity = Assistant,
  Welcome = Assistant,
  Header = Assistant,
  Composer = Assistant,
> {
  readonly messageView?: { readonly assistantMessage?: Assistant; readonly userMessage?: User };
  /** By `activityType`. An activity that nothing draws is left out. */
  readonly activityView?: Readonly<Record<string, Activity>>;
  readonly welcomeScreen?: Welcome;
  readonly header?: Header;
  readonly composer?: Composer;
}
