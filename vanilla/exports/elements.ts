export { mountActivity, type MountedActivity } from '../activities/built-in.js';
export { createClient, defineComponent, defineTool, streaming } from 'heddle';
export { connectGeneratedUi, isGeneratedUi } from '../frames/offer.js';
export type { Command, Mention } from '../behaviour/offers.js';
export type { AttachmentOptions } from '../behaviour/attachments.js';
export type {
  ActivityProps,
  AssistantMessageProps,
  ChatViewOptions,
  ComposerProps,
  Feedback,
  HeaderProps,
  Theme,
  UserMessageProps,
  WelcomeScreenProps,
} from '../view/chat/options.js';
export type { MenuItem } from '../view/menu.js';
export type { DomInstance, DomView } from '../embed/dom-view.js';
export { defineElements } from '../embed/elements.js';
export type { ChatEventDetails } from '../embed/events.js';
export { register, type PageComponent, type PageRegistration, type PageTool } from '../embed/registration.js';
export type { HeddleChatElement, HeddleThreadListElement } from '../embed/types.js';
export { addA2uiComponent, type PageA2uiComponent } from '../embed/a2ui.js';
