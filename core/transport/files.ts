import { defer, map, of, retry, timer, type Observable } from 'rxjs';
import { HeddleError, type Warn } from '../errors.js';
import { fileIdsIn, fileMark, withFiles } from '../log/file-marks.js';
import type { AgentEvent, Message } from '../protocol/types.js';
import type { Received } from './frames.js';
import type { Http } from './http.js';

const SHORTEST_FILE = 2048;
const TIME_LIMIT_MS = 180_000;
const RETRY_MS = 1000;

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

const dataOf = ({ content }: Message): string[] =>
  Array.isArray(content) ? content.flatMap((part) => (part.type === 'text' ? [] : part.source.value)) : [];

const promptsIn = (events: readonly AgentEvent[]): Message[] =>
  events.flatMap((event) => (event.type === 'RUN_STARTED' && event.input?.messages) || []);

/** The files of one stored thread, as base64. The runtime sends marks in their place, and each is fetched once. */
export class StoredFiles {
  readonly #known = new Map<string, string>();
  readonly #loading = new Map<string, Promise<string | undefined>>();
  /** The attachments that keep their marks until a view asks for them. */
  readonly #deferred = new Set<string>();

  /** @param path The thread's, on the runtime. */
  constructor(
    private readonly http: Http,
    private readonly path: string,
    private readonly warn: Warn,
  ) {}

  get hasDeferred(): boolean {
    return this.#deferred.size > 0;
  }

  /**
   * Gives a frame with files in place of its marks, once they are all here.
   *
   * @param sent The messages of the latest request, whose files need no fetching.
   * @param defers Whether a history's attachments may keep their marks.
   */
  fill(frame: Received, sent: readonly Message[], defers: boolean): Observable<Received> {
    if (frame.type === 'events') this.#recognise(promptsIn(frame.events), sent);
    if (frame.type === 'checkpoints' && defers)
      this.#defer(frame.checkpoints.flatMap(({ messages }) => messages));
    const json = JSON.stringify(frame);
    const missing = (): string[] =>
      fileIdsIn(json).filter((id) => !this.#known.has(id) && !this.#deferred.has(id));
    const whole = (): Received => JSON.parse(this.#putBack(json)) as Received;
    if (!missing().length) return of(whole());
    const pause = ({ code, message }: HeddleError): Observable<unknown> => {
      this.warn({
        code: 'protocol',
        message: `A file of the thread did not load (${code}), and is tried again. ${message}`,
      });
      return timer(RETRY_MS);
    };
    return defer(() => Promise.all(missing().map((id) => this.load(id)))).pipe(
      retry({ delay: pause }),
      map(whole),
    );
  }

  /** Gives `undefined` for a file that the thread does not have. */
  load(id: string): Promise<string | undefined> {
    if (this.#known.has(id)) return Promise.resolve(this.#known.get(id));
    if (!this.#loading.has(id))
      this.#loading.set(
        id,
        this.#fetch(id).finally(() => this.#loading.delete(id)),
      );
    return this.#loading.get(id)!;
  }

  /** Gives a request with marks for the files that the runtime has. */
  takeOut<Request extends { readonly messages: readonly Message[] }>(request: Request): Request {
    if (!this.#known.size) return request;
    const marks = new Map([...this.#known].map(([id, base64]) => [base64, fileMark(id)]));
    const replace = (key: string, value: unknown): unknown => {
      // A mark counts only as a member of an object.
      if (typeof value !== 'string' || value.length < SHORTEST_FILE || /^\d*$/.test(key)) return value;
      const start = /^data:[^,]*;base64,/.exec(value)?.[0] ?? '';
      const mark = marks.get(value.slice(start.length));
      return mark ? start + mark : value;
    };
    return JSON.parse(JSON.stringify(request, replace)) as Request;
  }

  clear(): void {
    this.#known.clear();
    this.#deferred.clear();
  }

  #putBack(json: string): string {
    return withFiles(json, (id) => (this.#deferred.has(id) ? undefined : this.#known.get(id)));
  }

  /** Leaves the attachments of these messages for later, unless they are here already. */
  #defer(messages: readonly Message[]): void {
    for (const message of messages)
      for (const id of message.role === 'user' ? fileIdsIn(JSON.stringify(message.content)) : [])
        if (!this.#known.has(id)) this.#deferred.add(id);
  }

  /** Learns the ids of the files that were just sent from the log's copy, so that they are not fetched back. */
  #recognise(stored: readonly Message[], sentMessages: readonly Message[]): void {
    for (const message of stored) {
      const sent = sentMessages.find(({ id }) => id === message.id);
      dataOf(message).forEach((value, at) => {
        const [id] = fileIdsIn(JSON.stringify({ value }));
        const base64 = sent && dataOf(sent)[at]?.replace(/^data:[^,]*,/, '');
        if (id && base64 && base64.length >= SHORTEST_FILE) this.#known.set(id, base64);
      });
    }
  }

  async #fetch(id: string): Promise<string | undefined> {
    try {
      const request = { accept: '*/*', signal: AbortSignal.timeout(TIME_LIMIT_MS) };
      const response = await this.http.request(`${this.path}/files/${id}`, request);
      const base64 = toBase64(new Uint8Array(await response.arrayBuffer()));
      this.#known.set(id, base64);
      return base64;
    } catch (cause) {
      if (!(cause instanceof HeddleError))
        throw new HeddleError('network', 'A file of this thread did not load.', { cause });
      if (cause.code !== 'not-found') throw cause;
      this.#deferred.add(id);
    }
  }
}
