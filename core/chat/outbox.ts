import { nanoid } from 'nanoid';
import type { ThreadLog } from '../log/thread-log.js';
import type { Message, MessageOf, ResumeEntry } from '../protocol/types.js';
import type { ChatMessage, MessageContent } from './types.js';

export const userMessage = (content: MessageContent): MessageOf<'user'> => ({
  id: nanoid(),
  role: 'user',
  content: typeof content === 'string' ? content : [...content],
});

/** What the user and the app's tools have said that is not in the log yet. A refused request leaves it here. */
export class Outbox {
  /** What the next run carries. */
  messages: Message[] = [];
  answers: ResumeEntry[] = [];
  /** The run that asked. An id alone does not tell, since a backend may give its next question the same. */
  #askedIn?: string;
  /** Messages that wait for a turn of their own. */
  queue: (ChatMessage & Message)[] = [];

  get isEmpty(): boolean {
    return !this.messages.length && !this.answers.length;
  }

  /** Whether the next run only closes questions, ahead of a message that the user typed over them. */
  get onlyDeclines(): boolean {
    const { answers, queue } = this;
    return queue.length > 0 && answers.length > 0 && answers.every(({ status }) => status === 'cancelled');
  }

  answer(askedIn: string | undefined, ...entries: readonly ResumeEntry[]): void {
    this.#askedIn = askedIn;
    this.answers.push(...entries);
  }

  enqueue(content: MessageContent): void {
    this.queue.push({ ...userMessage(content), status: 'queued' });
  }

  /** Moves the first queued messages into the next run. */
  take(count: number): void {
    for (const { status: _, ...message } of this.queue.splice(0, count)) this.messages.push(message);
  }

  dropLargest(): void {
    const sizes = this.messages.map((each) => JSON.stringify(each).length);
    this.messages.splice(sizes.indexOf(Math.max(...sizes)), 1);
  }

  result(toolCallId: string): MessageOf<'tool'> | undefined {
    return this.messages.find(
      (each): each is MessageOf<'tool'> => each.role === 'tool' && each.toolCallId === toolCallId,
    );
  }

  /**
   * Drops what the log now has, whether from this client or from another tab.
   *
   * @param sent The ids that this client's run took in. A backend's snapshot may have changed them since.
   */
  settle({ transcript, run }: ThreadLog, sent: readonly string[] = []): void {
    const taken = new Set(sent);
    this.messages = this.messages
      .filter(({ id }) => !taken.has(id))
      .filter((each) =>
        each.role === 'tool'
          ? transcript.call(each.toolCallId) && !transcript.result(each.toolCallId)
          : !transcript.get(each.id),
      );
    if (run?.id !== this.#askedIn) this.answers = [];
  }

  /** Drops all but the queue. */
  replace(messages: readonly Message[]): void {
    this.messages = [...messages];
    this.answers = [];
  }
}
