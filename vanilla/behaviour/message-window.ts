import type { ChatMessage, ChatSnapshot } from 'heddle';

/** How many messages a thread opens with, and how many more are drawn each time the reader nears the top. */
export const CHUNK = 16;

export const isDrawn = ({ role }: ChatMessage): boolean =>
  role === 'user' || role === 'assistant' || role === 'reasoning' || role === 'activity';

/** The ids of the replies that end a turn. */
function turnEnds(messages: readonly ChatMessage[], isLastOpen: boolean): Set<string> {
  const ends = new Set<string>();
  let isTaken = isLastOpen;
  for (const { id, role, status } of messages.toReversed()) {
    if (role === 'user' && status !== 'queued') isTaken = false;
    else if (role === 'assistant' && !isTaken) isTaken = !!ends.add(id);
  }
  return ends;
}

/** The end of a conversation, and as much before it as the reader has asked for. */
export class MessageWindow {
  /** The index of the first message that is drawn. */
  #from = 0;
  #drawn = new Set<string>();

  get hasEarlier(): boolean {
    return this.#from > 0;
  }

  showEarlier(): void {
    this.#from = Math.max(0, this.#from - CHUNK);
  }

  /** The messages to draw now, and the ids of those that end a turn. */
  take({ messages, status }: ChatSnapshot): { readonly drawn: ChatMessage[]; readonly ends: Set<string> } {
    const latest = Math.max(0, messages.length - CHUNK);
    // A history that arrives, even in front of a message that was sent while it loaded, opens at its end.
    const isContinued = messages
      .slice(this.#from, this.#from + 2 * CHUNK)
      .some(({ id }) => this.#drawn.has(id));
    this.#from = isContinued ? Math.min(this.#from, latest) : latest;
    const drawn = messages.slice(this.#from).filter(isDrawn);
    this.#drawn = new Set(drawn.map(({ id }) => id));
    return { drawn, ends: turnEnds(drawn, status !== 'idle' && status !== 'error') };
  }
}

/** Whether the agent is at work with nothing new to show. */
export function isWorking({ messages, status }: ChatSnapshot): boolean {
  const last = messages.findLast((message) => message.status !== 'queued');
  const isWriting =
    last?.status === 'streaming' && !!last.content && !(last.role === 'assistant' && last.ui?.length === 0);
  return status === 'running' && !isWriting;
}
