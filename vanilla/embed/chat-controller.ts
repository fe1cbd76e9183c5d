import { Subject, type Subscription } from 'rxjs';
import type { Chat, Draft, Labels } from 'heddle';
import { DEFAULT_AGENT_ID, DEFAULT_LABELS, isShallowEqual, mergeLabels, type ChatSession } from '#binding';
import type { ChatViewProps } from '../view/chat/context.js';
import type { Feedback } from '../view/chat/options.js';
import { isOn, setOpen } from './booleans.js';
import { Connection, type Address } from './connection.js';
import { emit } from './events.js';
import { compile, pageRegistrations, registered$, type Compiled } from './registration.js';
import type { ChatProperties } from './types.js';

export const CHAT_ATTRIBUTES = [
  'url',
  'agent-url',
  'agent-id',
  'thread-id',
  'mode',
  'theme',
  'open',
  'feedback',
  'show-header',
  'show-tool-calls',
  'show-usage',
  'transport',
  'credentials',
] as const;

/** The properties that are registrations. */
export const OFFERED = [
  'tools',
  'components',
  'a2uiComponents',
  'context',
  'toolCards',
  'interruptCards',
  'labels',
  'initialState',
  'streamState',
  'suggestions',
  'system',
  'model',
  'forwardedProps',
  'threadMetadata',
] as const satisfies readonly (keyof ChatProperties)[];

/** The properties that go to the view or the client as they are. */
export const SETTINGS = [
  'attachments',
  'markdown',
  'composerDisabled',
  'beforeSend',
  'mentions',
  'commands',
  'toolsMenu',
  'onFeedback',
  'messageView',
  'activityView',
  'welcomeScreen',
  'header',
  'composer',
  'headers',
  'fetch',
  'onWarning',
  'openGenerativeUI',
] as const satisfies readonly (keyof ChatProperties)[];

/** Fires when any chat element has connected, changed or gone. Thread lists follow it. */
export const chatsChanged$ = /* @__PURE__ */ new Subject<void>();

/** All that a `<heddle-chat>` does. Changes that come together are applied together, in a microtask. */
export class ChatController {
  readonly properties: ChatProperties = {};
  readonly registrations = new Set<Compiled>();
  connection?: Connection;
  labels: Labels = DEFAULT_LABELS;
  /** State that was written before there was a chat. */
  pendingState?: { readonly value: unknown };
  readonly #fromProperties = new Map<string, Compiled>();
  #watching?: Subscription;
  #given?: ChatSession;
  /** A plain endpoint's drafts end with its client, so the element holds on to one while it is off the page. */
  #setAside?: { readonly address: Address; readonly draft: Draft };
  #isDue = false;

  constructor(private readonly host: HTMLElement) {}

  /** The chat, for a script that may read its messages, files and all. */
  get chatForPage(): Chat | undefined {
    const chat = this.connection?.chat;
    if (chat && chat !== this.#given) (this.#given = chat).addReader('app');
    return chat;
  }

  setProperty(key: keyof ChatProperties, value: unknown): void {
    if ((OFFERED as readonly string[]).includes(key))
      this.#fromProperties.set(key, compile({ [key]: value ?? undefined }));
    // `attachments` and `openGenerativeUI` may be false, and no other setting has a use for this word.
    else if (value === 'false') value = false;
    Reflect.set(this.properties, key, value ?? undefined);
    if (key === 'headers') this.connection?.recheckUser();
    this.schedule();
  }

  schedule(): void {
    this.#isDue = true;
    // A script further down the page may yet set the headers that the first request needs.
    if (document.readyState === 'loading')
      document.addEventListener('DOMContentLoaded', this.flush, { once: true });
    else queueMicrotask(this.flush);
  }

  /** Applies what has changed, at once. */
  readonly flush = (): void => {
    if (!this.#isDue) return;
    this.#isDue = false;
    try {
      this.#apply();
    } finally {
      chatsChanged$.next();
    }
  };

  #attribute<Value = string>(name: (typeof CHAT_ATTRIBUTES)[number]): Value | undefined {
    return (this.host.getAttribute(name) || undefined) as Value | undefined;
  }

  #apply(): void {
    const { host } = this;
    const address: Address = {
      url: this.#attribute('url'),
      agentUrl: this.#attribute('agent-url'),
      agentId: this.#attribute('agent-id') ?? DEFAULT_AGENT_ID,
      transport: this.#attribute('transport'),
      credentials: this.#attribute('credentials'),
    };
    const isWanted = host.isConnected && (address.url || address.agentUrl);
    if (this.connection && !(isWanted && isShallowEqual(address, this.connection.address))) {
      const { address: last, chat } = this.connection;
      if (last.agentUrl) this.#setAside = { address: last, draft: chat.draft };
      this.connection.dispose();
      this.#watching?.unsubscribe();
      this.connection = this.#watching = undefined;
    }
    if (!isWanted) return;

    const isNew = !this.connection;
    const threadId = this.#attribute('thread-id');
    const all = [...pageRegistrations, ...this.#fromProperties.values(), ...this.registrations];
    const registrations = all.filter(({ agentId = address.agentId }) => agentId === address.agentId);
    const labels = registrations.reduce(
      (sum, each) => mergeLabels(sum, each.labels),
      DEFAULT_LABELS as Labels,
    );
    this.labels = labels;
    const connection = (this.connection ??= new Connection(host, address, threadId, () => this.properties));
    this.#watching ??= registered$.subscribe(() => this.schedule());
    connection.update(threadId, registrations, this.#viewProps());
    if (this.pendingState) connection.chat.setState(this.pendingState.value);
    if (this.#setAside && isShallowEqual(address, this.#setAside.address))
      connection.chat.setDraft(this.#setAside.draft);
    this.pendingState = this.#setAside = undefined;
    const give = (): Chat => this.chatForPage ?? connection.chat;
    if (isNew)
      emit(host, 'heddle-ready', {
        get chat() {
          return give();
        },
      });
  }

  #viewProps(): ChatViewProps {
    const { host, properties } = this;
    const onFeedback = (feedback: Feedback): void => {
      properties.onFeedback?.(feedback);
      emit(host, 'heddle-feedback', feedback);
    };
    return {
      ...properties,
      labels: this.labels,
      mode: this.#attribute('mode'),
      theme: this.#attribute('theme'),
      showHeader: isOn(host, 'show-header'),
      showToolCalls: isOn(host, 'show-tool-calls'),
      showUsage: isOn(host, 'show-usage'),
      onFeedback: properties.onFeedback || isOn(host, 'feedback') ? onFeedback : undefined,
      isModalOpen: isOn(host, 'open'),
      setModalOpen: (open) => {
        setOpen(host, open);
        this.flush();
        emit(host, 'heddle-toggle', { open });
      },
    };
  }
}
