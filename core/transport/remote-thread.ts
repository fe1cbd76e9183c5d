import { concatMap, defer, map, of, retry, timer, type Observable } from 'rxjs';
import { HeddleError } from '../errors.js';
import { hasFileMarks } from '../log/file-marks.js';
import { unpack } from '../log/packing.js';
import { ThreadLog } from '../log/thread-log.js';
import type { Checkpoint, Feedback } from '../log/types.js';
import type { AgentEvent, RunAgentInput } from '../protocol/types.js';
import type { Settings, ThreadLink, ThreadUpdate } from './backend.js';
import { backoff } from './backoff.js';
import { StoredFiles } from './files.js';
import type { Topic, TopicFrame } from './frames.js';
import type { Http, JsonRequest } from './http.js';
import type { Live } from './live.js';

export const threadPath = (threadId: string): string => `/threads/${encodeURIComponent(threadId)}`;
export const agentPath = (agentId: string): string => `/agent/${encodeURIComponent(agentId)}`;

const COMMAND_ATTEMPTS = 3;
const FILE_RETRY_MS = 1000;

/** A frame whose events are whole again, and that holds nothing which the log has had. */
type Received =
  | Exclude<TopicFrame, { type: 'events' }>
  | { readonly type: 'events'; readonly events: readonly AgentEvent[] };

interface RemoteThreadOptions {
  readonly http: Http;
  readonly live: Live;
  readonly settings: Settings;
  readonly threadId: string;
  readonly isNew: boolean;
  readonly defersFiles: () => boolean;
}

/** One visit's copy of a stored thread. A frame is unpacked as it comes, and folded once its files are here. */
export class RemoteThread implements ThreadLink {
  readonly log: ThreadLog;
  readonly updates$: Observable<ThreadUpdate>;
  readonly #path: string;
  readonly #files: StoredFiles;
  #after = 0;
  #isLive: boolean;
  #createdAt?: string;
  #edition?: number;
  #bases: string[] = [];
  #starting?: Promise<unknown>;

