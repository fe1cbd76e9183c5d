'use client';

export { ApprovalAction, ApprovalBody, ApprovalRoot, Approvals } from '../parts/approval.js';
export {
  ComposerAction,
  ComposerFile,
  ComposerFiles,
  ComposerInput,
  ComposerMenu,
  ComposerOption,
  ComposerProblems,
  ComposerRoot,
} from '../parts/composer.js';
export {
  ConversationAction,
  ConversationEmpty,
  ConversationError,
  ConversationRoot,
  ConversationViewport,
  Messages,
  SuggestionAction,
  Suggestions,
  type ConversationRootProps,
} from '../parts/conversation.js';
export {
  MessageAction,
  MessageBody,
  MessageEditor,
  MessageParts,
  MessagePosition,
  MessageRoot,
} from '../parts/message.js';
export {
  ThreadAction,
  ThreadEditor,
  ThreadRoot,
  Threads,
  ThreadsAction,
  ThreadsNotice,
  ThreadsRoot,
  ThreadsSearch,
  type ThreadsRootProps,
} from '../parts/threads.js';
export type { Approval, Command, Mention, MenuOption } from '#parts';
