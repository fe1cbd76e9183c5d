import { followEnd, whenNearTop } from '../../behaviour/follow.js';
import { h, part, set, show } from '../../dom.js';
import type { ViewContext } from './context.js';
import type { MessageList } from './message-list.js';

export interface Scroller {
  readonly element: HTMLElement;
  readonly viewport: HTMLElement;
  follow(): void;
}

/** The conversation's viewport, with the button that jumps to its end. */
export function createScroller(
  { wording, signal }: ViewContext,
  content: HTMLElement,
  list: MessageList,
): Scroller {
  const viewport = set(part('div', 'viewport', content), { role: 'region', tabindex: 0 });
  const jump = wording.iconButton('chatScrollToBottomLabel', 'down', () => follower.jump(), 'jump');

  function draw(isFollowing: boolean): void {
    // The browser's own anchoring holds a reader's place, and would fight with following.
    viewport.classList.toggle('following', isFollowing);
    show(jump, !isFollowing);
  }

  const follower = followEnd(viewport, draw, signal);
  const showEarlier = (): void => follower.keepPlace(list.element.lastElementChild, () => list.showEarlier());
  list.earlier.addEventListener('click', showEarlier);
  whenNearTop(viewport, list.earlier, showEarlier, signal);

  return {
    element: h('div', 'scroller', wording.name(viewport, 'chatMessagesLabel'), jump),
    viewport,
    follow: follower.follow,
  };
}
