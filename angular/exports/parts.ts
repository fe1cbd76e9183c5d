export { HEDDLE_PARTS } from '../parts/all.js';
export { HeddleApprovalAction, HeddleApprovalBody, HeddleApprovalRoot } from '../parts/approval.js';
export {
  HeddleComposerAction,
  HeddleComposerFile,
  HeddleComposerInput,
  HeddleComposerMenu,
  HeddleComposerOption,
  HeddleComposerProblems,
  HeddleComposerRoot,
} from '../parts/composer.js';
export {
  HeddleConversationAction,
  HeddleConversationEmpty,
  HeddleConversationError,
  HeddleConversationRoot,
  HeddleConversationViewport,
  HeddleSuggestionAction,
} from '../parts/conversation.js';
export {
  HeddleMessageAction,
  HeddleMessageBody,
  HeddleMessageEditor,
  HeddleMessagePosition,
  HeddleMessageRoot,
} from '../parts/message.js';
export { HeddleMessageParts } from '../parts/message-parts.js';
export {
  HeddleThreadAction,
  HeddleThreadEditor,
  HeddleThreadRoot,
  HeddleThreadsAction,
  HeddleThreadsNotice,
  HeddleThreadsRoot,
  HeddleThreadsSearch,
} from '../parts/threads.js';
export type { Approval, Command, Mention, MenuOption } from '#parts';
