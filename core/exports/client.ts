export { createClient, type Client, type ClientOptions } from '../client.js';
export { HeddleError, type ErrorCode, type Warning } from '../errors.js';
export type { Limits } from '../limits.js';
export type { ConnectionStatus } from '../transport/live.js';
export type {
  AssistantMessage,
  Chat,
  ChatActions,
  ChatCallbacks,
  ChatMessage,
  ChatOptions,
  ChatSnapshot,
  ChatStatus,
  ChatToolCall,
  Draft,
  DraftActions,
  MessageContent,
  NewMessage,
  RunOptions,
  SendOptions,
  ToolCallStatus,
} from '../chat/types.js';
export type { DraftStorage } from '../chat/drafts/shelf.js';
export type { MessageFile, MessageSource } from '../protocol/attachments.js';
export type { Branch } from '../log/branches.js';
export type { MessageFeedback, Run, Step, Subagent } from '../log/types.js';
export type {
  ThreadList,
  ThreadListActions,
  ThreadListOptions,
  ThreadListSnapshot,
} from '../threads/types.js';
export type { Thread, ThreadMetadata } from '../transport/frames.js';
export type {
  ContextEntry,
  Registration,
  Registry,
  RegistrySnapshot,
  Suggestion,
  SuggestionsConfig,
} from '../tools/registry.js';
export { defineTool, type HumanTool, type Tool, type ToolContext } from '../tools/tool.js';
export type { DeepPartial, Schema } from '../schema/schema.js';
export { streaming } from '../schema/streaming.js';
export { defineComponent, type ComponentDefinition } from '../ui/component.js';
export type { UiElement, UiNode, UiText } from '../ui/stream.js';
export type {
  AgentEvent,
  ContentPart,
  Interrupt,
  Message,
  PatchOperation,
  RunAgentInput,
  StateStream,
  TokenUsage,
} from '../protocol/types.js';
export type { A2uiComponent, A2uiComponentProps } from '../binding/a2ui.js';
export type { InterruptProps, ToolCardProps } from '../binding/cards.js';
export type { ChatConfiguration, ChatConfigurationOptions } from '../binding/configuration.js';
export type { JsonParserOptions, ParsedJson } from '../binding/json-feed.js';
export type { Labels } from '../binding/labels.js';
export type { HeddleOptions } from '../binding/provider.js';
export type { OpenGenerativeUIOptions, SandboxFunction, SandboxOrigins } from '../open-ui/types.js';
