import { nanoid } from 'nanoid';
import type { Message } from './types.js';

/**
 * Keeps message ids unique in a thread. Backends reuse one id for a reply and its reasoning or tool result,
 * and some give every reply the same id.
 */
export class MessageIds {
  readonly #taken: Set<string>;
  readonly #given = new Map<string, string>();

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
