import { Subject } from 'rxjs';
import { HeddleError, isErrorCode, messageOf, type ErrorCode } from '../errors.js';
import { isRecord, tryParse } from '../json/values.js';
import { WITHOUT_TIMEOUTS } from './patience.js';

type HeaderMap = Record<string, string>;

export interface HttpOptions {
  /** Sent with every request. A function is awaited each time, reconnects included, so it can renew a token. */
  readonly headers?: HeaderMap | (() => HeaderMap | Promise<HeaderMap>);
  /** Replaces the global `fetch`. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Whether cookies go to other origins, as in `fetch`. For a runtime, the default is `include`. */
  readonly credentials?: 'omit' | 'same-origin' | 'include';
}

export interface HttpRequest {
  readonly method?: string;
  /** Sent as JSON, unless it is a `Blob`. */
  readonly body?: unknown;
  readonly accept?: string;
  readonly signal?: AbortSignal;
}

export interface JsonRequest extends Pick<HttpRequest, 'method' | 'body'> {
  /** The body may be megabytes, which a slow link needs longer for. */
  readonly isUpload?: boolean;
}

export const EVENT_STREAM = 'text/event-stream';
/** In each of a runtime's answers: a digest of the user's id, by which a client tells one user from the next. */
export const USER_HEADER = 'Heddle-User';
const REQUEST_SECONDS = 15;
const UPLOAD_SECONDS = 180;

const FAILURES: Record<number, [ErrorCode, string]> = {
  401: ['unauthorized', 'Sign in, or check the headers option.'],
  403: ['forbidden', 'This user or origin is not allowed.'],
  404: ['not-found', 'Check the URL.'],
  413: ['limit', 'The request is too large.'],
  429: ['rate-limited', 'Too many requests: wait, then try again.'],
  503: ['unavailable', 'Try again shortly.'],
};

/**
 * A server may set an identity cookie in its first answer, so a client's requests go one by one until one
 * succeeds. This holds the one under way for each URL, since two clients on a page share their cookies.
 */
const firstRequests = /* @__PURE__ */ new Map<unknown, Promise<unknown>>();

/** Stands in for the cookie of `anonymous()`, where a browser refuses that. An empty value takes it back. */
const VISITOR = 'heddle-visitor';

/** Requests to one base URL, whose every failure is a `HeddleError` that names the cause. */
export class Http {
  /** Whom a runtime takes the client for, at each of its answers. */
  readonly user$ = new Subject<string>();
  /** Who shares cookies with this. A replaced `fetch` may lead anywhere, so it waits for no other client. */
  readonly #jar: unknown;
  #firstGoesAlone: boolean;
  #requests = 0;
  /** The latest request whose answer has named the user. */
  #identifiedBy = 0;
  #sentHeaders?: string;
  #visitor: string | null = null;

  constructor(
    readonly url: string,
    private readonly options: HttpOptions,
    private readonly isRuntime = false,
  ) {
    this.#jar = options.fetch ? this : url;
    this.#firstGoesAlone = isRuntime;
  }

