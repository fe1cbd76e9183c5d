import { HeddleError } from '../errors.js';
import type { Http } from '../transport/http.js';
import type { Live } from '../transport/live.js';

/** What a list needs from a client that has a runtime. */
export interface RuntimeLink {
  readonly http: Http;
  readonly live: Live;
  onDeleted(threadId: string): void;
}

export const needsRuntime = (): HeddleError =>
  new HeddleError(
    'invalid',
    'Stored threads need a Heddle runtime. Give the client a url in place of agentUrl.',
  );
