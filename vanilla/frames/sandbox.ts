// The one sandbox, for generated interfaces and MCP Apps: a frame with no origin, and a private channel to it.
import { rateLimit } from '#basics';
import { SANDBOX_PAGE } from '#open-ui';

const MAX_MESSAGES_A_SECOND = 2000;

/** @param frameUrl Where the sandbox's page is served. Without it, the frame inherits this page's CSP. */
export function createSandbox(frameUrl: string | undefined): HTMLIFrameElement {
  const element = document.createElement('iframe');
  element.setAttribute('sandbox', 'allow-scripts');
  element.referrerPolicy = 'no-referrer';
  try {
    if (frameUrl) element.src = frameUrl;
    else element.srcdoc = SANDBOX_PAGE;
  } catch {
    // Trusted Types refuse it. The frame stays blank, and is reported as silent.
  }
  return element;
}

export interface Channel {
  /** The sandbox runs `script`, which finds all of this as `document.currentScript.setup`, beside its `port`. */
  readonly setup: { readonly script: string; readonly [key: string]: unknown };
  /** The other ports in `setup`. */
  readonly ports?: readonly MessagePort[];
  /** Closes the channel. */
  readonly signal: AbortSignal;
  /** How long a page that has loaded may stay silent before it counts as blocked. */
  readonly handshakeMs: number;
  onMessage(data: unknown): void;
  /** The script has not answered, as when a CSP stops it. */
  onSilence(): void;
  onFlood(): void;
}

/** Call it once, at the frame's first load. No untrusted code has run by then, so no later page can get the port. */
export function connectSandbox(element: HTMLIFrameElement, channel: Channel): MessagePort {
  const { port1: port, port2 } = new MessageChannel();
  const isFlooding = rateLimit(MAX_MESSAGES_A_SECOND);
  const silence = setTimeout(() => channel.onSilence(), channel.handshakeMs);
  channel.signal.addEventListener('abort', () => {
    clearTimeout(silence);
    port.onmessage = null;
    port.close();
  });
  port.onmessage = ({ data }: MessageEvent<unknown>) => {
    clearTimeout(silence);
    if (isFlooding()) channel.onFlood();
    else channel.onMessage(data);
  };
  // A sandboxed document has no origin to name.
  element.contentWindow?.postMessage(channel.setup, '*', [port2, ...(channel.ports ?? [])]);
  return port;
}
