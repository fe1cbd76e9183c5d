import type { EventOf, TokenUsage } from './types.js';

// What one of Heddle's own agents tells whoever reads its run. The normalizer takes these in, so no log has them.

export const USAGE_NOTICE = 'heddle.usage';
export const WARNING_NOTICE = 'heddle.warning';
export const NEXT_RUN_NOTICE = 'heddle.next-run';

/** All that the run has used so far. It counts if the run is stopped or breaks before it can say so itself. */
export const usageNotice = (usage: readonly TokenUsage[]): EventOf<'CUSTOM'> => ({
  type: 'CUSTOM',
  name: USAGE_NOTICE,
  value: usage,
});

/** Goes to a runtime's log or, without a runtime, to the client's `onWarning`. */
export const warningNotice = (message: string): EventOf<'CUSTOM'> => ({
  type: 'CUSTOM',
  name: WARNING_NOTICE,
  value: message,
});

/** Stands in for the end of a run that another follows in the same response. */
export const nextRunNotice = (): EventOf<'CUSTOM'> => ({
  type: 'CUSTOM',
  name: NEXT_RUN_NOTICE,
  value: null,
});
