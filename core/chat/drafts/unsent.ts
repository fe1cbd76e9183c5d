import { HeddleError } from '../../errors.js';
import { isEqual, isRecord } from '../../json/values.js';
import { splitContent } from '../content.js';
import type { Outgoing } from '../machine/outbox.js';
import type { Draft } from '../types.js';

/** All that a user has written in one thread, and that the thread does not have. */
export interface Unsent extends Draft {
  /** Those that are queued, on their way or refused. */
  readonly messages: readonly Outgoing[];
}

export const EMPTY_DRAFT: Draft = { text: '', files: [] };
export const NOTHING_UNSENT: Unsent = { text: '', files: [], messages: [] };

/** @throws If a script passes something else, such as the text alone. */
export function checkedDraft(change: Partial<Draft>): Partial<Draft> {
  const { text = '', files = [] } = change ?? {};
  if (isRecord(change) && typeof text === 'string' && Array.isArray(files) && files.every(isPart))
    return change;
  throw new HeddleError('invalid', 'setDraft takes { text, files }: a string, and AG-UI content parts.');
}

export const isPart = (value: unknown): boolean =>
  isRecord(value) && ('source' in value || value.type === 'text');

/** Both in one. What they share counts once, as when an app prefills the same text at each load. */
export const merged = (earlier: Unsent, later: Unsent): Unsent => ({
  text: earlier.text.startsWith(later.text)
    ? earlier.text
    : [earlier.text, later.text].filter(Boolean).join('\n'),
  files: [
    ...earlier.files,
    ...later.files.filter((file) => !earlier.files.some((each) => isEqual(each, file))),
  ],
  messages: [...earlier.messages, ...later.messages],
});

/** Puts the messages back in the draft, for when it would be wrong to send them unasked. */
export const recalled = (unsent: Unsent): Unsent =>
  unsent.messages.reduceRight<Unsent>(
    (rest, each) =>
      each.role === 'user' && !each.appendOnly
        ? merged({ ...splitContent(each.content), messages: [] }, rest)
        : rest,
    { ...unsent, messages: [] },
  );
