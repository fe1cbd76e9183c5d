import type { ChatSnapshot } from 'heddle';
import { changes, h, set } from '../dom.js';
import type { Label } from './labels.js';

/** Long enough for a binding to have drawn the reply's last components. */
const SETTLE_MS = 100;

/**
 * A chat's one live region. It speaks when the agent has finished or asks something, and never of history.
 *
 * @param textOf What the message with an id says on screen.
 */
export function createAnnouncer(
  label: Label,
  textOf: (messageId: string) => string,
  signal: AbortSignal,
): { readonly element: HTMLElement; update(snapshot: ChatSnapshot): void } {
  const element = set(h('div', 'unseen announcer'), { 'aria-live': 'polite' });
  const threadChanged = changes();
  /** The run under way, with the messages that were whole when it began. */
  let run: { readonly known: Set<string> } | undefined;

  function announce({ messages, status, interrupts }: ChatSnapshot, known: Set<string>): void {
    const lines = messages.flatMap(({ id }) => (known.has(id) ? [] : textOf(id)));
    if (status === 'waiting') lines.push(interrupts[0]?.message ?? label('approvalTitleText'));
    const text = lines.filter(Boolean).join('\n');
    // A new node is announced even if it says the same as the last.
    if (text && !signal.aborted) element.replaceChildren(h('p', '', text));
  }

  return {
    element,
    update(snapshot) {
      const { threadId, status, messages } = snapshot;
      if (threadChanged(threadId)) {
        run = undefined;
        element.replaceChildren();
      }
      if (status === 'running') {
        run ??= {
          known: new Set(messages.flatMap(({ id, status }) => (status === 'streaming' ? [] : id))),
        };
      } else if (run) {
        setTimeout(announce, SETTLE_MS, snapshot, run.known);
        run = undefined;
      }
    },
  };
}
