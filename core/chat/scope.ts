import type { Message } from '../protocol/types.js';
import { createChatSession, type ChatHome, type ChatSession } from './chat.js';

/** How a chat begins, if the one who asks for it is the first. */
export interface ChatStart {
  readonly threadId?: string;
  readonly initialMessages?: readonly Message[];
}

/** The chats that the hooks and views under one provider share: one for each agent. */
export class ChatScope {
  readonly #chats = new Map<string, ChatSession>();
  #holders = 0;

  /** @param isNew Whether `threadId` was just made up. With no `threadId`, each chat starts its own thread. */
  constructor(
    readonly home: ChatHome,
    public threadId?: string,
    public isNew = !threadId,
  ) {}

  /** Has no effect outside the scope, so it is safe during a render. The caller opens the chat. */
  chat<State>(agentId: string, { threadId, initialMessages }: ChatStart = {}): ChatSession<State> {
    let chat = this.#chats.get(agentId);
    if (!chat) {
      const options = { agentId, threadId: threadId ?? this.threadId, initialMessages };
      this.#chats.set(agentId, (chat = createChatSession(this.home, options, !threadId && this.isNew)));
    }
    return chat as ChatSession<State>;
  }

  switchThread(threadId: string, isNew = false): void {
    this.isNew = isNew;
    if (threadId === this.threadId) return;
    this.threadId = threadId;
    for (const chat of this.#chats.values()) chat[isNew ? 'startThread' : 'switchThread'](threadId);
  }

  /** Keeps the chats open until the returned function is called. StrictMode's instant remount closes nothing. */
  hold(): () => void {
    this.#holders++;
    return () => {
      this.#holders--;
      queueMicrotask(() => this.#holders || this.#chats.forEach((chat) => chat.close()));
    };
  }
}
