import { nanoid } from 'nanoid';
import { firstSegmentId, segmentId } from './segments.js';
import type { Message } from './types.js';

/**
 * Keeps message ids unique in a thread. Backends reuse one id for a reply and its reasoning or tool result,
 * and some give every reply the same id.
 */
export class MessageIds {
  readonly #taken: Set<string>;
  readonly #given = new Map<string, string>();
  readonly #mentioned = new Set<string>();

  constructor(history: readonly Message[]) {
    this.#taken = new Set(history.map(({ id }) => id));
  }

  /** The id under which this run's message of that kind is kept. */
  claim(id: string, kind: string): string {
    let unique = this.find(id, kind);
    if (!unique) {
      unique = [id, `${id}-${kind}`].find((each) => !this.#taken.has(each)) ?? nanoid();
      this.#taken.add(unique);
      this.#given.set(`${kind} ${id}`, unique);
    }
    return unique;
  }

  find(id: string, kind: string): string | undefined {
    return this.#given.get(`${kind} ${id}`);
  }

  /** From now on, the id stands for a further segment of its message. */
  split(id: string, kind: string): void {
    const firstId = firstSegmentId(this.claim(id, kind));
    let number = 2;
    while (this.#taken.has(segmentId(firstId, number))) number++;
    this.#taken.add(segmentId(firstId, number));
    this.#given.set(`${kind} ${id}`, segmentId(firstId, number));
  }

  /** Notes the id of a snapshot's message or of a stretch of reasoning, which may be signed too. */
  mention(id: string): void {
    this.#mentioned.add(id);
  }

  /** The message that a signature for this id belongs to, if there is one. */
  signedBy(id: string): string | undefined {
    const streamed = this.find(id, 'reasoning') ?? this.find(id, 'assistant');
    return streamed ?? (this.#taken.has(id) || this.#mentioned.has(id) ? id : undefined);
  }
}

/** Applies the same rule to a snapshot, and drops what it lists twice. */
export function withUniqueIds(messages: readonly Message[]): Message[] {
  const roles = new Map<string, string>();
  return messages.flatMap((message) => {
    const owner = roles.get(message.id);
    const id = owner && owner !== message.role ? `${message.id}-${message.role}` : message.id;
    if (roles.has(id)) return [];
    roles.set(id, message.role);
    return { ...message, id };
  });
}
