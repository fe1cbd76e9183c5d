import { nanoid } from 'nanoid';
import { messageOf } from '#basics';
import type { OpenGenerativeUIOptions } from '#open-ui';
import { BOOTSTRAP } from './bootstrap.js';
import { hostCalls } from './host-calls.js';
import { policyOf } from './policy.js';
import type { Stages } from './progress.js';
import { connectSandbox, createSandbox } from './sandbox.js';
import { FOLLOW_THEME, shareTheme } from './theme.js';

const HANDSHAKE_MS = 2500;
const PING_MS = 8000;
const MAX_DETAIL_LENGTH = 500;

export type ProblemKind = 'error' | 'library' | 'blocked' | 'left';

export interface FrameHost {
  readonly initialHeight: number;
  readonly maxHeight: number;
  options(): OpenGenerativeUIOptions;
  /** Asked once, as the frame starts: whether the interface is new, and so may have side effects unprompted. */
  isFresh(): boolean;
  onChange(): void;
  onProblem(kind: ProblemKind, detail?: string): void;
}

/** A generated interface in its sandbox. */
export class Frame {
  readonly element: HTMLIFrameElement;
  /** The content's, or 0 while there is none. */
  height = 0;
  /** The HTML and its libraries are in. */
  isLoaded = false;
  /** The page has loaded and does not answer, as when a CSP stops its script. */
  isSilent = false;
  /** The element was moved in the page, which wiped its document. */
  #isWiped = false;
  readonly #life = new AbortController();
  #stages: Stages;
  #sent: Stages;
  #port?: MessagePort;
  #window?: Window | null;
  #loads = 0;
  #unanswered?: ReturnType<typeof setTimeout>;

  /** @throws For an origin in the options that is none. */
  constructor(
    stages: Stages,
    private readonly host: FrameHost,
  ) {
    const { frameUrl, allowedOrigins } = host.options();
    const policy = policyOf(allowedOrigins);
    this.#stages = stages;
    this.#sent = { css: stages.css, html: '', isClosed: false, code: [] };
    this.element = createSandbox(frameUrl);
    this.element.addEventListener('load', () => this.#loaded(policy), { signal: this.#life.signal });
  }

  /** Whether these stages only add to what the frame has. A backend may also rewrite an interface. */
  canShow({ css, html, code }: Stages): boolean {
    const sent = this.#sent;
    return (
      !this.#isWiped &&
      css === sent.css &&
      (sent.isClosed
        ? sent.html.startsWith(html)
        : html.startsWith(sent.html) || sent.html.startsWith(html)) &&
      code.every((each, index) => each === (sent.code[index] ?? each))
    );
  }

  /** Sends what the frame does not have yet. */
  show(stages: Stages): void {
    const { html, isClosed, code } = (this.#stages = stages);
    const port = this.#port;
    if (!port) return;
    const sent = { ...this.#sent };
    if (html.length > sent.html.length) {
      port.postMessage(['html', html.slice(sent.html.length)]);
      sent.html = html;
    }
    if (isClosed && !sent.isClosed) {
      port.postMessage(['close']);
      sent.isClosed = true;
    }
    for (const text of code.slice(sent.code.length)) port.postMessage(['run', text]);
    if (code.length > sent.code.length) sent.code = code;
    this.#sent = sent;
  }

  dispose(): void {
    this.#life.abort();
    clearTimeout(this.#unanswered);
    this.element.remove();
  }

  #loaded(policy: string): void {
    if (!this.#loads++) return this.#connect(policy);
    if (this.element.contentWindow !== this.#window) {
      this.#isWiped = true;
      return this.host.onChange();
    }
    // Closing the written document is a load as well. Any other is a new page.
    if (this.#loads > (this.#sent.isClosed ? 2 : 1)) return this.host.onProblem('left');
    // A new page may also have taken that load's place, and then nothing answers.
    this.#unanswered = setTimeout(() => this.host.onProblem('left'), PING_MS);
    this.#port?.postMessage(['ping']);
  }

  #connect(policy: string): void {
    const { host, element } = this;
    const { signal } = this.#life;
    const secret = nanoid();
    const call = hostCalls(() => host.options().sandboxFunctions ?? [], signal);
    let mayWrite = false;

    const onMessage = (data: unknown): void => {
      if (data === secret) mayWrite = true;
      const [type, value, json, id]: unknown[] = Array.isArray(data) ? data : [];
      const text = typeof value === 'string' ? value.slice(0, MAX_DETAIL_LENGTH) : '';
      switch (type) {
        case 'call':
          return void call(text, json, mayWrite).then(
            (result) => port.postMessage(['answer', id, result]),
            (error: unknown) =>
              port.postMessage(['answer', id, messageOf(error), (error as Error | null)?.name || 'Error']),
          );
        case 'error':
        case 'library':
        case 'blocked':
          return host.onProblem(type, text);
        case 'left':
          return void (element.contentWindow === this.#window && host.onProblem(type));
        case 'pong':
          return clearTimeout(this.#unanswered);
        case 'ready':
          if (this.#port) return;
          this.isSilent = false;
          this.#port = port;
          mayWrite ||= host.isFresh();
          this.show(this.#stages);
          break;
        case 'loaded':
          this.isLoaded = true;
          break;
        case 'height':
          if (typeof value === 'number' && value >= 0) this.height = value;
      }
      host.onChange();
    };

    const { initialHeight: height, maxHeight } = host;
    const theme = shareTheme(element, signal);
    const script = FOLLOW_THEME + BOOTSTRAP;
    this.#window = element.contentWindow;
    const port = connectSandbox(element, {
      setup: { script, policy, secret, css: this.#sent.css, height, maxHeight, theme },
      ports: [theme.port],
      signal,
      handshakeMs: HANDSHAKE_MS,
      onMessage,
      onSilence: () => {
        this.isSilent = true;
        host.onChange();
      },
      onFlood: () => host.onProblem('left'),
    });
  }
}
