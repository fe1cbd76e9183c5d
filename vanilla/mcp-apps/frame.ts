import { rateLimit } from '#basics';
import type { ChatSession } from '#binding';
import { AppHost, type AppAddress, type AppResource, type AppStage, type DisplayMode } from '#mcp-apps';
import { mayFollow } from '../behaviour/links.js';
import { set } from '../dom.js';
import { connectSandbox, createSandbox } from '../frames/sandbox.js';
import { isDark, watchFrame } from '../frames/theme.js';
import { contextOf } from './context.js';
import { policyOf, RELAY, withPrelude } from './relay.js';

/** A silent frame is given up, so a slow device must not be taken for one. */
const HANDSHAKE_MS = 5000;
const MAX_CHARACTERS_A_SECOND = 32 << 20;

/** `blocked`: the sandbox did not start. `left`: the app navigated, or sent too much. `moved`: the page wiped it. */
export type Ending = 'blocked' | 'left' | 'moved';

/** What a frame needs of the card around it. */
export interface FrameOwner extends Pick<AppStage, 'onIntroduced' | 'resize' | 'display'> {
  readonly maxHeight: number;
  displayMode(): DisplayMode;
  onLoaded(): void;
  onEnd(ending: Ending): void;
}

export interface App {
  readonly chat: ChatSession;
  readonly messageId: string;
  readonly address: AppAddress;
  readonly resource: AppResource;
}

function openLink(href: string): boolean {
  const url = URL.canParse(href) && new URL(href);
  if (!url || !mayFollow(url)) return false;
  open(url, '_blank', 'noopener,noreferrer');
  return true;
}

/** An app in its sandbox, joined to its host. */
export class AppFrame {
  readonly element: HTMLIFrameElement;
  readonly host: AppHost;
  readonly #life = new AbortController();
  #port?: MessagePort;
  #usage = { isInUse: false, wasUsed: false };

  constructor(
    { chat, messageId, address, resource }: App,
    frameUrl: string | undefined,
    private readonly owner: FrameOwner,
  ) {
    const element = (this.element = createSandbox(frameUrl));
    if (resource.writesClipboard) element.allow = 'clipboard-write *';
    this.host = new AppHost(chat, messageId, address, resource, {
      ...owner,
      post: (message) => this.#port?.postMessage(['rpc', message]),
      context: () => contextOf(element, owner.displayMode(), owner.maxHeight),
      usage: () => this.#usage,
      openLink,
    });
    const { signal } = this.#life;
    // The sandbox's own document goes nowhere, so a second load means that the element was moved.
    const onLoad = (): void => (this.#port ? owner.onEnd('moved') : this.#connect(resource));
    element.addEventListener('load', onLoad, { signal });
    watchFrame(element, () => this.refresh(), signal);
  }

  /** Passes on the element's scheme, size and title. */
  refresh(): void {
    this.#port?.postMessage(['look', isDark(this.element), this.element.title]);
    this.host.tellContext();
  }

  /** A frame dies when it leaves the page. Where it can be moved whole, it waits out of sight for the app's answer. */
  leave(): void {
    const { element } = this;
    const body: HTMLElement & { moveBefore?(node: Node, before: null): void } = element.ownerDocument.body;
    const left = this.host.leave();
    if (!body.moveBefore || !element.isConnected) return this.close();
    body.moveBefore(set(element, { hidden: '' }), null);
    element.style.setProperty('display', 'none', 'important');
    void left.then(() => this.close());
  }

  close(): void {
    this.#life.abort();
    this.host.close();
    this.element.remove();
  }

  #connect({ html, domains }: AppResource): void {
    const { element, owner } = this;
    const isTooMuch = rateLimit(MAX_CHARACTERS_A_SECOND);
    const page = withPrelude(html, isDark(element));
    this.#port = connectSandbox(element, {
      setup: { script: RELAY, policy: policyOf(domains), html: page, allow: element.allow },
      signal: this.#life.signal,
      handshakeMs: HANDSHAKE_MS,
      onSilence: () => owner.onEnd('blocked'),
      onFlood: () => owner.onEnd('left'),
      onMessage: (data) => {
        // Only the relay has the port.
        const [type, json, id, isInUse, wasUsed] = data as [string, string, unknown, boolean, boolean];
        if (type === 'loaded') owner.onLoaded();
        if (type === 'ready' || type === 'loaded') return this.refresh();
        if (type === 'left' || isTooMuch(json.length)) return owner.onEnd('left');
        this.#usage = { isInUse, wasUsed };
        this.host.receive(json, id);
      },
    });
  }
}
