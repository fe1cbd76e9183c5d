import type * as AgUi from '@ag-ui/core';

/** AG-UI's typings use `any` and an enum. This gives the same shapes with `unknown` and plain strings. */
type Plain<T> = 0 extends 1 & T
  ? unknown
  : T extends AgUi.EventType
    ? `${T}`
    : T extends object
      ? { [K in keyof T]: Plain<T[K]> }
      : T;

/** Any AG-UI 1.0 event. `type` takes a string, or a member of `@ag-ui/core`'s `EventType`. */
export type AgentEvent = Plain<AgUi.Event>;
/** An AG-UI message. */
export type Message = Plain<AgUi.Message>;
/** Text or media in a user message or a tool result. */
export type ContentPart = Plain<AgUi.ContentPart>;
/** A question that ended a run, which a later run answers. */
export type Interrupt = Plain<AgUi.Interrupt>;
/** What an agent is asked: the conversation, state, tools and context. */
export type RunAgentInput = Plain<AgUi.RunAgentInput>;
/** Token counts for one provider and model. */
export type TokenUsage = AgUi.TokenUsage;
/** One RFC 6902 operation. */
export type PatchOperation = Plain<AgUi.JsonPatchOperation>;

export type EventOf<Type extends AgentEvent['type']> = Extract<AgentEvent, { type: Type }>;
export type MessageOf<Role extends Message['role']> = Extract<Message, { role: Role }>;
export type ToolCall = Plain<AgUi.ToolCall>;
export type ResumeEntry = Plain<AgUi.ResumeEntry>;

/**
 * Copies a tool's argument into a key of the shared state while it streams.
 *
 * @example
 * { tool: 'write_document', argument: 'text', stateKey: 'document' }
 */
export interface StateStream {
  readonly tool: string;
  /** Without it, the key gets the whole arguments object. */
  readonly argument?: string;
  readonly stateKey: string;
}
