import type { Subscription } from 'rxjs';
import type { Message } from '../../protocol/types.js';
import type { Draft } from '../types.js';
import type { Visit } from '../visit.js';
import type { Drafts } from './drafts.js';
import { merged, NOTHING_UNSENT, recalled } from './unsent.js';

/** The blank threads that chats on this page are showing. No other chat may take their drafts. */
const blanksOnShow = /* @__PURE__ */ new Set<string>();

/**
 * Keeps one chat's drafts, and puts its unsent messages aside for the next visit to their thread.
 *
 * A blank thread, one that was made up here and has had no message, is in no list and gets another id after a
 * reload. So the shelf notes the last one that was written in, and the next blank thread takes its draft.
 */
export class DraftKeeper {
  readonly #blankNote: string;
  #blankId?: string;

  /** @param name Tells this chat from others with the same agent, after a reload. */
  constructor(
    private readonly drafts: Drafts,
    private readonly agentId: string,
    name = '',
  ) {
    this.#blankNote = `blank ${drafts.keyOf(agentId, name)}`;
  }

  read(threadId: string): Draft {
    const { text, files } = this.drafts.shelf.get(this.#keyOf(threadId));
    return { text, files };
  }

  write(threadId: string, { text, files }: Partial<Draft>): void {
    this.#noteIfBlank(threadId);
    this.drafts.shelf.set(this.#keyOf(threadId), { text, files });
  }

  /** The chat has made up a thread. Coming straight from a blank one, the user is asking for a clean slate. */
  beginBlank(threadId: string, from?: string): void {
    if (from !== threadId) this.#endBlank(from);
    this.#blankId = threadId;
  }

  /** The backend has taken messages, perhaps after the user has left. */
  sent(threadId: string, messages: readonly Message[]): void {
    this.#endBlank(threadId);
    this.drafts.drop(this.#keyOf(threadId), messages);
  }

  /** Gives a visit what waits in its thread, and keeps what it has not sent, until unsubscribed. */
  attend(visit: Visit): Subscription {
    const { drafts } = this;
    const { threadId } = visit.options;
    const key = this.#keyOf(threadId);
    let held: readonly Message[] = [];
    /** What was written before the user changed. It stays on the earlier user's shelf. */
    let strays: readonly Message[] = [];

    const save = (): void => {
      const before = held;
      held = without(visit.unsent, strays);
      const added = without(held, before);
      const removed = without(before, held);
      if (added.length) {
        this.#noteIfBlank(threadId);
        drafts.shelf.set(key, { messages: [...drafts.shelf.get(key).messages, ...added] });
      }
      if (removed.length) drafts.drop(key, removed);
      if (visit.facts.log.latestId) this.#endBlank(threadId);
    };
    const restore = (): void => {
      if (threadId === this.#blankId) this.#takeBlankDraft(threadId);
      const messages = without(drafts.shelf.get(key).messages, held);
      held = [...messages, ...held];
      if (messages.length) visit.dispatch({ type: 'restore', messages });
    };

    if (threadId === this.#blankId) blanksOnShow.add(threadId);
    const attending = visit.state$.subscribe(save);
    attending.add(
      drafts.identified$.subscribe((isAnother) => {
        if (isAnother) {
          [strays, held] = [visit.unsent, []];
          visit.dispatch({ type: 'withdraw' });
        }
        restore();
      }),
    );
    attending.add(() => {
      blanksOnShow.delete(threadId);
      if (held.length) this.#endBlank(threadId);
    });
    restore();
    return attending;
  }

  #takeBlankDraft(threadId: string): void {
    const { shelf } = this.drafts;
    const last = shelf.recall(this.#blankNote);
    const key = this.#keyOf(threadId);
    if (last && !blanksOnShow.has(last)) {
      // A first message may have reached its thread unheard, so it is not sent again in this one.
      shelf.set(key, merged(recalled(shelf.get(this.#keyOf(last))), shelf.get(key)));
      shelf.set(this.#keyOf(last), NOTHING_UNSENT);
    }
    if (Object.values(shelf.get(key)).some(({ length }) => length)) this.#noteIfBlank(threadId);
  }

  #noteIfBlank(threadId: string): void {
    if (threadId === this.#blankId) this.drafts.shelf.note(this.#blankNote, threadId);
  }

  #endBlank(threadId: string | undefined): void {
    if (!threadId || threadId !== this.#blankId) return;
    const { shelf } = this.drafts;
    if (shelf.recall(this.#blankNote) === threadId) shelf.note(this.#blankNote, undefined);
    this.#blankId = undefined;
  }

  #keyOf(threadId: string): string {
    return this.drafts.keyOf(this.agentId, threadId);
  }
}

const without = <Item extends Message>(messages: readonly Item[], others: readonly Message[]): Item[] =>
  messages.filter(({ id }) => !others.some((each) => each.id === id));
