import { DEFAULT_AGENT_ID } from '../chat/chat.js';
import { mergeLabels, type Labels } from './labels.js';

/** What a part of an app sets for the chats inside it. What it leaves out is inherited. */
export interface ChatConfigurationOptions {
  readonly labels?: Partial<Labels>;
  /** The default is the parent's, and then `"default"`. */
  readonly agentId?: string;
  /** The default is the parent's, and then a random UUID. A change to `undefined` makes another. */
  readonly threadId?: string;
  /** Creates modal state here, which the configurations below inherit. */
  readonly isModalDefaultOpen?: boolean;
}

/** The configuration in force, with all that it inherits. */
export interface ChatConfiguration {
  readonly labels: Labels;
  readonly agentId: string;
  /** The thread that the agent's chat is on, wherever the user has taken it. */
  readonly threadId: string;
  /** Like `setModalOpen`, `undefined` unless a configuration here or above has `isModalDefaultOpen`. */
  readonly isModalOpen: boolean | undefined;
  readonly setModalOpen: ((isOpen: boolean) => void) | undefined;
}

export interface ResolvedConfiguration extends ChatConfiguration {
  /** No one gave `threadId`, so the thread has no history, and a server would have made up another id. */
  readonly isThreadMadeUp: boolean;
}

/** What a provider keeps from one render to the next. */
interface ConfigurationState {
  readonly madeUpThreadId: string;
  /** `undefined` until it is first set. */
  readonly isModalOpen: boolean | undefined;
  readonly setModalOpen: (isOpen: boolean) => void;
}

export function resolveConfiguration(
  parent: ResolvedConfiguration | null,
  { labels, agentId, threadId, isModalDefaultOpen }: ChatConfigurationOptions,
  state: ConfigurationState,
): ResolvedConfiguration {
  const hasModal = isModalDefaultOpen !== undefined;
  return {
    labels: mergeLabels(parent?.labels, labels),
    agentId: agentId || parent?.agentId || DEFAULT_AGENT_ID,
    threadId: threadId || parent?.threadId || state.madeUpThreadId,
    isThreadMadeUp: !threadId && (parent?.isThreadMadeUp ?? true),
    isModalOpen: hasModal ? (state.isModalOpen ?? isModalDefaultOpen) : parent?.isModalOpen,
    setModalOpen: hasModal ? state.setModalOpen : parent?.setModalOpen,
  };
}
