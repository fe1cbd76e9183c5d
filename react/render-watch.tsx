import * as React from 'react';
import { startTransition, useEffect, useState, type ReactNode } from 'react';
import type { Registration } from 'heddle';
import { endsWithin, RENDER_LIMIT_MS, type ClientInternals, type RenderRegistration } from '#binding';
import { useAttachment } from './bridge.js';

/** How long a chat waits for a transition, such as a router's, which may be loading a page or may never end. */
const TRANSITION_LIMIT_MS = 2000;

/** React has it from 19.2 on. */
const Activity = /* @__PURE__ */ Reflect.get(React, 'Activity') as typeof React.Activity | undefined;

/** Gives the function that makes an update for a callback, and the one that calls all whose update has rendered. */
function useProbe(): [probe: (done: () => void) => void, report: (() => void) | undefined] {
  const [waiting] = useState(() => new Set<() => void>());
  const [report, setReport] = useState<() => void>();
  function probe(done: () => void): void {
    const callbacks = [...waiting.add(done)];
    setReport(() => () => callbacks.forEach((each) => waiting.delete(each) && each()));
  }
  return [probe, report];
}

function Reached({ report }: { readonly report: () => void }): null {
  // What is hidden runs no effects, and a report that is repeated does nothing.
  report();
  return null;
}

/**
 * Lets a client's chats wait for React, by making updates that come after whatever a handler has set. Older versions
 * commit all transitions together. Newer ones let one pass another that is suspended, but draw what is hidden only
 * when none is left.
 */
export function RenderWatch({ client }: { readonly client: ClientInternals }): ReactNode {
  const [probeUpdates, reportUpdates] = useProbe();
  const [probeTransitions, reportTransitions] = useProbe();
  useEffect(() => reportUpdates?.(), [reportUpdates]);
  useEffect(() => void (Activity || reportTransitions?.()), [reportTransitions]);
  useAttachment(() => {
    /** A transition has outlasted its limit. Until it ends, waiting for it again would only cost time. */
    let isStuck = false;
    async function rendered(): Promise<void> {
      if (!(await endsWithin(RENDER_LIMIT_MS, probeUpdates)) || isStuck) return;
      const transition = new Promise<void>((done) => startTransition(() => probeTransitions(done)));
      isStuck = !(await endsWithin(TRANSITION_LIMIT_MS, (done) => transition.then(done)));
      void transition.then(() => (isStuck = false));
    }
    const registration: Registration & RenderRegistration = { rendered };
    return client.registry.add(registration);
  }, client);
  return (
    Activity &&
    reportTransitions && (
      <Activity mode="hidden">
        <Reached report={reportTransitions} />
      </Activity>
    )
  );
}
