import type { Branch, ChatMessage, Labels } from 'heddle';
import type { ChatSession } from '#binding';
import type { Widget } from '../../dom.js';
import type { Wording } from '../wording.js';
import type { ChatParts, ChatViewOptions } from './options.js';
import type { Outlets } from '../../behaviour/outlets.js';
import type { Speaker } from '../../behaviour/speaker.js';

/** All that a binding tells the view. */
export interface ChatViewProps extends ChatViewOptions, ChatParts {
  readonly labels?: Labels;
  /** A configuration's modal state. Without it, the view keeps its own. */
  readonly isModalOpen?: boolean;
  readonly setModalOpen?: (isOpen: boolean) => void;
}

/** What the pieces of one view share. */
export interface ViewContext {
  readonly chat: ChatSession;
  readonly outlets: Outlets;
  readonly wording: Wording;
  readonly speaker: Speaker;
  /** Absent while that part is loading. */
  rows(): Rows | undefined;
  /** Aborts when the view goes. */
  readonly signal: AbortSignal;
  /** Always the latest. */
  props: ChatViewProps;
}

/** Where a message stands in the conversation. */
export interface Standing {
  /** It is the last reply of a turn that is over. */
  readonly endsTurn: boolean;
  /** The chat cannot branch now. */
  readonly isBusy: boolean;
  readonly branch: Branch | undefined;
}

/** One message on screen. */
export interface Row<Message = ChatMessage> extends Widget {
  update(message: Message, standing: Standing): void;
  /** What it says, for a listener. */
  text?(): string;
}

export interface Rows {
  readonly styles: readonly string[];
  create(context: ViewContext, message: ChatMessage): Row;
}
