import type { HeddleError } from '../../errors.js';
import type { ReadonlyLog } from '../../log/run-tree.js';
import type { RunOrigin } from '../../log/types.js';
import type { Message, MessageOf, ResumeEntry } from '../../protocol/types.js';
import type { AnyTool } from '../../tools/tool.js';
import type { ThreadUpdate } from '../../transport/backend.js';
import type { RunOptions } from '../types.js';
import type { Outbox, Outgoing } from './outbox.js';

/** A turn that is under way. */
interface Working {
  /** The rounds of tool calls since the user's message. */
  readonly rounds: number;
}

/** What this chat is doing for its user. */
export type Turn =
  /** Nothing, until the user acts. `error` is why the last turn broke off. */
  | { readonly name: 'resting'; readonly error?: HeddleError }
  /** Waiting for the thread to be free. Then it runs `calls`, or sends the outbox if that is due, or takes the queue's next. */
  | (Working & { readonly name: 'preparing'; readonly calls: readonly string[]; readonly isDue: boolean })
  /** The handlers of `calls` are running. */
  | (Working & { readonly name: 'usingTools'; readonly calls: readonly string[] })
  /** The request is on its way; then its run is going on; or the user has stopped it, and its end is yet to come. */
  | (Working & { readonly name: 'sending' | 'running' | 'stopping' })
  /** The visit is over, and takes no more input. */
  | { readonly name: 'left' };

/** How the chat stands with its thread. */
export interface Link {
  readonly name:
    /** The history is not whole yet. */
    | 'loading'
    | 'open'
    /** Another tab's run has asked for tools, and that tab is taken to be running them. */
    | 'yielding'
    /** The run in the log is over, and the server could not store its end. */
    | 'stalled';
  /** Why the thread is not open, or was taken away. */
  readonly error?: HeddleError;
}

/** All that one visit to a thread knows, beside the thread's log. */
export interface ChatState {
  readonly turn: Turn;
  readonly link: Link;
  readonly outbox: Outbox;
  /** The revision of the log that the rest has been brought up to. */
  readonly revision: number;
}

/** What the user asks for. One that does not apply at the moment changes nothing. */
export type Request =
  | { readonly type: 'send' | 'add'; readonly message: Outgoing }
  | { readonly type: 'runAgent'; readonly options: RunOptions }
  | { readonly type: 'edit'; readonly messageId: string; readonly message: Outgoing }
  | { readonly type: 'regenerate'; readonly messageId?: string }
  | { readonly type: 'retry' }
  /** What an earlier visit left unsent. */
  | { readonly type: 'restore'; readonly messages: readonly Outgoing[] }
  | { readonly type: 'answer'; readonly entry: ResumeEntry }
  | { readonly type: 'respond'; readonly result: Outgoing<MessageOf<'tool'>> }
  | { readonly type: 'runToolCall'; readonly toolCallId: string };

export type Input =
  // From the user.
  | Request
  | { readonly type: 'stop' | 'leave' }
  /** Takes back a message that is queued or was refused. */
  | { readonly type: 'unsend'; readonly messageId: string }
  | { readonly type: 'selectBranch'; readonly messageId: string; readonly index: number }
  // From the client, whose user is now someone else.
  | { readonly type: 'withdraw' }
  // From the thread, whose log has taken the update already.
  | { readonly type: 'update'; readonly update: ThreadUpdate }
  // From effects.
  | { readonly type: 'proceed' | 'selected' | 'yieldEnded' }
  | { readonly type: 'accepted'; readonly runId: string }
  | { readonly type: 'refused'; readonly runId: string; readonly error: HeddleError }
  | { readonly type: 'stopFailed'; readonly error: HeddleError }
  | {
      readonly type: 'toolEnded';
      readonly toolCallId: string;
      readonly result?: Outgoing<MessageOf<'tool'>>;
    };

/** What is to be done outside the state. `effects.ts` says how, and which input each gives back. */
export type Effect =
  | { readonly type: 'proceedSoon' | 'confirmUser' | 'abortTools' | 'timeYield' | 'reconnect' | 'disconnect' }
  | { readonly type: 'confirmState' | 'clearState' | 'awaitRender' }
  | { readonly type: 'startRun'; readonly runId: string; readonly outbox: Outbox }
  | { readonly type: 'stopRun'; readonly runId: string }
  | { readonly type: 'runTools'; readonly calls: readonly string[] }
  | { readonly type: 'select'; readonly runId: string }
  | { readonly type: 'rewind'; readonly origin: RunOrigin };

/** The next state, and the effects to start in their order. */
export type Transition = readonly [ChatState, ...Effect[]];

/** What a step may look at, and never changes. */
export interface Facts {
  readonly log: ReadonlyLog;
  readonly tools: readonly AnyTool[];
  readonly initialMessages: readonly Message[];
  readonly maxToolRounds: number;
  newId(): string;
}
