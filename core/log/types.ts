import type { Interrupt, Message, PatchOperation, ResumeEntry, TokenUsage } from '../protocol/types.js';

/** A message as the fold keeps it. A message that is whole has no `status`. */
export type LogMessage = Message & { readonly status?: 'streaming' | 'cancelled' | 'failed' };

/** The user's verdict on a message. */
export interface MessageFeedback {
  readonly rating: 'up' | 'down';
  readonly comment?: string;
}

/** A named stage of a run. */
export interface Step {
  readonly name: string;
  readonly status: 'running' | 'finished';
}

/** An agent that the run delegated to. Its messages carry its `id` as their `subagentRunId`. */
export interface Subagent {
  readonly id: string;
  readonly name: string;
  readonly description?: string;
  readonly parentId?: string;
  readonly status: 'running' | 'finished' | 'suspended' | 'failed';
  readonly result?: unknown;
  readonly error?: string;
}

/** One request to an agent, and how it went. */
export interface Run {
  readonly id: string;
  readonly status: 'running' | 'finished' | 'interrupted' | 'cancelled' | 'failed';
  readonly steps: readonly Step[];
  readonly subagents: readonly Subagent[];
  readonly usage: readonly TokenUsage[];
  /** The questions that ended the run. */
  readonly interrupts: readonly Interrupt[];
  /** The tool calls that the run left for the client to answer. */
  readonly pendingToolCallIds: readonly string[];
  readonly result?: unknown;
  /** The agent's own words for a failure. */
  readonly error?: { readonly code?: string; readonly message: string };
}

/** What the client brought to a run: enough to run it again. */
export interface RunOrigin {
  readonly parentRunId?: string;
  /** In milliseconds since 1970. Runs of stored format 1 have none. */
  readonly startedAt?: number;
  readonly messageIds: readonly string[];
  /** The user message that the run answers. A follow-up with tool results has none. */
  readonly promptId?: string;
  readonly resume?: readonly ResumeEntry[];
  /** The run only added its messages, and no agent was asked. */
  readonly appendOnly?: true;
  /** The user's changes to the parent's state. */
  readonly statePatch: readonly PatchOperation[];
}

/**
 * What a finished run changed in its parent's conversation. A thread's checkpoints fold to the same result as
 * its events, and their size follows the conversation rather than the number of tokens.
 */
export interface Checkpoint {
  readonly run: Run;
  readonly origin: RunOrigin;
  /** How many of the parent's messages stand unchanged. */
  readonly keep: number;
  /** The messages that follow those. */
  readonly messages: readonly LogMessage[];
  readonly statePatch: readonly PatchOperation[];
}
