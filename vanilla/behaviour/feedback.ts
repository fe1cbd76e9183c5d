import type { AssistantMessage, Chat } from 'heddle';

/** A click on a thumb. */
export interface Feedback {
  readonly threadId: string;
  readonly message: AssistantMessage;
  /** `null` when the user takes a rating back. */
  readonly rating: 'up' | 'down' | null;
  /** If the user goes on to write one, it comes in a second call. */
  readonly comment?: string;
}

/** Has the chat store a thumb, and tells the app. */
export function giveFeedback(
  chat: Chat,
  given: Omit<Feedback, 'threadId'>,
  tell?: (feedback: Feedback) => void,
): void {
  void chat.rate(given.message.id, given.rating, given.comment);
  tell?.({ threadId: chat.snapshot.threadId, ...given });
}
