import { map } from 'rxjs';
import { HeddleError } from '../errors.js';
import { ThreadLog } from '../log/thread-log.js';
import type { RunAgentInput } from '../protocol/types.js';
import type { Backend, Settings, ThreadLink, ThreadUpdate } from './backend.js';
import { backoff } from './backoff.js';
import type { Topic, TopicFrame } from './frames.js';
import { EVENT_STREAM, type Http } from './http.js';
import type { Live } from './live.js';

export const threadPath = (threadId: string): string => `/threads/${encodeURIComponent(threadId)}`;
const agentPath = (agentId: string): string => `/agent/${encodeURIComponent(agentId)}`;

const COMMAND_ATTEMPTS = 3;

/** Talks to a Heddle runtime: commands go by HTTP, and all events come by the live connection. */
export class RemoteBackend implements Backend {
  readonly isRemote = true;

  constructor(
    private readonly http: Http,
    private readonly live: Live,
    private readonly settings: Settings,
  ) {}

  open(threadId: string, isNew: boolean): ThreadLink {
    const log = new ThreadLog(this.settings.warn);
    let after = 0;
    let isLive = isNew;
    let createdAt: string | undefined;
    let starting: Promise<unknown> | undefined;

    const take = (frame: TopicFrame): ThreadUpdate => {
      switch (frame.type) {
        case 'events': {
          const events = frame.events.slice(Math.max(0, frame.events.length - (frame.seq - after)));
          after += events.length;
          for (const event of events) log.apply(event);
          return { type: 'events', events };
        }
        case 'checkpoints':
          if (frame.seq > after) log.restore(frame.checkpoints);
          after = Math.max(after, frame.seq);
          return { type: 'restored' };
        case 'thread':
          createdAt = frame.thread.createdAt;
          return { type: 'restored' };
        case 'deleted':
          log.clear();
          after = 0;
          createdAt = undefined;
          return frame;
        case 'error':
          return { type: 'error', error: new HeddleError(frame.code, frame.message) };
        case 'ready':
          isLive = true;
          return frame;
        default:
          // A newer runtime may know frames that this client does not.
          return { type: 'restored' };
      }
    };

    return {
      log,
      updates$: this.live
        .watch(() => ({ threadId, after: after || (isLive ? 0 : undefined), createdAt }))
        .pipe(map(take)),
      start: async (agentId, request) => {
        const { revision } = log;
        const isUpload = request.messages.some(({ content }) => Array.isArray(content));
        const started = await (starting = this.#command(`${agentPath(agentId)}/start`, request, isUpload));
        // With this, a connection that was away all the while learns if the new thread has been deleted since.
        if (log.revision === revision) createdAt ??= (started as Topic).createdAt;
      },
      stop: async (runId) => {
        await starting?.catch(() => {});
        await this.#command(`${threadPath(threadId)}/stop`, { runId });
      },
    };
  }

  runOnce(agentId: string, input: RunAgentInput, signal: AbortSignal): Promise<Response> {
    return this.http.request(`${agentPath(agentId)}/run`, { body: input, accept: EVENT_STREAM, signal });
  }

  /** Commands name their run, so one whose answer was lost can safely be sent again. */
  async #command(path: string, body: unknown, isUpload = false): Promise<unknown> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.http.json(path, { body, isUpload });
      } catch (error) {
        if (attempt === COMMAND_ATTEMPTS || (error as HeddleError).code !== 'network') throw error;
        await backoff(attempt - 1);
      }
    }
  }
}
