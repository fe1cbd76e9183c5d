'use client';

export { Chat, ThreadList, type ChatProps, type ThreadListProps } from '../chat-view.js';
export type {
  ActivityProps,
  AssistantMessageProps,
  ComposerProps,
  Feedback,
  HeaderProps,
  MenuItem,
  UserMessageProps,
  WelcomeScreenProps,
} from '#view';
