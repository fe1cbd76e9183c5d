import type { ChatMessage, Labels } from 'heddle';
import { messageOf } from '#basics';
import { DEFAULT_LABELS, type ChatSession, type ClientInternals } from '#binding';
import { keyOfApp, readActivity, readResource, type DisplayMode } from '#mcp-apps';
import { openUiOf } from '#open-ui';
import { boundedHeight } from '../frames/height.js';
import { AppCard, type CardState, type Problem } from './card.js';
import { AppFrame, type App, type Ending } from './frame.js';

const FIRST_STATE: CardState = { height: 240, mode: 'inline' };
const MAX_DETAIL_LENGTH = 500;

/** One activity's app, from reading its page to taking it down. */
class McpAppView {
  readonly #card: AppCard;
  #state = FIRST_STATE;
  #labels = DEFAULT_LABELS;
  #message?: ChatMessage;
  /** Which app has been started, if any. */
  #key?: string;
  #loading?: AbortController;
  #frame?: AppFrame;

  constructor(
    element: HTMLElement,
    private readonly chat: ChatSession,
  ) {
    this.#card = new AppCard(element, { display: (mode) => this.#display(mode), retry: () => this.#start() });
  }

  update(message: ChatMessage, labels: Labels): void {
    const key = message.id + keyOfApp(readActivity(message.content));
    if (message === this.#message && labels === this.#labels && key === this.#key) return;
    this.#message = message;
    this.#labels = labels;
    if (key !== this.#key) void this.#start();
    this.#key = key;
    this.#change({});
    this.showCall();
  }

  /** Whether the chat's thread holds this app now. */
  get isInThread(): boolean {
    return !!this.chat.snapshot.messages.findLast(({ id }) => id === this.#message?.id);
  }

  showCall(): void {
    const isOver = this.chat.snapshot.run?.status !== 'running';
    this.#frame?.host.show(readActivity(this.#message!.content), isOver);
  }

  /** Takes the app down, until the next `update`. */
  leave(): void {
    this.#key = undefined;
    this.#release();
  }

  dispose(): void {
    this.leave();
    this.#card.dispose();
  }

  #release(): void {
    this.#loading?.abort();
    this.#frame?.leave();
    this.#frame = undefined;
    this.#state = FIRST_STATE;
    this.#change({});
  }

  #change(change: Partial<CardState>): void {
    this.#card.draw((this.#state = { ...this.#state, ...change }), this.#labels);
  }

  #display(mode: DisplayMode): void {
    this.#change({ mode });
    this.#frame?.refresh();
  }

  async #start(): Promise<void> {
    this.#release();
    const { chat } = this;
    const { id: messageId, content } = this.#message!;
    const address = readActivity(content);
    const { signal } = (this.#loading = new AbortController());
    try {
      const resource = await readResource(chat, address, signal);
      if (!signal.aborted) this.#open({ chat, messageId, address, resource }, this.#sandboxPages());
    } catch (error) {
      const detail = messageOf(error).slice(0, MAX_DETAIL_LENGTH);
      if (!signal.aborted) this.#change({ problem: { label: 'mcpAppErrorText', detail } });
    }
  }

  /** The places to try. A runtime's page comes before one that is written inline, which inherits this page's CSP. */
  #sandboxPages(): (string | undefined)[] {
    const { frameUrl } = openUiOf(this.chat).options;
    const { runtime } = this.chat.home as ClientInternals;
    if (frameUrl) return [frameUrl];
    return runtime ? [`${runtime.http.url}/sandbox`, undefined] : [undefined];
  }

  #open(app: App, pages: readonly (string | undefined)[]): void {
    const { options } = openUiOf(this.chat);
    const onEnd = (ending: Ending): void => {
      frame.close();
      if (frame !== this.#frame) return;
      this.#frame = undefined;
      this.#state = FIRST_STATE;
      if (ending === 'moved') return this.#open(app, pages);
      if (ending === 'blocked' && pages.length > 1) return this.#open(app, pages.slice(1));
      const label: Problem['label'] = ending === 'left' ? 'generatedUiClosedText' : 'generatedUiBlockedText';
      this.#change({ problem: { label } });
    };
    const frame = new AppFrame(app, pages[0], {
      maxHeight: boundedHeight(Infinity, options),
      displayMode: () => this.#state.mode,
      display: (mode) => this.#display(mode),
      // In full screen, an app reports the screen's height.
      resize: (height) =>
        this.#state.mode === 'inline' && this.#change({ height: boundedHeight(height, options) }),
      onIntroduced: (name, canFillScreen) => {
        this.#change({ name, canFillScreen, isLoaded: true });
        frame.refresh();
      },
      onLoaded: () => frame === this.#frame && this.#change({ isLoaded: true }),
      onEnd,
    });
    this.#frame = frame;
    this.#card.hold(frame.element);
    this.#change({ isBare: !app.resource.hasBorder, height: boundedHeight(FIRST_STATE.height, options) });
    this.showCall();
  }
}

/** Draws the app that an `mcp-apps` activity names. */
export function mountMcpApp(
  element: HTMLElement,
  chat: ChatSession,
): { update(message: ChatMessage, labels?: Labels): void; dispose(): void } {
  const view = new McpAppView(element, chat);
  let wasInThread = false;
  // A framework removes the element before it says so. The chat knows sooner, while the app can still be warned.
  const subscription = chat.snapshot$.subscribe(() => {
    if (wasInThread && !view.isInThread) view.leave();
    wasInThread = view.isInThread;
    view.showCall();
  });
  return {
    update(message, labels = DEFAULT_LABELS) {
      view.update(message, labels);
      wasInThread ||= view.isInThread;
    },
    dispose() {
      subscription.unsubscribe();
      view.dispose();
    },
  };
}
