export { injectClient, injectConnectionStatus, provideHeddle } from '../provider.js';
export { injectChatConfiguration, provideChatConfiguration } from '../configuration.js';
export type { Reactive } from '../options.js';
export type { HeddleResource } from '../resource.js';
export {
  chatResource,
  injectAgent,
  uiChatResource,
  type AgentSignals,
  type ChatResource,
  type UiChatMessage,
  type UiChatOptions,
} from '../chat.js';
export { injectDraft, type DraftSignals } from '../draft.js';
export { createTool, injectAgentContext, injectConfigureSuggestions } from '../registrations.js';
export {
  injectSuggestions,
  structuredCompletionResource,
  threadsResource,
  type StructuredCompletionResource,
  type ThreadsResource,
} from '../sessions.js';
export { exposeComponent, type ExposedComponent, type UiTree } from '../components.js';
export { HeddleMessage, HeddleUi } from '../tree.js';
export { injectJsonParser, injectUiKit, type JsonParser, type UiKit } from '../kit.js';
export {
  injectComponent,
  injectDefaultRenderTool,
  injectHumanInTheLoop,
  injectInterrupt,
  injectRenderTool,
} from '../cards.js';
export { HeddleInterrupts, HeddleToolCall } from '../card-outlets.js';
