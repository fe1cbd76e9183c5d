import { filter, Subscription, take } from 'rxjs';
import { createClient, type ClientOptions } from 'heddle';
import { Part, warnOnConsole } from '#basics';
import { cardsOf, createChatSession, internalsOf, type ChatSession, type ClientInternals } from '#binding';
import type { ChatViewProps } from '../view/chat/context.js';
import { createOutlets } from '../behaviour/outlets.js';
import { mountChatWith, type MountedView } from '../view/chat/view.js';
import { domViewPart } from './dom-view-part.js';
import type { DomView } from './dom-view.js';
import { emitChanges } from './events.js';
import { withSchemas, type PageOpenGenerativeUI } from './open-ui.js';
import type { Compiled } from './registration.js';
import { recallThread, rememberThread } from './thread-memory.js';

const rowsPart = /* @__PURE__ */ new Part('the view of messages', () => import('../view/chat/rows.js'));

/** What an element connects to. A change of any of it calls for a new connection. */
export interface Address extends Pick<ClientOptions, 'url' | 'agentUrl' | 'transport' | 'credentials'> {
  readonly agentId: string;
}

export type RequestOptions = Pick<ClientOptions, 'headers' | 'fetch' | 'onWarning'> & {
  readonly openGenerativeUI?: boolean | PageOpenGenerativeUI;
};

/** An element's client, chat and view, for as long as its address stays the same. */
export class Connection {
  readonly chat: ChatSession;
  readonly #life = new Subscription();
  readonly #offered = new Map<Compiled, () => void>();
  readonly #memoryKey: string | undefined;
  readonly #recalled: string | undefined;
  #view?: MountedView<ChatViewProps>;
  #memory?: Subscription;

  /** @param threadId The thread that the page names. Without one, the element remembers its own. */
  constructor(
    private readonly host: HTMLElement,
    readonly address: Address,
    private threadId: string | undefined,
    latest: () => RequestOptions,
  ) {
    const { url, agentId } = address;
    const client = createClient({
      ...address,
      get headers() {
        return latest().headers;
      },
      get fetch() {
        return latest().fetch;
      },
      get openGenerativeUI() {
        return withSchemas(latest().openGenerativeUI);
      },
      onWarning: (warning) => (latest().onWarning ?? warnOnConsole)(warning),
    });
    this.#memoryKey = url && ['heddle-thread', url, agentId, host.id].join(' ').trim();
    this.#recalled = threadId || !this.#memoryKey ? undefined : recallThread(this.#memoryKey);
    this.chat = createChatSession(internalsOf(client), {
      agentId,
      threadId: threadId ?? this.#recalled,
      name: host.id,
    });
  }

  /** New headers may mean a new user, who must not see the last one's draft. */
  recheckUser(): void {
    void (this.chat.home as ClientInternals).runtime?.http.recheckUser();
  }

  update(threadId: string | undefined, registrations: readonly Compiled[], props: ChatViewProps): void {
    const { chat, host } = this;
    this.#offer(registrations);
    if (threadId !== this.threadId) {
      this.#memory?.unsubscribe();
      chat.switchThread((this.threadId = threadId));
    }
    if (!threadId && this.#memoryKey && this.#memory?.closed !== false)
      this.#life.add(
        (this.#memory = rememberThread(this.#memoryKey, chat, this.#view ? undefined : this.#recalled)),
      );
    if (this.#view) return this.#view.update(props);

    const outlets = createOutlets<DomView>();
    const fill = (): void =>
      this.#life.add(
        domViewPart.use(({ fillOutlets }) =>
          this.#life.add(fillOutlets(host, outlets, chat.home.settings.warn)),
        ),
      );
    this.#life.add(
      outlets
        .pipe(
          filter(({ length }) => length > 0),
          take(1),
        )
        .subscribe(fill),
    );
    this.#view = mountChatWith(() => rowsPart.want()?.ROWS, host, chat, outlets, props);
    this.#life.add(emitChanges(host, chat));
    chat.open();
  }

  dispose(): void {
    this.#life.unsubscribe();
    this.#view?.dispose();
    this.chat.dispose();
  }

  /** The new come before the old go, so that a component which both have stays on screen. */
  #offer(registrations: readonly Compiled[]): void {
    const { home } = this.chat;
    for (const each of registrations) {
      if (this.#offered.has(each)) continue;
      const remove = home.registry.add(each.registration);
      for (const card of each.cards) cardsOf(home).set(card, card);
      this.#offered.set(each, () => {
        remove();
        for (const card of each.cards) cardsOf(home).set(card);
      });
    }
    for (const [each, withdraw] of this.#offered)
      if (!registrations.includes(each) && this.#offered.delete(each)) withdraw();
  }
}
