'use client';

export { HeddleProvider, useClient, useConnectionStatus } from '../provider.js';
export { ChatConfigurationProvider, useChatConfiguration } from '../configuration.js';
export {
  useAgent,
  useChat,
  useUiChat,
  type UiChatMessage,
  type UseAgentOptions,
  type UseAgentResult,
  type UseChatResult,
  type UseUiChatOptions,
  type UseUiChatResult,
} from '../chat.js';
export { useDraft, type UseDraftResult } from '../draft.js';
export { useAgentContext, useConfigureSuggestions, useTool } from '../registrations.js';
export { useStructuredCompletion, useSuggestions, useThreads } from '../sessions.js';
export { exposeComponent, type ExposedComponent } from '../components.js';
export { useJsonParser, useUiKit, type UiKit } from '../kit.js';
export {
  useComponent,
  useDefaultRenderTool,
  useHumanInTheLoop,
  useInterrupt,
  useRenderTool,
} from '../cards.js';
export { Interrupts, ToolCall } from '../card-outlets.js';
