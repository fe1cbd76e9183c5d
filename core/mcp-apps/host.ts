// One app's conversation with its host, as revision 2026-01-26 of MCP Apps lays it down.
import type { ChatSession } from '../chat/chat.js';
import { isEqual, isRecord } from '../json/values.js';
import { rateLimit } from '../rate-limit.js';
import type { AppAddress, AppCall } from './activity.js';
import { Lanes } from './lanes.js';
import type { AppResource } from './resource.js';
import { RPC_CODES, RpcChannel, RpcError, type Handler } from './rpc.js';
import { askServer } from './server.js';
import { AppVoice, type Usage } from './voice.js';

const PROTOCOL_VERSION = '2026-01-26';
const HOST_INFO = { name: 'heddle', version: '0.1.0' };
const PROXIED = ['tools/call', 'resources/read', 'ping', 'notifications/message'];
const MAX_REQUESTS_A_SECOND = 20;
const MAX_OPEN_REQUESTS = 50;
const TEARDOWN_MS = 2000;

export type DisplayMode = 'inline' | 'fullscreen';

/** What the host needs of the place in which an app shows. */
export interface AppStage {
  post(message: object): void;
  /** The specification's `hostContext`: the theme, the size and so on. */
  context(): Readonly<Record<string, unknown>> & { readonly displayMode: DisplayMode };
  /** As of the message that is being handled. */
  usage(): Usage;
  onIntroduced(name: string | undefined, canFillScreen: boolean): void;
  resize(height: number): void;
  display(mode: DisplayMode): void;
  /** Says whether the address is of a kind that may be opened. */
  openLink(url: string): boolean;
}

export class AppHost {
  readonly #rpc: RpcChannel;
  readonly #voice: AppVoice;
  /** One fewer than a client has, so that an app whose server hangs does not hold up the others. */
  readonly #lanes = new Lanes(3);
  readonly #isTooFast = rateLimit(MAX_REQUESTS_A_SECOND);
  #openRequests = 0;
  #phase: 'starting' | 'ready' | 'leaving' = 'starting';
  #canFillScreen = true;
  #call?: AppCall & { readonly isOver: boolean };
  /** What the app has been told. */
  #told: { context?: Record<string, unknown>; hasInput?: boolean; outcome?: unknown } = {};

  constructor(
    private readonly chat: ChatSession,
    messageId: string,
    private readonly address: AppAddress,
    private readonly resource: AppResource,
    private readonly stage: AppStage,
  ) {
    this.#voice = new AppVoice(chat, messageId);
    this.#rpc = new RpcChannel((message) => stage.post(message), this.#handlers());
  }

  receive(json: string, id: unknown): void {
    this.#rpc.receive(json, id);
  }

  /** @param isOver No result can come any more. */
  show(call: AppCall, isOver: boolean): void {
    this.#call = { ...call, isOver };
    this.#tellCall();
  }

