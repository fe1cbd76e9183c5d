import { listen } from '../dom.js';

/** How near the end, in pixels, a reader who scrolls down must come to be following again. */
const NEAR_END = 32;

/** How near the top, in pixels, a reader must come for earlier messages to be drawn. */
export const NEAR_TOP = 600;

/** How long a turn of the wheel may take to move the view. */
const WHEEL_MS = 300;

export interface Follower {
  /** Follows again, from the content's next change on. */
  follow(): void;
  /** Follows again, and scrolls to the end at once. */
  jump(): void;
  /** Makes a change above the reader, such as earlier messages, and keeps `anchor` where it is on the screen. */
  keepPlace(anchor: Element | null, change: () => void): void;
}

/**
 * Keeps the end of a viewport's content in view until the reader scrolls up. It reads the layout only in scroll and resize
 * callbacks, when that is already done, so a token never forces one.
 *
 * When content shrinks for a moment, the browser scrolls up, and that cannot be told from the reader. So the
 * viewport's `::after`, which must be absolutely positioned and as tall as the viewport, props the place up until
 * the next change of size is seen.
 */
export function followEnd(
  viewport: HTMLElement,
  onChange: (isFollowing: boolean) => void,
  signal: AbortSignal,
): Follower {
  let isFollowing = true;
  let lastTop = 0;
  let wheeledAt = -Infinity;
  let prop: Animation | undefined;
  let propTop = 0;

  function setFollowing(next: boolean): void {
    if (!next) prop?.cancel();
    onChange((isFollowing = next));
  }

  function follow(): void {
    lastTop = 0;
    setFollowing(true);
  }

  function noticeReader(): void {
    const { scrollTop, scrollHeight, clientHeight } = viewport;
    const distance = scrollHeight - clientHeight - scrollTop;
    if (scrollTop < lastTop && distance > 2) setFollowing(false);
    else if (
      scrollTop > lastTop ? distance <= NEAR_END : distance <= 2 && performance.now() - wheeledAt > WHEEL_MS
    )
      setFollowing(true);
    lastTop = scrollTop;
  }

  function pin(): void {
    if (!isFollowing) return;
    // Taking the prop away first forces a layout, which is needless once the content has grown past it.
    const hasGrown = viewport.scrollHeight > propTop + viewport.clientHeight + 1;
    if (!hasGrown) prop?.cancel();
    viewport.scrollTop = viewport.scrollHeight;
    lastTop = propTop = viewport.scrollTop;
    prop?.cancel();
    // An animation is the only way to style one element's `::after` from a script. There are none in jsdom.
    prop = viewport.animate?.({ top: `${lastTop}px` }, { pseudoElement: '::after', fill: 'forwards' });
  }

  listen(viewport, 'scroll', noticeReader, signal);
  // Firefox scrolls in the background, and pinning the end in every frame would undo that before it is seen.
  function onWheel({ deltaX, deltaY, ctrlKey }: WheelEvent): void {
    if (ctrlKey || -deltaY <= Math.abs(deltaX) || !viewport.scrollTop) return;
    wheeledAt = performance.now();
    setFollowing(false);
  }
  listen(viewport, 'wheel', onWheel, signal, { passive: true });
  // What the reader opens grows under their eyes, and must not slide away.
  listen(
    viewport,
    'click',
    (event) => {
      const isOpening = event
        .composedPath()
        .some((node) => (node as Element).matches?.('details:not([open]) > summary'));
      if (isOpening) setFollowing(false);
    },
    signal,
  );
  follow();

  // There is no such observer in jsdom, where apps run their tests.
  if (typeof ResizeObserver !== 'undefined') {
    const sizes = new ResizeObserver(() => (isFollowing ? pin() : noticeReader()));
    const watchAll = (): void => {
      sizes.disconnect();
      for (const each of [viewport, ...viewport.children]) sizes.observe(each);
    };
    const children = new MutationObserver(watchAll);
    children.observe(viewport, { childList: true });
    watchAll();
    signal.addEventListener('abort', () => [sizes, children].forEach((each) => each.disconnect()));
  }

  return {
    follow,
    jump() {
      follow();
      pin();
    },
    keepPlace(anchor, change) {
      const before = anchor?.getBoundingClientRect().top ?? 0;
      change();
      viewport.scrollTop += (anchor?.getBoundingClientRect().top ?? 0) - before;
      lastTop = viewport.scrollTop;
    },
  };
}

/** Calls `action` whenever `mark` comes near the top of the viewport, and again if it is still there. */
export function whenNearTop(
  viewport: HTMLElement,
  mark: Element,
  action: () => void,
  signal: AbortSignal,
): void {
  if (typeof IntersectionObserver === 'undefined') return;
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.at(-1)!.isIntersecting) return;
      action();
      // Observing anew reports again.
      observer.unobserve(mark);
      observer.observe(mark);
    },
    { root: viewport, rootMargin: `${NEAR_TOP}px 0px 0px` },
  );
  observer.observe(mark);
  signal.addEventListener('abort', () => observer.disconnect());
}
