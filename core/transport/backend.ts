import type { Observable } from 'rxjs';
import type { HeddleError, Warn } from '../errors.js';
import type { Limits } from '../limits.js';
import type { RunTree } from '../log/run-tree.js';
import type { MessageFeedback } from '../log/types.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';

export interface Settings {
  readonly limits: Limits;
  readonly warn: Warn;
}

/** Turns each strict event of one run into the events to log in its place. */
export type EventFilter = (event: AgentEvent) => readonly AgentEvent[];

/** What happened to an open thread. The link's log has taken it already. */
export type ThreadUpdate =
  | { readonly type: 'events'; readonly events: readonly AgentEvent[] }
  | { readonly type: 'restored' | 'ready' | 'deleted' | 'rewritten' }
  | {
      readonly type: 'feedback';
      readonly feedback: readonly (readonly [messageId: string, MessageFeedback])[];
    }
  /** `stalled` says that the run is over, though its end is not in the log. */
  | { readonly type: 'error' | 'stalled'; readonly error: HeddleError };

/** One visit's way to a thread. */
export interface ThreadLink {
  readonly log: RunTree;
  /** Subscribing opens the thread, and unsubscribing leaves it. */
  readonly updates$: Observable<ThreadUpdate>;
  /** Rejects if the run was refused, and then the log has nothing of it. The request holds only new messages. */
  start(agentId: string, request: RunAgentInput, filters: readonly EventFilter[]): Promise<void>;
  stop(runId: string): Promise<void>;
  erase?(messageId: string): Promise<void>;
  // Only a stored thread has these.
  rate?(messageId: string, feedback: MessageFeedback | undefined): Promise<void>;
  /** Finds out who the user is now. It never rejects. */
  confirmUser?(): Promise<void>;
  loadFile?(id: string): Promise<string | undefined>;
  /** If the log has marks for files, empties it for the next subscription to fill, and says so. */
  forgetDeferred?(): boolean;
}

/** Where runs happen: a runtime, or a plain AG-UI endpoint. */
export interface Backend {
  /** Whether threads have a history to wait for. */
  readonly isRemote: boolean;
  /**
   * @param isNew The thread has no history, so all of its events are live ones.
   * @param defersFiles Whether the history's attachments may keep their marks, for `loadFile`.
   */
  open(threadId: string, isNew: boolean, defersFiles: () => boolean): ThreadLink;
  /** Starts a run that belongs to no thread, and gives its AG-UI response. */
  runOnce(agentId: string, input: RunAgentInput, signal: AbortSignal): Promise<Response>;
}
