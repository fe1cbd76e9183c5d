import type { Observable } from 'rxjs';
import { ThoughtReader } from '../chat/thoughts.js';
import { internalsOf, type Client } from '../client.js';
import {
  completeAt,
  type CompletionSnapshot,
  type Format,
  type TextCompletionOptions,
} from './completion.js';

/** The answer as it was written, without the model's thoughts. */
export const TEXT_FORMAT: Format<string> = {
  createReader() {
    const reader = new ThoughtReader();
    return (text, done) => reader.read(text, done ? undefined : 'streaming').answer;
  },
  accept: String,
};

/**
 * Asks an agent for a text, outside any thread. Each subscription makes a request, and unsubscribing cancels it.
 * A failure is the last snapshot's `error`.
 *
 * @example
 * completion(client, { input: ticket, system: 'Sum this up in a line.' }).subscribe(({ value }) => show(value));
 */
export function completion(
  client: Client,
  options: TextCompletionOptions,
): Observable<CompletionSnapshot<string>> {
  return completeAt(internalsOf(client), options, TEXT_FORMAT);
}
