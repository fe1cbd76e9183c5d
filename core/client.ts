import { BehaviorSubject, type Observable } from 'rxjs';
import { listen } from './chat/callbacks.js';
import { createChatSession, type ChatHome } from './chat/chat.js';
import { Drafts, tabStorage } from './chat/drafts/drafts.js';
import type { DraftStorage } from './chat/drafts/shelf.js';
import type { Chat, ChatOptions } from './chat/types.js';
import { HeddleError, warnOnConsole, type Warning } from './errors.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import type { OpenGenerativeUIOptions } from './open-ui/types.js';
import { openLazyList } from './threads/lazy-list.js';
import type { RuntimeLink } from './threads/runtime-link.js';
import type { ThreadList, ThreadListOptions } from './threads/types.js';
import { RegistryNode, type Registry } from './tools/registry.js';
import { DirectBackend } from './transport/direct.js';
import { Http, type HttpOptions } from './transport/http.js';
import { Live, type ConnectionStatus } from './transport/live.js';
import { RemoteBackend } from './transport/remote.js';

/** Where a client finds its agents, and how it reaches them. */
export interface ClientOptions extends HttpOptions {
  /** A Heddle runtime, with its base path. Give this or `agentUrl`. */
  readonly url?: string;
  /** Any AG-UI endpoint. Threads then last as long as the client does. */
  readonly agentUrl?: string;
  /** How a runtime's events arrive. The default, `websocket`, falls back to SSE by itself. */
  readonly transport?: 'websocket' | 'sse';
  readonly limits?: Partial<Limits>;
  /**
   * Where drafts and queued messages wait through a reload, or `false` for nowhere. With a runtime the default is
   * `sessionStorage`. A plain endpoint cannot tell users apart, so it has none: give each user one of their own.
   */
  readonly draftStorage?: DraftStorage | false;
  /** Hears of what Heddle repaired or skipped. The default is `console.warn`. */
  readonly onWarning?: (warning: Warning) => void;
  /** Lets a plain AG-UI endpoint write whole interfaces. With a runtime, it only sets what they may do. */
  readonly openGenerativeUI?: boolean | OpenGenerativeUIOptions;
}

/** The way to a runtime or an agent. It connects only while a chat or a thread list is open. */
export interface Client {
  /** Opens a chat. */
  chat<State = unknown>(options?: ChatOptions<State>): Chat<State>;
  /** Opens the user's thread list. It needs a runtime. */
  threads(options?: ThreadListOptions): ThreadList;
  /** Tools, components and context for all of this client's chats. */
  readonly registry: Registry;
  readonly connection: ConnectionStatus;
  readonly connection$: Observable<ConnectionStatus>;
  /** Disposes every chat and list that it opened. */
  dispose(): void;
}

/** A client as the rest of Heddle sees it. */
export interface ClientInternals extends Client, ChatHome {
  readonly registry: RegistryNode;
  readonly runtime: RuntimeLink | undefined;
}

export const internalsOf = (client: Client): ClientInternals => client as ClientInternals;

/**
 * Makes a client.
 *
 * @example
 * const chat = createClient({ url: '/api/heddle' }).chat();
 * chat.messages$.subscribe(render);
 * await chat.send('Dim the kitchen');
 */
export function createClient(options: ClientOptions): Client {
  const { url, agentUrl, transport = 'websocket', onWarning = warnOnConsole } = options;
  if (!url === !agentUrl) {
    throw new HeddleError(
      'invalid',
      'Give the client either url, for a Heddle runtime, or agentUrl, for an AG-UI endpoint.',
    );
  }
  const settings = { limits: { ...DEFAULT_LIMITS, ...options.limits }, warn: onWarning };
  const http = url ? new Http(url.replace(/\/+$/, ''), options, true) : new Http(agentUrl!, options);
  const { draftStorage = url ? tabStorage() : undefined } = options;
  const drafts = new Drafts(http.url, draftStorage || undefined);
  if (url) http.user$.subscribe((user) => drafts.identify(user));
  else drafts.identify('');
  const onDeleted = (threadId: string): void => drafts.forget(threadId);
  const runtime = url ? { http, live: new Live(http, transport), onDeleted } : undefined;
  const connection$ = runtime?.live.status$ ?? new BehaviorSubject<ConnectionStatus>('idle');
  const opened = new Set<{ dispose(): void }>();

  function keep<Session extends { dispose(): void; snapshot$: Observable<unknown> }>(
    session: Session,
  ): Session {
    opened.add(session);
    session.snapshot$.subscribe({ complete: () => opened.delete(session) });
    return session;
  }

  const client: ClientInternals = {
    settings,
    runtime,
    drafts,
    backend: runtime ? new RemoteBackend(http, runtime.live, settings) : new DirectBackend(http, settings),
    registry: new RegistryNode(),
    openGenerativeUI: () => options.openGenerativeUI,
    chat(chatOptions = {}) {
      const chat = keep(createChatSession(client, chatOptions));
      chat.open();
      listen(chat, () => chatOptions);
      return chat;
    },
    threads: (listOptions = {}) => keep(openLazyList(runtime, listOptions)),
    get connection() {
      return connection$.value;
    },
    connection$: connection$.asObservable(),
    dispose: () => opened.forEach((session) => session.dispose()),
  };
  return client;
}
