import {
  useCallback,
  useEffect,
  useInsertionEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from 'react';
import type { Observable } from 'rxjs';
import type { Session } from '#binding';

/** Runs before the browser paints, and before any `useEffect`. React 18 warns of layout effects on a server. */
export const useEarlyEffect = typeof document === 'undefined' ? useEffect : useLayoutEffect;

/** A stable function that gives the value of the last committed render. */
export function useLatest<T>(value: T): () => T {
  const ref = useRef(value);
  useInsertionEffect(() => void (ref.current = value));
  return useCallback(() => ref.current, []);
}

/**
 * Attaches early, so that a sibling's mount effect sees it, and detaches only on a real unmount. A layout
 * effect alone would also detach whenever Suspense hides the component.
 */
export function useAttachment(attach: () => (() => void) | undefined, subject: unknown): void {
  const held = useMemo((): { detach?: () => void } => ({}), [subject]);
  const ensure = (): void => void (held.detach ??= attach());
  useEarlyEffect(ensure, [held]);
  useEffect(() => {
    ensure();
    return () => {
      held.detach?.();
      held.detach = undefined;
    };
  }, [held]);
}

/** Renders again when `changes$` fires and `read` gives another reference. Every hook reads through this. */
export function useRead<T>(changes$: Observable<unknown>, read: () => T, readOnServer = read): T {
  const subscribe = useCallback(
    (notify: () => void) => {
      const subscription = changes$.subscribe(notify);
      return () => subscription.unsubscribe();
    },
    [changes$],
  );
  return useSyncExternalStore(subscribe, read, readOnServer);
}

/** Keeps a session open while the component is mounted, and gives its snapshot. */
export function useSession<Snapshot>(session: Session<Snapshot>): Snapshot {
  useEffect(() => {
    session.open();
    return () => session.close();
  }, [session]);
  return useRead(session.snapshot$, () => session.snapshot);
}
