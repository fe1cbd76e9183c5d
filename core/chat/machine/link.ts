// What the thread's updates mean for the link. `step.ts` says what they mean for the turn.
import { HeddleError } from '../../errors.js';
import type { ThreadUpdate } from '../../transport/backend.js';
import type { ChatState, Facts, Link } from './types.js';

/** Whether nothing more will be heard of a thread: it is gone, or the subscription was refused. */
export const isFinal = (error?: HeddleError): boolean =>
  ['not-found', 'limit', 'invalid'].includes(error?.code ?? '');

/** Whether a request was refused because another tab's came first. */
export const isLostRace = (error?: HeddleError): boolean =>
  error?.code === 'conflict' || error?.code === 'thread-locked';

/** Whether a run could start: the history is here, and no other tab is at work. */
export const isThreadFree = ({ link }: ChatState, { log }: Facts): boolean =>
  link.name === 'open' && !log.active;

export function nextLink(link: Link, update: ThreadUpdate, { log }: Facts): Link {
  const isLoading = link.name === 'loading';
  switch (update.type) {
    case 'ready': {
      if (isLoading) return { name: 'open' };
      // The news that the thread was deleted stays until it has begun afresh.
      const isStillGone = link.error?.code === 'not-found' && !log.latestId;
      return isStillGone ? link : { name: link.name };
    }
    case 'error': {
      // Once the thread is open, what passes by itself is a matter for the connection's status.
      const { error } = update;
      return isLoading || isFinal(error) || error.code === 'unauthorized' ? { ...link, error } : link;
    }
    case 'stalled':
      return log.active && !isLoading ? { name: 'stalled', error: link.error ?? update.error } : link;
    case 'rewritten':
      // The history comes again, and nothing is shown until it is whole.
      return { ...link, name: 'loading' };
    case 'deleted': {
      const error = new HeddleError('not-found', 'This thread was deleted. A new message starts it afresh.');
      return { ...link, error };
    }
    default:
      return link;
  }
}