  /** Tells the app what has changed around it. */
  tellContext(): void {
    if (this.#phase !== 'ready') return;
    const { context: before = {} } = this.#told;
    const now = (this.#told.context = this.stage.context());
    const changed = Object.entries(now).filter(([key, value]) => !isEqual(before[key], value));
    if (changed.length)
      this.#rpc.notify('ui/notifications/host-context-changed', Object.fromEntries(changed));
  }

  /** Gives the app a moment to save its work. It can still reach its server, and no longer the chat. */
  async leave(): Promise<void> {
    const wasReady = this.#phase === 'ready';
    this.#phase = 'leaving';
    this.#voice.dispose();
    if (wasReady) {
      const answered = this.#rpc.request('ui/resource-teardown', { reason: 'The app is leaving the page.' });
      await Promise.race([answered, new Promise((resolve) => setTimeout(resolve, TEARDOWN_MS))]);
    }
    this.close();
  }

  close(): void {
    this.#phase = 'leaving';
    this.#voice.dispose();
    this.#rpc.close();
  }

  #handlers(): Map<string, Handler> {
    const { stage } = this;
    const whileShown =
      (handler: Handler): Handler =>
      (params, signal) => {
        if (this.#phase === 'leaving') throw new RpcError('The app is no longer shown.');
        return handler(params, signal);
      };
    const own: Record<string, Handler> = {
      'ui/initialize': (params) => this.#initialize(params),
      'ui/notifications/initialized': () => {
        this.#phase = 'ready';
        this.tellContext();
        this.#tellCall();
      },
      'ui/notifications/size-changed': ({ height }) =>
        void (typeof height === 'number' && stage.resize(height)),
      'ui/message': (params) => this.#voice.send(params, stage.usage()),
      'ui/update-model-context': (params) => this.#voice.setContext(this.address.resourceUri, params),
      'ui/open-link': ({ url }) => this.#openLink(url),
      'ui/request-display-mode': ({ mode }) => this.#display(mode),
    };
    return new Map([
      ...Object.entries(own).map(([method, handler]): [string, Handler] => [method, whileShown(handler)]),
      ...PROXIED.map((method): [string, Handler] => [
        method,
        (params, signal) => this.#proxy(method, params, signal),
      ]),
    ]);
  }

  #initialize({ appInfo, appCapabilities }: Record<string, unknown>): object {
    const { name, title = name } = isRecord(appInfo) ? appInfo : {};
    const { availableDisplayModes: modes } = isRecord(appCapabilities) ? appCapabilities : {};
    this.#canFillScreen = !Array.isArray(modes) || modes.includes('fullscreen');
    this.stage.onIntroduced(typeof title === 'string' ? title : undefined, this.#canFillScreen);
    // An app that starts over, as under React's StrictMode, is told everything again.
    this.#phase = 'starting';
    this.#told = { context: this.stage.context() };
    const { domains: csp, writesClipboard } = this.resource;
    return {
      protocolVersion: PROTOCOL_VERSION,
      hostInfo: HOST_INFO,
      hostContext: this.#told.context,
      hostCapabilities: {
        serverTools: {},
        serverResources: {},
        openLinks: {},
        logging: {},
        message: { text: {}, image: {} },
        updateModelContext: { text: {}, structuredContent: {} },
        sandbox: { csp, permissions: writesClipboard ? { clipboardWrite: {} } : {} },
      },
    };
  }

  #tellCall(): void {
    if (this.#phase !== 'ready' || !this.#call) return;
    const { toolInput, result, isOver } = this.#call;
    const told = this.#told;
    if (!told.hasInput) this.#rpc.notify('ui/notifications/tool-input', { arguments: toolInput });
    told.hasInput = true;
    const outcome = result ?? (isOver ? 'cancelled' : undefined);
    if (!outcome || isEqual(outcome, told.outcome)) return;
    told.outcome = outcome;
    if (result) this.#rpc.notify('ui/notifications/tool-result', result);
    else this.#rpc.notify('ui/notifications/tool-cancelled', { reason: 'The run ended without a result.' });
  }

  async #proxy(method: string, params: unknown, signal: AbortSignal): Promise<unknown> {
    if (this.#isTooFast() || this.#openRequests >= MAX_OPEN_REQUESTS) {
      const limit = `${MAX_REQUESTS_A_SECOND} a second, and ${MAX_OPEN_REQUESTS} without an answer`;
      throw new RpcError(`Too many requests. The limit is ${limit}.`);
    }
    this.#openRequests++;
    try {
      return await this.#lanes.run(() => askServer(this.chat, this.address, { method, params }, signal));
    } finally {
      this.#openRequests--;
    }
  }

  #openLink(url: unknown): void {
    if (!this.stage.usage().isInUse) throw new RpcError('A link opens only when the user acts.');
    if (typeof url !== 'string' || !this.stage.openLink(url))
      throw new RpcError('Only http:, https:, mailto: and tel: links open.', RPC_CODES.badParams);
  }

  /** An app covers the page only when the user acts, so it cannot hold them there. */
  #display(mode: unknown): { readonly mode: DisplayMode } {
    const { stage } = this;
    if (mode === 'inline' || (mode === 'fullscreen' && this.#canFillScreen && stage.usage().isInUse))
      stage.display(mode);
    return { mode: stage.context().displayMode };
  }
}
