import type { ErrorCode } from '../errors.js';
import type { PackedEvent } from '../log/packing.js';
import type { Checkpoint, MessageFeedback } from '../log/types.js';
import type { AgentEvent } from '../protocol/types.js';

/** A little JSON of the app's, kept with a thread: at most 4,096 characters. */
export type ThreadMetadata = Readonly<Record<string, unknown>>;

/** A thread as it appears in a list. */
export interface Thread {
  readonly id: string;
  /** The agent of its first run. */
  readonly agentId: string;
  /** `null` until the user or the model has named it. */
  readonly name: string | null;
  readonly archived: boolean;
  /** ISO 8601. */
  readonly createdAt: string;
  /** When its latest run began, in ISO 8601. Lists are sorted by it. */
  readonly updatedAt: string;
  readonly metadata?: ThreadMetadata;
  /** Rises with each change to the fields above. */
  readonly revision: number;
}

export interface ThreadPage {
  readonly threads: readonly Thread[];
  readonly nextCursor: string | null;
}

/** What a subscription follows: one thread from a place in its log or, with no `threadId`, the user's list. */
export interface Topic {
  readonly threadId?: string;
  /** The sequence number of the last event that the client has. Without it, history comes as checkpoints. */
  readonly after?: number;
  /** Tells the thread that the client knows from a later one with the same id. */
  readonly createdAt?: string;
  /** How often the log that the client knows had been rewritten. */
  readonly edition?: number;
  /** Asks for the log as it is stored, with packed events and marks for files, and for the frames that go with that. */
  readonly compact?: boolean;
}

export type Subscription = Topic & { readonly id: number };

export type ClientFrame =
  | { readonly type: 'auth'; readonly ticket: string }
  | ({ readonly type: 'subscribe' } & Subscription)
  | { readonly type: 'unsubscribe'; readonly id: number };

/** What one subscription is told. `seq` is the sequence number of the last event that a frame covers. */
export type TopicFrame =
  | { readonly type: 'checkpoints'; readonly seq: number; readonly checkpoints: readonly Checkpoint[] }
  | { readonly type: 'events'; readonly seq: number; readonly events: readonly (AgentEvent | PackedEvent)[] }
  | { readonly type: 'bases'; readonly bases: readonly string[] }
  | { readonly type: 'rewritten'; readonly edition: number }
  | {
      readonly type: 'feedback';
      readonly feedback: readonly (readonly [messageId: string, MessageFeedback])[];
    }
  | { readonly type: 'thread'; readonly thread: Thread }
  | { readonly type: 'deleted'; readonly threadId: string }
  | { readonly type: 'ready' }
  | { readonly type: 'error' | 'stalled'; readonly code: ErrorCode; readonly message: string };

/** A frame whose events are whole again, and that holds nothing which the log has had. */
export type Received =
  | Exclude<TopicFrame, { type: 'events' }>
  | { readonly type: 'events'; readonly events: readonly AgentEvent[] };

export type ServerFrame =
  { readonly type: 'heartbeat'; readonly intervalMs: number } | (TopicFrame & { readonly id: number });
