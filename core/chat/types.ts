import type { Observable } from 'rxjs';
import type { HeddleError } from '../errors.js';
import type { Branch } from '../log/branches.js';
import type { MessageFeedback, Run } from '../log/types.js';
import type { AgentEvent, ContentPart, Interrupt, Message, MessageOf, ToolCall } from '../protocol/types.js';
import type { Registration, Registry } from '../tools/registry.js';
import type { ThreadMetadata } from '../transport/frames.js';
import type { UiNode } from '../ui/stream.js';
import type { Attachments } from '../protocol/attachments.js';

/** `loading` is for a thread's history, and `waiting` is for the user's answer. */
export type ChatStatus = 'loading' | 'idle' | 'running' | 'waiting' | 'error';

/** Arguments stream while `inProgress`. A call that nobody is going to answer is `interrupted`. */
export type ToolCallStatus = 'inProgress' | 'executing' | 'complete' | 'error' | 'interrupted';

/** An AG-UI tool call, with its progress. */
export interface ChatToolCall extends ToolCall {
  readonly status: ToolCallStatus;
  /** The parsed arguments, partial while they stream. They are the model's, and not validated. */
  readonly args: Readonly<Record<string, unknown>>;
  /** Parsed when it is JSON. */
  readonly result?: unknown;
  readonly error?: string;
  /** The call is to a human tool, and `chat.respond` can answer it now. */
  readonly awaitsUser: boolean;
}

interface Progress {
  /** Absent once the message is whole. */
  readonly status?: 'queued' | 'streaming' | 'cancelled' | 'failed';
}

/** A reply of the agent. */
export interface AssistantMessage<Ui = readonly UiNode[]>
  extends Omit<MessageOf<'assistant'>, 'toolCalls'>, Progress, Attachments {
  readonly toolCalls?: ChatToolCall[];
  /** `content` as a component tree, in a chat that has components. */
  readonly ui?: Ui;
}

/** An AG-UI message, with what a view needs to draw it. */
export type ChatMessage<Ui = readonly UiNode[]> =
  (Exclude<Message, { role: 'assistant' }> & Progress) | AssistantMessage<Ui>;

/** A chat at one moment. What has not changed since the last snapshot is the same reference. */
export interface ChatSnapshot<State = unknown> {
  readonly threadId: string;
  readonly status: ChatStatus;
  readonly messages: readonly ChatMessage[];
  readonly state: State;
  /** The agent's open questions, which `resume` answers. */
  readonly interrupts: readonly Interrupt[];
  readonly error: HeddleError | undefined;
  /** The agent's latest run on the branch, with its steps, subagents and token usage. */
  readonly run: Run | undefined;
  /** By message id, the messages that have other versions. */
  readonly branches: ReadonlyMap<string, Branch>;
  /** By message id, when the run that brought it began, in ISO 8601. One that is not sent yet has no time. */
  readonly times: ReadonlyMap<string, string>;
  /** By message id, the user's thumbs and comments. */
  readonly feedback: ReadonlyMap<string, MessageFeedback>;
}

/** Text, or text with photos and files. */
export type MessageContent = string | readonly ContentPart[];

/** The message that the user is writing. Each thread has its own. */
export interface Draft {
  readonly text: string;
  /** What goes with the text, such as photos and documents. */
  readonly files: readonly ContentPart[];
}

/** What a composer does with a draft. */
export interface DraftActions {
  /**
   * Changes the draft's text, its files or both. What is left out stays.
   *
   * @param threadId Whose draft, for work that may end after the user has moved on. The default is the open thread.
   * @example
   * chat.setDraft({ text: 'Summarize this order' });
   * chat.setDraft(({ files }) => ({ files: [...files, photo] }), threadId);
   */
  readonly setDraft: (
    change: Partial<Draft> | ((current: Draft) => Partial<Draft>),
    threadId?: string,
  ) => void;
  /** Sends the draft as `send` would, and empties it. A blank draft is not sent. */
  readonly sendDraft: () => Promise<void>;
}

/** What goes with one turn. */
export interface RunOptions {
  /** Laid over the chat's `forwardedProps`, for this turn and its follow-ups. The thread does not store them. */
  readonly forwardedProps?: Readonly<Record<string, unknown>>;
}

/** What goes with one message. It is read at once, and stays with the message while that is queued. */
export interface SendOptions extends RunOptions {
  /** Stored as the message's `metadata`, which the agent gets too. */
  readonly metadata?: Readonly<Record<string, unknown>>;
}

/** A message that the app writes. Without an `id` it gets one. */
export type NewMessage = Pick<SendOptions, 'metadata'> & { readonly id?: string } & (
    | { readonly role: 'user'; readonly content: MessageContent }
    | { readonly role: 'assistant' | 'system' | 'developer'; readonly content: string }
  );

/**
 * What an app may hear of a chat. History is not repeated.
 *
 * @example
 * client.chat({ onFinish: ({ messages }) => speak(messages.at(-1)), onError: ({ message }) => toast(message) });
 */
