import { h, part, set, show } from '../view/dom.js';
import type { ViewContext } from './context.js';
import type { MessageList } from './message-list.js';

/** How near the end, in pixels, a reader who scrolls down must come to be following again. */
const NEAR_END = 32;

export interface Scroller {
  readonly element: HTMLElement;
  readonly viewport: HTMLElement;
  follow(): void;
}

/**
 * Keeps the end of `content` in view until the reader scrolls up. It reads the layout only in scroll and resize
 * callbacks, when that is already done, so a token never forces one.
 */
export function createScroller(
  { wording, signal }: ViewContext,
  content: HTMLElement,
  list: MessageList,
): Scroller {
  const viewport = set(part('div', 'viewport', content), { role: 'region', tabindex: 0 });
  const jump = wording.iconButton('chatScrollToBottomLabel', 'down', () => (follow(), pin()), 'jump');
  let isFollowing = true;
  let lastTop = 0;

  function setFollowing(next: boolean): void {
    isFollowing = next;
    // The browser's own anchoring holds a reader's place, and would fight with following.
    viewport.classList.toggle('following', next);
    show(jump, !next);
  }

  function follow(): void {
    lastTop = 0;
    setFollowing(true);
  }

  function noticeReader(): void {
    const { scrollTop, scrollHeight, clientHeight } = viewport;
    const distance = scrollHeight - clientHeight - scrollTop;
    if (scrollTop < lastTop && distance > 2) setFollowing(false);
    else if (distance <= (scrollTop > lastTop ? NEAR_END : 2)) setFollowing(true);
    lastTop = scrollTop;
  }

  function pin(): void {
    if (!isFollowing) return;
    viewport.scrollTop = viewport.scrollHeight;
    lastTop = viewport.scrollTop;
  }

  function showEarlier(): void {
    const anchor = list.element.lastElementChild;
    const before = anchor?.getBoundingClientRect().top ?? 0;
    list.showEarlier();
    viewport.scrollTop += (anchor?.getBoundingClientRect().top ?? 0) - before;
    lastTop = viewport.scrollTop;
  }

  viewport.addEventListener('scroll', noticeReader, { passive: true });
  // What the reader opens grows under their eyes, and must not slide away.
  viewport.addEventListener('click', (event) => {
    const isOpening = event
      .composedPath()
      .some((node) => (node as Element).matches?.('details:not([open]) > summary'));
    if (isOpening) setFollowing(false);
  });
  list.earlier.addEventListener('click', showEarlier);
  follow();

  // Neither observer exists in jsdom, where apps run their tests.
  if (typeof ResizeObserver !== 'undefined') {
    const sizes = new ResizeObserver(() => (isFollowing ? pin() : noticeReader()));
    const top = new IntersectionObserver(
      (entries) => {
        if (!entries.at(-1)!.isIntersecting) return;
        showEarlier();
        // Observing anew reports again, in case that was not enough.
        top.unobserve(list.earlier);
        top.observe(list.earlier);
      },
      { root: viewport, rootMargin: '600px 0px 0px' },
    );
    sizes.observe(content);
    sizes.observe(viewport);
    top.observe(list.earlier);
    signal.addEventListener('abort', () => [sizes, top].forEach((observer) => observer.disconnect()));
  }

  return {
    element: h('div', 'scroller', wording.name(viewport, 'chatMessagesLabel'), jump),
    viewport,
    follow,
  };
}
