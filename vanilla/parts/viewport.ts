import { followEnd, NEAR_TOP } from '../behaviour/follow.js';
import { adoptAround, changes, listen } from '../dom.js';
import { keepDrawn, type Control } from './control.js';
import type { Conversation, Scrolling } from './conversation.js';
import STYLES from './viewport.css?raw';

function connect(conversation: Conversation, element: HTMLElement, signal: AbortSignal): void {
  const { chat } = conversation;
  /** The binding draws later. Until it has, this is a message and its distance from the top of the content. */
  let anchor: { readonly element: Element; top: number } | undefined;
  const topOf = (each: Element): number =>
    each.getBoundingClientRect().top - element.getBoundingClientRect().top + element.scrollTop;

  function showEarlier(): void {
    const last =
      [...conversation.bodies.values()].at(-1) ?? [...element.querySelectorAll('[data-role]')].at(-1);
    if (anchor || !conversation.hasEarlier || !last) return;
    anchor = { element: last, top: topOf(last) };
    // The browser would hold the place too, but not in Safari, and not from the very top.
    element.style.overflowAnchor = 'none';
    conversation.showEarlier();
  }

  function onDrawn(): void {
    if (anchor) {
      const moved = anchor.element.isConnected ? topOf(anchor.element) - anchor.top : 0;
      if (scrolling.isFollowing) follower.jump();
      else element.scrollTop += moved;
      anchor = undefined;
      element.style.overflowAnchor = '';
    }
    requestAnimationFrame(fill);
  }

  const fill = (): unknown => element.clientHeight && element.scrollTop <= NEAR_TOP && showEarlier();
  const scrolling: Scrolling = { element, isFollowing: true, jump: () => follower.jump(), showEarlier };
  conversation.scrolling = scrolling;
  adoptAround(element, STYLES);
  function onFollowing(isFollowing: boolean): void {
    if (isFollowing === scrolling.isFollowing) return;
    scrolling.isFollowing = isFollowing;
    conversation.refresh();
  }
  const follower = followEnd(element, onFollowing, signal);

  const isMessage = (node: Node): boolean =>
    node instanceof Element && (node.matches('[data-role]') || !!node.querySelector('[data-role]'));
  const observer = new MutationObserver(
    (records) => records.some(({ addedNodes }) => [...addedNodes].some(isMessage)) && onDrawn(),
  );
  observer.observe(element, { childList: true, subtree: true });
  signal.addEventListener('abort', () => observer.disconnect());
  listen(element, 'scroll', fill, signal);

  // Another thread, or the user's own message, brings the end into view.
  const [threadChanged, promptChanged] = [changes(), changes()];
  keepDrawn(chat.snapshot$, signal, () => {
    const { threadId, messages } = chat.snapshot;
    const prompt = messages.at(-1)?.role === 'user' ? messages.at(-1)!.id : undefined;
    if ([threadChanged(threadId), promptChanged(prompt) && prompt].some(Boolean)) follower.follow();
  });
}

export const CONVERSATION_VIEWPORT: Control<Conversation> = {
  look: ({ label, scrolling }) => ({
    attributes: {
      role: 'region',
      tabindex: 0,
      'aria-label': label('chatMessagesLabel'),
      'data-heddle-viewport': true,
      'data-following': scrolling?.isFollowing ?? true,
    },
  }),
  connect,
};