export interface ChatCallbacks<State = unknown> {
  /** Each event of the open thread as it happens, `RAW` and `CUSTOM` included. */
  onEvent?(event: AgentEvent): void;
  /** The agent has finished or been stopped, tool calls and queued messages included, or it waits for the user. */
  onFinish?(snapshot: ChatSnapshot<State>): void;
  /** The snapshot has a new `error`. */
  onError?(error: HeddleError): void;
  /**
   * The user has opened another thread or a new one, or a thread that the app did not name has had its first run.
   * A change of `threadId` is not reported back.
   */
  onThreadChange?(threadId: string): void;
}

/** Where a chat starts, what it offers its agent, and what the app hears of it. */
export interface ChatOptions<State = unknown> extends Registration, ChatCallbacks<State> {
  /** Default `"default"`. */
  readonly agentId?: string;
  /** Without it, the chat starts on a new thread. */
  readonly threadId?: string;
  /** Messages to begin the chat's first thread with, if that is empty. */
  readonly initialMessages?: readonly Message[];
  readonly initialState?: State;
  /** Kept with each thread that this chat begins on a runtime. A list can filter by it. */
  readonly threadMetadata?: ThreadMetadata;
}

/**
 * What a user can do in a chat. Each promise settles when the agent has finished, tool calls and follow-ups
 * included, or is waiting for the user. None rejects: a failure is the snapshot's `error`.
 */
export interface ChatActions<State = unknown> extends DraftActions {
  /**
   * Sends a message, or queues it while the chat is busy. It declines any open question.
   *
   * @example
   * chat.send('Why is it late?', { forwardedProps: { orderId } });
   */
  readonly send: (
    content: MessageContent | Extract<NewMessage, { role: 'user' }>,
    options?: SendOptions,
  ) => Promise<void>;
  /**
   * Has the agent take a turn with no new message, once the chat is free.
   *
   * @example
   * chat.setState({ step: 'payment' });
   * await chat.runAgent();
   */
  readonly runAgent: (options?: RunOptions) => Promise<void>;
  /**
   * Adds a message to the thread, once the chat is free, and asks for no reply. The agent reads it on its next turn.
   *
   * @example
   * chat.addMessage({ role: 'assistant', content: 'Your order has shipped.' });
   */
  readonly addMessage: (message: NewMessage) => Promise<void>;
  /** Stops the run and its tool handlers. The partial reply stays. */
  readonly stop: () => void;
  /** Tries again after a failure or a stop. */
  readonly retry: () => Promise<void>;
  /** Opens another thread at once or, with no id, a new one. A run on a runtime goes on without this chat. */
  readonly switchThread: (threadId?: string) => void;
  /** Changes the shared state at once. The agent sees it on its next run. */
  readonly setState: (next: State | ((current: State) => State)) => void;
  /** Answers an interrupt. The agent goes on once all are answered. */
  readonly resume: (interruptId: string, answer: unknown) => Promise<void>;
  /** Abandons an interrupt. */
  readonly decline: (interruptId: string) => Promise<void>;
  /** Answers a call to a human tool. */
  readonly respond: (toolCallId: string, result: unknown) => Promise<void>;
  /** Runs the handler of an `interrupted` call, and sends its result. */
  readonly runToolCall: (toolCallId: string) => Promise<void>;
  /** Replaces a user message on a new branch, and has it answered. */
  readonly edit: (messageId: string, content: MessageContent) => Promise<void>;
  /** Has the turn that holds a message answered again, on a new branch. The default is the last turn. */
  readonly regenerate: (messageId?: string) => Promise<void>;
  /** Shows another version of a message in `branches`, with the conversation and state that followed it. */
  readonly selectBranch: (messageId: string, index: number) => void;
  /** Gives a message a thumb, or with `null` takes it back. It shows at once, and a runtime stores it. */
  readonly rate: (
    messageId: string,
    rating: MessageFeedback['rating'] | null,
    comment?: string,
  ) => Promise<void>;
  /** Replaces a message with `[Erased]` for good, wherever the thread has it. No run may be going on. */
  readonly erase: (messageId: string) => Promise<void>;
}

/** A conversation with one agent, on one thread at a time. */
export interface Chat<State = unknown> extends ChatActions<State> {
  readonly agentId: string;
  /** Changes only when it is published: at once for the user's actions, at most once a frame for streams. */
  readonly snapshot: ChatSnapshot<State>;
  readonly snapshot$: Observable<ChatSnapshot<State>>;
  readonly messages$: Observable<readonly ChatMessage[]>;
  readonly state$: Observable<State>;
  readonly status$: Observable<ChatStatus>;
  /** The open thread's draft. It is not in the snapshot, so typing redraws nothing that shows messages. */
  readonly draft: Draft;
  readonly draft$: Observable<Draft>;
  /** Each event of the open thread as it happens, `RAW` and `CUSTOM` included. History is not repeated. */
  readonly events$: Observable<AgentEvent>;
  /** What this chat offers its agent, the client's registrations included. */
  readonly registry: Registry;
  /** Leaves the thread, and completes the observables. */
  dispose(): void;
}
