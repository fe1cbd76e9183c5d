export { createRuntime, type Runtime } from './runtime.js';
export type { Logger } from './support/logging.js';
export type { RunEnd, RunStart, RuntimeLimits, RuntimeOptions } from './options.js';
export { nodeHandlers, serve, type NodeHandlers, type ServeOptions, type Server } from './node.js';
export { anonymous } from './identity/anonymous.js';
export { singleUser, type Identify } from './identity/identity.js';
export { jwt, type JwtOptions } from './identity/jwt.js';

export type { AgentLike } from './agents/adapt.js';
export type { AbstractAgentOptions } from './agents/client-input.js';
export type { Agent, AgentRunOptions } from './agents/agent.js';
export { modelAgent } from './agents/model/model-agent.js';
export type { ModelAgentOptions } from './agents/model/options.js';
export type { A2uiAgentOptions } from './agents/model/a2ui/offer.js';
export type { McpServerOptions } from './agents/model/mcp/options.js';
export { defineServerTool, type ServerTool, type ServerToolContext } from './agents/model/server-tool.js';
export { withOpenGenerativeUI, type OpenGenerativeUIAgentOptions } from './agents/open-generative-ui.js';
export { remoteAgent, type RemoteAgentOptions } from './agents/remote-agent.js';

export type { ChannelListener, Coordinator } from './coordinator/coordinator.js';
export { threadStoreChecks, type ThreadStoreCheck } from './store/checks.js';
export type { StoredFeedback } from './store/extras.js';
export { sqliteStore } from './store/sqlite/index.js';
export type {
  Append,
  NewThread,
  StoredCheckpoint,
  StoredThread,
  ThreadChanges,
  ThreadQuery,
  ThreadStore,
} from './store/store.js';
export type { ExportedThread } from './threads/threads.js';
