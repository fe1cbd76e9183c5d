import type { RunAgentInput } from '../protocol/types.js';
import type { Backend, Settings, ThreadLink } from './backend.js';
import { EVENT_STREAM, type Http } from './http.js';
import type { Live } from './live.js';
import { agentPath } from './paths.js';
import { RemoteThread } from './remote-thread.js';

/** Talks to a Heddle runtime: commands go by HTTP, and all events come by the live connection. */
export class RemoteBackend implements Backend {
  readonly isRemote = true;

  constructor(
    private readonly http: Http,
    private readonly live: Live,
    private readonly settings: Settings,
  ) {}

  open(threadId: string, isNew: boolean, defersFiles: () => boolean): ThreadLink {
    const { http, live, settings } = this;
    return new RemoteThread({ http, live, settings, threadId, isNew, defersFiles });
  }

  runOnce(agentId: string, input: RunAgentInput, signal: AbortSignal): Promise<Response> {
    return this.http.request(`${agentPath(agentId)}/run`, { body: input, accept: EVENT_STREAM, signal });
  }
}
