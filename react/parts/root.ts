import { useMemo } from 'react';
import { useEarlyEffect, useLatest } from '../bridge.js';

/** Keeps a scope for as long as `subject` stays, and has its parts follow the options of each render. */
export function useRootScope<Options, Within extends { refresh(): void }>(
  subject: object,
  options: Options,
  create: (read: () => Options) => Within,
): Within {
  const latest = useLatest(options);
  const scope = useMemo(() => create(latest), [subject]);
  useEarlyEffect(() => scope.refresh());
  return scope;
}
