export { createClient, defineComponent, defineTool, streaming } from 'heddle';
export {
  connectGeneratedUi,
  isGeneratedUi,
  mountGeneratedUi,
  type GeneratedUiView,
} from './sandbox/generated-ui.js';
export { createMarkdown } from './markdown/markdown.js';
export type { MarkdownOptions, MarkdownView } from './markdown/options.js';
export type { AttachmentOptions } from './attachments.js';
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
} from './chat/options.js';
export type { MenuItem } from './view/menu.js';
export type { DomInstance, DomView } from './embed/dom-view.js';
export { defineElements } from './embed/elements.js';
export type { ChatEventDetails } from './embed/events.js';
export { jsonSchema, type JsonSchema } from './embed/json-schema.js';
export { register, type PageComponent, type PageRegistration, type PageTool } from './embed/registration.js';
export type { HeddleChatElement, HeddleThreadListElement } from './embed/types.js';
