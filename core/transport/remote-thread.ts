import { concat, concatMap, defer, map, of, type Observable } from 'rxjs';
import { HeddleError } from '../errors.js';
import { unpack } from '../log/packing.js';
import type { RunTree } from '../log/run-tree.js';
import type { MessageFeedback } from '../log/types.js';
import type { AgentEvent, Message, RunAgentInput } from '../protocol/types.js';
import type { Settings, ThreadLink, ThreadUpdate } from './backend.js';
import { backoff } from './backoff.js';
import type { StoredFiles } from './files.js';
import { arrivalOf, hasFiles, missingFoldPart } from './frame-needs.js';
import type { Received, Topic, TopicFrame } from './frames.js';
import type { Http, JsonRequest } from './http.js';
import type { Live } from './live.js';
import { createLog, foldPart, storedFilesPart } from './parts.js';
import { agentPath, threadPath } from './paths.js';

const COMMAND_ATTEMPTS = 3;

interface RemoteThreadOptions {
  readonly http: Http;
  readonly live: Live;
  readonly settings: Settings;
  readonly threadId: string;
  readonly isNew: boolean;
  readonly defersFiles: () => boolean;
}

/** One visit's copy of a stored thread. A frame is unpacked as it comes, and folded once all it needs is here. */
export class RemoteThread implements ThreadLink {
  readonly log: RunTree;
  readonly updates$: Observable<ThreadUpdate>;
  readonly #path: string;
  #files?: StoredFiles;
  /** The messages of the latest request. */
  #sent: readonly Message[] = [];
  #after = 0;
  #isLive: boolean;
  #createdAt?: string;
  #edition?: number;
  #bases: string[] = [];
  #starting?: Promise<unknown>;

  constructor(private readonly options: RemoteThreadOptions) {
    const { live, settings, threadId, isNew } = options;
    this.log = createLog(settings.warn);
    this.#path = threadPath(threadId);
    this.#isLive = isNew;
    const topic = (): Topic => ({
      threadId,
      after: this.#after || (this.#isLive ? 0 : undefined),
      createdAt: this.#createdAt,
      edition: this.#edition,
      compact: true,
    });
    this.updates$ = defer(() => {
      // It comes while the connection is being made.
      foldPart.prefetch();
      return live.watch(topic);
    }).pipe(
      map((frame) => this.#receive(frame)),
      concatMap((frame) => this.#whenReady(frame)),
      map((frame) => this.#fold(frame)),
    );
  }

  async start(agentId: string, request: RunAgentInput): Promise<void> {
    const { revision } = this.log;
    const started = await (this.#starting = this.#send(agentId, request));
    // With this, a connection that was away all the while learns if the new thread has been deleted since.
    if (this.log.revision === revision) this.#createdAt ??= (started as Topic).createdAt;
  }

  async stop(runId: string): Promise<void> {
    await this.#starting?.catch(() => {});
    await this.#command(`${this.#path}/stop`, { body: { runId } });
  }

  async rate(messageId: string, feedback: MessageFeedback | undefined): Promise<void> {
    await this.#command(`${this.#messagePath(messageId)}/feedback`, { body: feedback ?? { rating: null } });
  }

  async erase(messageId: string): Promise<void> {
    await this.#command(this.#messagePath(messageId), { method: 'DELETE' });
  }

  confirmUser(): Promise<void> {
    return this.options.http.askUser();
  }

  async loadFile(id: string): Promise<string | undefined> {
    await storedFilesPart.load();
    return this.#openFiles().load(id);
  }

  forgetDeferred(): boolean {
    if (!this.#files?.hasDeferred) return false;
    this.#fold(this.#receive({ type: 'rewritten', edition: this.#edition ?? 0 }));
    return true;
  }

  #messagePath(messageId: string): string {
    return `${this.#path}/messages/${encodeURIComponent(messageId)}`;
  }

  /** No run is begun whose reply could not be read. The message then waits, as after any refusal. */
  async #send(agentId: string, request: RunAgentInput): Promise<unknown> {
    const isUpload = request.messages.some(({ content }) => Array.isArray(content));
    if (isUpload) storedFilesPart.prefetch();
    this.#sent = request.messages;
    const body = this.#files?.takeOut(request) ?? request;
    if (!foldPart.module) await foldPart.load();
    return this.#command(`${agentPath(agentId)}/start`, { body, isUpload });
  }

  #openFiles(): StoredFiles {
    const { http, settings } = this.options;
    return (this.#files ??= new storedFilesPart.module!.StoredFiles(http, this.#path, settings.warn));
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

  /** Holds a frame back until its files are here, and the code that reads it. */
  #whenReady(frame: Received): Observable<Received> {
    const needsFiles = hasFiles(frame);
    const missing = needsFiles && !storedFilesPart.module ? storedFilesPart : missingFoldPart(frame);
    if (missing)
      return concat(
        arrivalOf(missing),
        defer(() => this.#whenReady(frame)),
      );
    return needsFiles ? this.#openFiles().fill(frame, this.#sent, this.options.defersFiles()) : of(frame);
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
        this.#files?.clear();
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
