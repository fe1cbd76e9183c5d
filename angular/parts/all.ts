import { HeddleApprovalAction, HeddleApprovalBody, HeddleApprovalRoot } from './approval.js';
import {
  HeddleComposerAction,
  HeddleComposerFile,
  HeddleComposerInput,
  HeddleComposerMenu,
  HeddleComposerOption,
  HeddleComposerProblems,
  HeddleComposerRoot,
} from './composer.js';
import {
  HeddleConversationAction,
  HeddleConversationEmpty,
  HeddleConversationError,
  HeddleConversationRoot,
  HeddleConversationViewport,
  HeddleSuggestionAction,
} from './conversation.js';
import {
  HeddleMessageAction,
  HeddleMessageBody,
  HeddleMessageEditor,
  HeddleMessagePosition,
  HeddleMessageRoot,
} from './message.js';
import { HeddleMessageParts } from './message-parts.js';
import {
  HeddleThreadAction,
  HeddleThreadEditor,
  HeddleThreadRoot,
  HeddleThreadsAction,
  HeddleThreadsNotice,
  HeddleThreadsRoot,
  HeddleThreadsSearch,
} from './threads.js';

/**
 * Every unstyled part, for a component's `imports`.
 *
 * @example
 * imports: [HEDDLE_PARTS]
 */
export const HEDDLE_PARTS = [
  HeddleApprovalAction,
  HeddleApprovalBody,
  HeddleApprovalRoot,
  HeddleComposerAction,
  HeddleComposerFile,
  HeddleComposerInput,
  HeddleComposerMenu,
  HeddleComposerOption,
  HeddleComposerProblems,
  HeddleComposerRoot,
  HeddleConversationAction,
  HeddleConversationEmpty,
  HeddleConversationError,
  HeddleConversationRoot,
  HeddleConversationViewport,
  HeddleMessageAction,
  HeddleMessageBody,
  HeddleMessageEditor,
  HeddleMessageParts,
  HeddleMessagePosition,
  HeddleMessageRoot,
  HeddleSuggestionAction,
  HeddleThreadAction,
  HeddleThreadEditor,
  HeddleThreadRoot,
  HeddleThreadsAction,
  HeddleThreadsNotice,
  HeddleThreadsRoot,
  HeddleThreadsSearch,
] as const;
