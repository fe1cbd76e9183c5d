export { HeddleChat } from '../chat-view.js';
export { HeddleThreadList } from '../views.js';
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