  constructor(private readonly options: RemoteThreadOptions) {
    const { http, live, settings, threadId, isNew } = options;
    this.log = new ThreadLog(settings.warn);
    this.#path = threadPath(threadId);
    this.#files = new StoredFiles(http, this.#path);
    this.#isLive = isNew;
    const topic = (): Topic => ({
      threadId,
      after: this.#after || (this.#isLive ? 0 : undefined),
      createdAt: this.#createdAt,
      edition: this.#edition,
      compact: true,
    });
    this.updates$ = live.watch(topic).pipe(
      map((frame) => this.#receive(frame)),
      concatMap((frame) => this.#withFiles(frame)),
      map((frame) => this.#fold(frame)),
    );
  }

  async start(agentId: string, request: RunAgentInput): Promise<void> {
    const { revision } = this.log;
    const isUpload = request.messages.some(({ content }) => Array.isArray(content));
    const body = this.#files.takeOut(request);
    const started = await (this.#starting = this.#command(`${agentPath(agentId)}/start`, { body, isUpload }));
    // With this, a connection that was away all the while learns if the new thread has been deleted since.
    if (this.log.revision === revision) this.#createdAt ??= (started as Topic).createdAt;
  }

  async stop(runId: string): Promise<void> {
    await this.#starting?.catch(() => {});
    await this.#command(`${this.#path}/stop`, { body: { runId } });
  }

  async rate(messageId: string, feedback: Feedback | undefined): Promise<void> {
    await this.#command(`${this.#messagePath(messageId)}/feedback`, { body: feedback ?? { rating: null } });
  }

  async erase(messageId: string): Promise<void> {
    await this.#command(this.#messagePath(messageId), { method: 'DELETE' });
  }

  confirmUser(): Promise<void> {
    return this.options.http.askUser();
  }

  loadFile(id: string): Promise<string | undefined> {
    return this.#files.load(id);
  }

  forgetDeferred(): boolean {
    if (!this.#files.hasDeferred) return false;
    this.#fold(this.#receive({ type: 'rewritten', edition: this.#edition ?? 0 }));
    return true;
  }

  #messagePath(messageId: string): string {
    return `${this.#path}/messages/${encodeURIComponent(messageId)}`;
  }

  /** Keeps the place from which a new connection goes on. */
  #receive(frame: TopicFrame): Received {
    switch (frame.type) {
      case 'events': {
        const news = frame.events.slice(Math.max(0, frame.events.length - (frame.seq - this.#after)));
        this.#after += news.length;
        const events = news.map((event) =>
          event.type === 'PACKED' ? (JSON.parse(unpack(this.#bases, event)) as AgentEvent) : event,
        );
        return { type: 'events', events };
      }
      case 'checkpoints':
        if (frame.seq <= this.#after) return { ...frame, checkpoints: [] };
        this.#after = frame.seq;
        return frame;
      case 'bases':
        this.#bases = [...frame.bases];
        return frame;
      case 'thread':
        this.#createdAt = frame.thread.createdAt;
        return frame;
      case 'rewritten':
        [this.#after, this.#edition, this.#isLive] = [0, frame.edition, false];
        return frame;
      case 'deleted':
        [this.#after, this.#edition, this.#createdAt] = [0, undefined, undefined];
        return frame;
      case 'ready':
        this.#isLive = true;
        return frame;
      default:
        return frame;
    }
  }

  #withFiles(frame: Received): Observable<Received> {
    const isText = (event: AgentEvent): boolean =>
      'delta' in event && typeof event.delta === 'string' && !event.metadata;
    const mayHaveFiles =
      frame.type === 'checkpoints' || (frame.type === 'events' && !frame.events.every(isText));
    const json = mayHaveFiles ? JSON.stringify(frame) : '';
    if (!hasFileMarks(json)) return of(frame);

    const files = this.#files;
    const prompts =
      frame.type === 'events'
        ? frame.events.flatMap((event) => (event.type === 'RUN_STARTED' && event.input?.messages) || [])
        : [];
    files.recognise(prompts);
    if (frame.type === 'checkpoints' && this.options.defersFiles())
      files.defer(frame.checkpoints.flatMap(({ messages }: Checkpoint) => messages));
    const whole = (): Received => JSON.parse(files.putBack(json)) as Received;
    if (!files.missingFrom(json).length) return of(whole());
    const warn = ({ code, message }: HeddleError): Observable<unknown> => {
      this.options.settings.warn({
        code: 'protocol',
        message: `A file of the thread did not load (${code}), and is tried again. ${message}`,
      });
      return timer(FILE_RETRY_MS);
    };
    return defer(() => Promise.all(files.missingFrom(json).map((id) => files.load(id)))).pipe(
      retry({ delay: warn }),
      map(whole),
    );
  }

  #fold(frame: Received): ThreadUpdate {
    const { log } = this;
    switch (frame.type) {
      case 'events':
        for (const event of frame.events) log.apply(event);
        return frame;
      case 'checkpoints':
        log.restore(frame.checkpoints);
        return { type: 'restored' };
      case 'rewritten':
      case 'deleted':
        log.clear();
        this.#files.clear();
        return frame;
      case 'error':
      case 'stalled':
        return { type: frame.type, error: new HeddleError(frame.code, frame.message) };
      case 'feedback':
      case 'ready':
        return frame;
      default:
        // A newer runtime may know frames that this client does not.
        return { type: 'restored' };
    }
  }

  /** Each command names what it is about, so one whose answer was lost can safely be sent again. */
  async #command(path: string, request: JsonRequest): Promise<unknown> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.options.http.json(path, request);
      } catch (error) {
        if (attempt === COMMAND_ATTEMPTS || (error as HeddleError).code !== 'network') throw error;
        await backoff(attempt - 1);
      }
    }
  }
}
