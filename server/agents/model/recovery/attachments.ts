import { attachmentKey, toModelPart } from '../history/content.js';
import { messagesIn, turnsFrom, type Conversation } from '../history/turns.js';
import type { Concessions } from '../provider-data.js';

export interface Attachment {
  readonly key: string;
  readonly mediaType: string;
  readonly size: number;
  /** No model has answered since it was sent. */
  readonly isNew: boolean;
}

/** Each guess costs a request. */
const MOST_GUESSES = 6;

/** The images and files that a request holds, from users and from tools. */
export function attachmentsIn(
  conversation: Conversation,
  { from, refused, clipped }: Concessions,
): Attachment[] {
  const turns = turnsFrom(conversation.turns, from);
  const lastReply = turns.findLastIndex(({ role }) => role === 'assistant');
  return turns.flatMap((turn, position) =>
    messagesIn(turn, conversation).flatMap(({ id, content }) =>
      (Array.isArray(content) && !clipped?.[id] ? content : []).flatMap((part, index) => {
        const key = attachmentKey(id, index);
        const sent = toModelPart(part, () => true);
        if (part.type === 'text' || sent.type === 'text' || refused?.includes(key)) return [];
        return {
          key,
          mediaType: sent.mediaType!,
          size: part.source.value.length,
          isNew: position >= lastReply,
        };
      }),
    ),
  );
}

/**
 * What to leave out, in the order to try it. A provider seldom says which attachment it means, so the guesses
 * begin with single new ones, the largest first, and end with all of them.
 */
export function guessesAmong(attachments: readonly Attachment[]): Attachment[][] {
  const fresh = attachments.filter(({ isNew }) => isNew);
  const suspects = (fresh.length ? fresh : attachments).toSorted((a, b) => b.size - a.size);
  const singles = suspects.map((one) => [one]);
  const allButOne =
    suspects.length > 2 ? suspects.map((one) => suspects.filter((other) => other !== one)).reverse() : [];
  return [
    ...[...singles, ...allButOne].slice(0, MOST_GUESSES),
    ...(suspects.length > 1 ? [suspects] : []),
    ...(attachments.length > suspects.length ? [[...attachments]] : []),
  ];
}
