import { startTransition, useEffect, useState } from 'react';
import type { Registration } from 'heddle';
import { endsWithin, RENDER_LIMIT_MS, type ClientInternals, type RenderRegistration } from '#binding';
import { useAttachment } from './bridge.js';

/** How long a chat waits for a transition, such as a router's, which may be loading a page or may never end. */
const TRANSITION_LIMIT_MS = 2000;

/** Gives a function that makes an update, and calls back once React has committed it and run its effects. */
function useProbe(): (done: () => void) => void {
  const [waiting, setWaiting] = useState<readonly (() => void)[]>([]);
  const [probe] = useState(() => {
    const called = new WeakSet<() => void>();
    return (done: () => void): void => {
      const once = (): void => void (called.add(once), done());
      setWaiting((others) => [...others.filter((each) => !called.has(each)), once]);
    };
  });
  useEffect(() => waiting.forEach((done) => done()), [waiting]);
  return probe;
}

/**
 * Lets a client's chats wait for React. Updates of one priority are committed in their order, so when one of this
 * component's own is on screen, so is whatever a handler had set before it.
 */
export function RenderWatch({ client }: { readonly client: ClientInternals }): null {
  const probeUpdates = useProbe();
  const probeTransitions = useProbe();
  useAttachment(() => {
    /** A transition has outlasted its limit. Until it ends, waiting for it again would only cost time. */
    let isStuck = false;
    async function rendered(): Promise<void> {
      const transition = new Promise<void>((done) => startTransition(() => probeTransitions(done)));
      if (!(await endsWithin(RENDER_LIMIT_MS, probeUpdates)) || isStuck) return;
      isStuck = !(await endsWithin(TRANSITION_LIMIT_MS, (done) => transition.then(done)));
      void transition.then(() => (isStuck = false));
    }
    const registration: Registration & RenderRegistration = { rendered };
    return client.registry.add(registration);
  }, client);
  return null;
}
