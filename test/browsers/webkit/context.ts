// Playwright can hold a page of a stock WebKit by its inspector, as it does on an iPhone. That gives locators,
// frames, scripts, routes and the console. This file adds what it lacks.
import {
  webkit,
  type BrowserContext,
  type BrowserContextOptions,
  type ConnectOverCDPTransport,
  type Page,
  type ViewportSize,
} from 'playwright-core';
import { WebSocket } from 'ws';
import { insideOf, keepStyleOutOfScreenshots } from '../inside.js';
import { keyboardOf, mouseOf } from './input.js';
import type { Command, MiniBrowser } from './mini-browser.js';

const USUAL_VIEWPORT = { width: 1280, height: 720 };
const PIECE_LENGTH = 100_000;

function transportTo(url: string): ConnectOverCDPTransport {
  let socket: WebSocket;
  const transport: ConnectOverCDPTransport = {
    open() {
      socket = new WebSocket(url, { allowSynchronousEvents: false })
        .on('message', (data) => transport.onmessage?.(JSON.parse(String(data))))
        .on('error', () => socket.terminate())
        .on('close', () => transport.onclose?.());
    },
    send: (message) => socket.send(JSON.stringify(message)),
    close: () => socket.terminate(),
  };
  return transport;
}

async function resize(page: Page, command: Command, { width, height }: ViewportSize, toolbar: number) {
  await command('window/rect', { width, height: height + toolbar });
  await page.waitForFunction((size) => `${[innerWidth, innerHeight]}` === size, `${[width, height]}`);
}

/** Tells Playwright of a click on a file input, in place of the system's dialog. */
async function reportFileChoosers(page: Page): Promise<void> {
  await page.exposeFunction('onFileChooser', async () =>
    insideOf(page)._onFileChooserOpened(insideOf(await page.evaluateHandle('fileChooser'))),
  );
  await page.addInitScript(`addEventListener('click', (event) => {
    const [target] = event.composedPath();
    if (!target.matches?.('input[type=file]')) return;
    event.preventDefault();
    self.fileChooser = target;
    onFileChooser();
  }, true)`);
  insideOf(page).delegate.updateFileChooserInterception = async () => {};
}

/** The inspector hangs up on a long message, such as the source of axe. */
function evaluateInPieces(page: Page): void {
  const evaluate = page.evaluate.bind(page);
  page.evaluate = async (script: any, argument?: unknown): Promise<any> => {
    if (typeof script !== 'string' || script.length <= PIECE_LENGTH) return evaluate(script, argument);
    await evaluate('self.pieces = []');
    for (let start = 0; start < script.length; start += PIECE_LENGTH)
      await evaluate(`void pieces.push(${JSON.stringify(script.slice(start, start + PIECE_LENGTH))})`);
    return evaluate(`(0, eval)(pieces.join(''))`);
  };
}

/** A browser's one window as a context with one page. Closing the context ends the browser. */
export async function contextOf(
  { command, inspectorUrl, close }: MiniBrowser,
  { baseURL, viewport, colorScheme = 'light', reducedMotion, contrast }: BrowserContextOptions,
): Promise<BrowserContext> {
  const browser = await webkit.connectOverCDP(transportTo(inspectorUrl));
  const context = browser.contexts()[0]!;
  const page = context.pages()[0]!;
  const inside = insideOf(page);

  inside.browserContext._options.baseURL = baseURL;
  Object.assign(inside.delegate.rawKeyboard, keyboardOf(command));
  Object.assign(inside.delegate.rawMouse, mouseOf(command));
  // With no window manager, the focus goes to the window under the pointer, which starts in the screen's middle.
  await command(
    'window/rect',
    await page.evaluate(() => ({ x: screen.width / 2 - 5, y: screen.height / 2 - 5 })),
  );
  await page.waitForFunction(() => document.hasFocus());
  const toolbar = await page.evaluate(() => outerHeight - innerHeight);
  inside.delegate.updateEmulatedViewportSize = () =>
    resize(page, command, inside.emulatedSize().viewport, toolbar);
  await page.setViewportSize(viewport ?? USUAL_VIEWPORT);
  await page.emulateMedia({ colorScheme, reducedMotion, contrast });
  await reportFileChoosers(page);
  keepStyleOutOfScreenshots(page);
  evaluateInPieces(page);

  const unused = [page];
  return Object.assign(context, {
    newPage: async () => unused.pop() ?? Promise.reject(new Error('In WebKit, a context has only one page.')),
    close: () => browser.close().finally(close),
  });
}