  request(path: string, request: HttpRequest): Promise<Response> {
    const first = this.#firstGoesAlone && firstRequests.get(this.#jar);
    if (first) return first.then(() => this.request(path, request));
    const response = this.#send(path, request);
    const settle = (succeeded: boolean) => (): void => {
      this.#firstGoesAlone = !succeeded;
      firstRequests.delete(this.#jar);
    };
    if (this.#firstGoesAlone) firstRequests.set(this.#jar, response.then(settle(true), settle(false)));
    return response;
  }

  /** A request with a JSON answer, and a time limit. */
  async json<T>(path: string, request: JsonRequest = {}): Promise<T> {
    const seconds = request.isUpload ? UPLOAD_SECONDS : REQUEST_SECONDS;
    const controller = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(new HeddleError('timeout', `The server did not answer within ${seconds} seconds. Try again.`));
        controller.abort();
      }, seconds * 1000);
    });
    const answer = this.request(path, { ...request, signal: controller.signal });
    try {
      const value = tryParse(
        await Promise.race([timeout, answer.then((response) => response.text().catch(unreachable))]),
      );
      if (isRecord(value)) return value as T;
      throw new HeddleError(
        'bad-response',
        'Expected JSON, and got something else, such as an HTML page. Check that the URL is a Heddle runtime’s.',
      );
    } finally {
      clearTimeout(timer);
    }
  }

  /** Asks the runtime who the user is, for `user$`. After a failure, the next request will tell. */
  async askUser(): Promise<void> {
    await this.json('/info').catch(() => {});
  }

  /** Asks again if the headers are no longer those of the last request. */
  async recheckUser(): Promise<void> {
    const headers = this.#sentHeaders && (await this.#headers().catch(() => undefined));
    if (headers && listed(headers) !== this.#sentHeaders) await this.askUser();
  }

  async #send(
    path: string,
    { method, body, accept = 'application/json', signal }: HttpRequest,
  ): Promise<Response> {
    // A runtime on another origin may know a visitor only by its cookie, and always allows credentials.
    const { fetch = globalThis.fetch, credentials = this.isRuntime ? 'include' : undefined } = this.options;
    const headers = await this.#headers();
    const order = ++this.#requests;
    this.#sentHeaders = listed(headers);
    const isBlob = body instanceof Blob;
    headers.set('accept', accept);
    if (body) headers.set('content-type', isBlob ? body.type : 'application/json');
    const visitor = this.#keepVisitor(null);
    if (visitor) headers.set(VISITOR, visitor);
    const init = { method: method ?? (body ? 'POST' : 'GET'), headers, credentials, signal };
    const response = await fetch(this.url + path, {
      ...init,
      // A replaced `fetch` has its own time limits, and a runtime's streams are never silent.
      ...(!this.options.fetch && !this.isRuntime && WITHOUT_TIMEOUTS),
      body: isBlob ? body : JSON.stringify(body),
    }).catch(unreachable);
    const user = response.headers.get(USER_HEADER);
    // A slow answer to an earlier request may be about the earlier user.
    if (user && order > this.#identifiedBy) {
      this.#identifiedBy = order;
      this.user$.next(user);
    }
    this.#keepVisitor(response.headers.get(VISITOR));
    if (response.ok) return response;
    throw await failureOf(response);
  }

  /** Notes what the runtime gave, if anything, and gives the latest value that any client on this site has. */
  #keepVisitor(given: string | null): string | null {
    const key = VISITOR + this.url;
    this.#visitor = given ?? this.#visitor;
    try {
      // eslint-disable-next-line no-restricted-globals -- Outside a browser this throws, like storage that is denied.
      const { localStorage: storage } = window;
      if (given !== null) storage.setItem(key, given);
      return storage.getItem(key) ?? this.#visitor;
    } catch {
      return this.#visitor;
    }
  }

  async #headers(): Promise<Headers> {
    const { headers } = this.options;
    try {
      return new Headers(typeof headers === 'function' ? await headers() : headers);
    } catch (cause) {
      throw new HeddleError('unauthorized', `The headers option failed: ${messageOf(cause)}`, { cause });
    }
  }
}

const listed = (headers: Headers): string => JSON.stringify([...headers]);

function unreachable(cause: unknown): never {
  throw new HeddleError(
    'network',
    'Could not reach the server. Check the connection, the URL and its CORS settings.',
    { cause },
  );
}

async function failureOf(response: Response): Promise<HeddleError> {
  const { status } = response;
  const text = await response.text().catch(() => '');
  const body = tryParse(text);
  const error = isRecord(body) && body.error;
  if (isRecord(error) && isErrorCode(error.code)) return new HeddleError(error.code, messageOf(error));
  const [code, advice] = FAILURES[status] ?? [status < 500 ? 'invalid' : 'run-failed', 'The request failed.'];
  const detail = /^\s*</.test(text) ? '' : text.slice(0, 200);
  return new HeddleError(code, `The server answered HTTP ${status}. ${advice} ${detail}`.trim());
}
