export { HeddleError, type ErrorCode, type Warning } from './errors.js';
export type { Limits } from './limits.js';
export type {
  AgentEvent,
  ContentPart,
  Interrupt,
  Message,
  PatchOperation,
  RunAgentInput,
  StateStream,
  TokenUsage,
} from './protocol/types.js';
